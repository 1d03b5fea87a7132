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
        }
        writes_ = c_.recipe.atom_steps.empty() && c_.sink.batches_before_atoms();
        next_.prepare();
    }

    void run(Text text, const Group& group, Room room) {
        if (steps_.empty()) return next_.run(text, group, room);
        begin(text, steps_.front(), group, room);
    }

  private:
    struct Step : Recipe::LigandStep {
        double later_effort;
        bool last;
        Orderly orderly;
    };

    void begin(Text text, Step& step, const Group& group, Room room) {
        const Structure& s = c_.structure;
        Mask open = 0;
        for (int v = 0; v < s.vertices; ++v) include_if(open, v, s.load[v] < c_.recipe.top_valence);
        step.orderly.start(group, open, std::min(step.count, c_.recipe.top_valence));
        attach(text, step, 0, open, room, c_.recipe.waste);
    }

    // `open` has the vertices that can take a ligand, from the last one used onwards.
    [[gnu::always_inline]] void attach(Text text, Step& step, int depth, Mask open, Room room,
                                       Waste waste) {
        if (writes_ && step.last && depth + 1 == step.count && step.orderly.decisive()) {
            if (auto turn = c_.share.last_turn()) {
                c_.sink.emit_each_ligand(text, step.orderly.allowed(depth, open), step.kind);
            }
        } else {
            branch(text, step, depth, open, room, waste);
        }
    }

    void branch(Text text, Step& step, int depth, Mask open, Room room, Waste waste) {
        const int left = step.count - depth;
        auto turn = c_.share.turn([&] {
            const int freedom = std::min(left, step.spare - waste.hydrogens());
            return left + multisets(size_of(open), freedom) * step.later_effort;
        });
        if (!turn) return;
        Structure& s = c_.structure;
        const Mask allowed = step.orderly.allowed(depth, open);
        for (; open && waste.hydrogens() <= step.spare; drop_lowest(open)) {
            const int v = lowest(open);
            const int load = s.load[v];
            const Room rest = room.raised(load);
            if (has(allowed, v) && rest.fits()) {
                step.orderly.put(depth, v);
                s.load[v] = load + 1;
                s.ligand[step.offset + depth] = {static_cast<std::uint8_t>(v),
                                                 static_cast<std::uint8_t>(step.kind)};
                const Text next = c_.sink.attach(text, v, step.kind);
                if (left > 1) {
                    const Mask full = Mask{load + 1 == c_.recipe.top_valence} << v;
                    attach(next, step, depth + 1, open ^ full, rest, waste);
                } else if (const Group* stabiliser = step.orderly.finish(depth + 1)) {
                    step.last ? next_.run(next, *stabiliser, rest)
                              : begin(next, (&step)[1], *stabiliser, rest);
                }
                s.load[v] = load;
            }
            waste.finish(load);
        }
    }

    Context<Sink>& c_;
    std::vector<Step> steps_;
    bool writes_ = false;  // whether the last ligand completes a structure, and goes by batch
    AtomStage<Sink> next_;
};

}  // namespace molgen
