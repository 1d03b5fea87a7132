// Stage 5: univalent atoms other than hydrogen, one kind after another.
//
// They are treated as kinds of hydrogen, not as vertices, so C10F16 costs no more than C10H16.
#pragma once

#include <vector>

#include "atom_stage.hpp"

namespace molgen {

template <class Sink>
class LigandStage {
  public:
    using Text = typename Sink::Text;

    explicit LigandStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() {
        steps_.resize(c_.recipe.ligand_steps.size());
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            static_cast<Recipe::LigandStep&>(steps_[i]) = c_.recipe.ligand_steps[i];
            steps_[i].later_effort = c_.effort.ligand_step[i + 1];
            steps_[i].last = i + 1 == steps_.size();
            steps_[i].completes = steps_[i].last && c_.recipe.atom_steps.empty();
        }
        next_.prepare();
    }

    void run(Text text, const Group& group, ValenceCapacity capacity) {
        if (steps_.empty()) return next_.run(text, group, capacity);
        if (const auto gate = c_.constraints.pass(Stage::kBonded))
            begin(text, steps_.front(), group, capacity);
    }

  private:
    struct Step : Recipe::LigandStep {
        double later_effort;
        bool last;
        bool completes;  // whether no choice follows it
        Orderly orderly;
    };

    void begin(Text text, Step& step, const Group& group, ValenceCapacity capacity) {
        const Mask open = c_.structure.loaded_up_to(c_.recipe.top_valence - 1);
        step.orderly.start(group, open, std::min(step.count, c_.recipe.top_valence));
        attach(text, step, 0, open, capacity, c_.recipe.demand);
    }

    // `open` has the vertices that can take a ligand, from the last one used onwards.
    [[gnu::always_inline]] void attach(Text text, Step& step, int depth, Mask open,
                                       ValenceCapacity capacity, HydrogenDemand demand) {
        if (step.completes && depth + 1 == step.count && step.orderly.is_exact()) {
            if (auto permit = c_.sharing.request_leaf(4)) {
                emit_each(text, step, step.orderly.allowed(depth, open));
            }
        } else {
            branch(text, step, depth, open, capacity, demand);
        }
    }

    // To undo it, lower the vertex's load.
    Text add(Text text, const Step& step, int depth, int v) {
        ++c_.structure.load[v];
        c_.structure.ligand[step.offset + depth] = {static_cast<std::uint8_t>(v),
                                                    static_cast<std::uint8_t>(step.kind)};
        return c_.sink.attach(text, v, step.kind);
    }

    // Emits the structure with the last ligand on each of these vertices in turn.
    void emit_each(Text text, const Step& step, Mask vertices) {
        if (c_.takes_batches()) return c_.sink.emit_each_ligand(text, vertices, step.kind);
        for (int v : members(vertices)) {
            c_.emit(c_.sink.spell_background(add(text, step, step.count - 1, v)), false);
            --c_.structure.load[v];
        }
    }

    void branch(Text text, Step& step, int depth, Mask open, ValenceCapacity capacity,
                HydrogenDemand demand) {
        const int left = step.count - depth;
        auto permit = c_.sharing.request([&] {
            const int freedom = std::min(left, step.spare - demand.hydrogens());
            return left + multisets(size_of(open), freedom) * step.later_effort;
        });
        if (!permit) return;
        Structure& s = c_.structure;
        const Mask allowed = step.orderly.allowed(depth, open);
        // Passing a vertex finishes it, and what it lacks must then come from later univalents.
        for (; open && demand.hydrogens() <= step.spare; drop_lowest(open)) {
            const int v = lowest(open);
            const int load = s.load[v];
            const ValenceCapacity rest = capacity.raised(load);
            if (has(allowed, v) && rest.fits()) {
                step.orderly.put(depth, v);
                const Text next = add(text, step, depth, v);
                assert(s.load[v] <= c_.recipe.top_valence);
                if (left > 1) {
                    // The same vertex may take the next ligand too, unless it is now full.
                    const Mask full = Mask{load + 1 == c_.recipe.top_valence} << v;
                    attach(next, step, depth + 1, open ^ full, rest, demand);
                } else if (const Group* stabiliser = step.orderly.finish(depth + 1)) {
                    step.last ? next_.run(next, *stabiliser, rest)
                              : begin(next, (&step)[1], *stabiliser, rest);
                }
                s.load[v] = load;
            }
            demand.finish(load);
        }
    }

    Context<Sink>& c_;
    std::vector<Step> steps_;
    AtomStage<Sink> next_;
};

}  // namespace molgen
