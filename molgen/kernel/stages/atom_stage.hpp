// Stage 6: atom types, one kind after another, each on a subset of the vertices.
//
// Most structures of a formula with heteroatoms differ only here. So the search stops short of the
// last atoms, and gives the Sink all ways to place them as one batch.
#pragma once

#include <array>
#include <vector>

#include "../symmetry/orderly.hpp"
#include "context.hpp"
#include "placer.hpp"

namespace molgen {

template <class Sink>
class AtomStage {
  public:
    using Text = typename Sink::Text;

    explicit AtomStage(Context<Sink>& context) : c_(context) {}

    void prepare() {
        valences_ = 0;
        steps_.resize(c_.recipe.atom_steps.size());
        barred_.resize(steps_.size());
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            static_cast<Recipe::AtomStep&>(steps_[i]) = c_.recipe.atom_steps[i];
            steps_[i].later_effort = c_.effort.atom_step[i + 1];
            steps_[i].last = i + 1 == steps_.size();
            valences_ |= bit(steps_[i].valence) | bit(steps_[i].later_valence);
            include_if(valences_, steps_[i].least_later_valence, steps_[i].may_crowd);
        }
    }

    void run(Text text, const Group& group, ValenceCapacity capacity) {
        if ((has_bars_ = c_.constraints.busy())) [[unlikely]] {
            std::ranges::fill(barred_, 0);
            c_.constraints.draft.barred = barred_;
        }
        const auto gate = c_.constraints.pass(Stage::kLoaded);
        c_.constraints.draft.barred = {};
        if (!gate) return;
        text = c_.sink.spell_background(text);
        if (steps_.empty()) return emit(text);
        for (int valence : members(valences_))
            fitting_[valence] = c_.structure.loaded_up_to(valence);
        begin(text, steps_.front(), group, first_bits(c_.structure.vertices), capacity);
    }

  private:
    struct Step : Recipe::AtomStep {
        double later_effort;
        bool last;
        // Once the forced atoms are placed: the number of others, the group and the free vertices.
        int chosen;
        const Group* group;
        Mask free_before;
        Orderly orderly;
    };

    void emit(Text text) {
        if (auto permit = c_.sharing.request_leaf(1)) c_.emit(text);
    }

    Text assign(Text text, int v, int kind) {
        assert(c_.structure.kind[v] == c_.recipe.background);
        c_.structure.kind[v] = kind;
        return c_.sink.assign(text, v, kind);
    }

    void unassign(Text text, int v) {
        c_.sink.unassign(text, v);
        c_.structure.kind[v] = c_.recipe.background;
    }

    // Emits the structure with the last atom on each of these vertices in turn.
    void emit_each(Text text, Mask vertices, int kind) {
        if (!c_.constraints.busy() || !c_.constraints.can_sift()) [[likely]]
            return emit_each_unsifted(text, vertices, kind);
        const auto [sure, possible] =
            c_.constraints.sift(Placer::typings_of_one(kind, vertices), 0, vertices);
        if (const auto gate = c_.constraints.pass_sifted(); sure)
            emit_each_unsifted(text, sure, kind);
        if (possible != sure) emit_each_unsifted(text, possible ^ sure, kind);
    }

    void emit_each_unsifted(Text text, Mask vertices, int kind) {
        if (c_.takes_batches()) return c_.sink.emit_each_atom(text, vertices, kind);
        for (int v : members(vertices)) {
            c_.emit(assign(text, v, kind));
            unassign(text, v);
        }
    }

    Mask raised_vertices() const {
        const Structure& s = c_.structure;
        Mask raised = 0;
        for (int e : members(first<WideMask>(s.edges) & ~s.of_order(1)))
            raised |= bit(s.ends[e].a) | bit(s.ends[e].b);
        return raised;
    }

    Mask barred(const Step& step) const {
        return (step.has_single_bonds ? raised_vertices() : 0) |
               (has_bars_ ? barred_[&step - steps_.data()] : 0);
    }

    // Vertices that no later kind fits get this one. They are a union of orbits, so the group
    // stays.
    void begin(Text text, Step& step, const Group& group, Mask free, ValenceCapacity capacity) {
        const Mask forced = free & ~fitting_[step.later_valence];
        if (!forced) [[likely]]
            return choose(text, step, step.count, group, free, capacity);
        if (forced & barred(step)) return;
        int count = step.count;
        Text next = text;
        for (int v : members(forced)) {
            next = assign(next, v, step.kind);
            capacity = capacity.raised(c_.structure.load[v], step.valence);
            --count;
        }
        choose(next, step, count, group, free & ~forced, capacity);
        for (int v : members(forced)) unassign(text, v);
    }

    void choose(Text text, Step& step, int count, const Group& group, Mask free,
                ValenceCapacity capacity) {
        if (count == 0) return proceed(text, step, group, free, capacity);
        const Mask sites = free & fitting_[step.valence] & ~barred(step);
        step.chosen = count;
        step.group = &group;
        step.free_before = free;
        if (place_all(text, step, count, sites, free)) return;
        step.orderly.start(group, sites, 1);
        place(text, step, 0, sites, free, capacity);
    }

    void proceed(Text text, Step& step, const Group& group, Mask free, ValenceCapacity capacity) {
        if (step.last) return emit(text);
        begin(text, (&step)[1], group, free, capacity);
    }

    [[gnu::always_inline]] void place(Text text, Step& step, int depth, Mask sites, Mask free,
                                      ValenceCapacity capacity) {
        if (step.last && depth + 1 == step.chosen && step.orderly.is_exact()) {
            if (auto permit = c_.sharing.request_leaf(4)) {
                emit_each(text, step.orderly.allowed(depth, sites), step.kind);
            }
        } else {
            branch(text, step, depth, sites, free, capacity);
        }
    }

    // Places the step's last `count` atoms and all later ones. False if the Placer cannot.
    bool place_all(Text text, const Step& step, int count, Mask sites, Mask free) {
        const int atoms = count + step.later_atoms;
        if (!step.tabular || atoms == 1 || atoms > kMostPlaced) return false;
        if (!step.group->sufficient || !c_.constraints.can_sift()) return false;
        // This kind and each later one may go on the free vertices that its valence fits.
        const int layers = &steps_.back() - &step + 1;
        std::array<Placer::KindToPlace, kMostPlaced> layer;
        layer[0] = {step.kind, count, sites};
        for (int i = 1; i < layers; ++i) {
            const Step& later = (&step)[i];
            layer[i] = {later.kind, later.count, free & fitting_[later.valence]};
        }
        const int ways = placer_.look_up(std::span(layer).first(layers));
        if (ways == 0) return false;
        auto permit = c_.sharing.request_leaf(4 + ways);
        if (!permit) return true;
        // The table has every way, and the group strikes out all but one of each orbit.
        const auto placements = placer_.representatives(*step.group, step.free_before & ~free);
        c_.constraints.busy() ? sift_and_emit(text, placements) : emit_all(text, placements);
        return true;
    }

    // The rows that the constraints accept go as a batch. Those in doubt are judged one by one.
    void sift_and_emit(Text text, Placements placements) {
        const Typings typings = placer_.typings();
        std::array<Mask, kMostPlacements / 64> accepted, doubtful;
        Mask any_accepted = 0, any_doubtful = 0;
        for (int word = 0; word < typings.words; ++word) {
            const auto [sure, possible] = c_.constraints.sift(typings, word, placements.kept[word]);
            any_accepted |= accepted[word] = sure, any_doubtful |= doubtful[word] = possible ^ sure;
        }
        placements.kept = std::span(accepted).first(typings.words);
        if (const auto gate = c_.constraints.pass_sifted(); any_accepted)
            emit_all(text, placements);
        placements.kept = std::span(doubtful).first(typings.words);
        if (any_doubtful) emit_all(text, placements);
    }

    [[gnu::always_inline]] void emit_all(Text text, const Placements& placements) {
        const Sites& where = placer_.sites();
        if (c_.takes_batches()) {
            c_.sink.emit_each_placement(text, where, placements);
        } else {
            // A constraint or the sink wants to see each structure, so they are built one by one.
            for (const Placement* rows = placements.rows; Mask kept : placements.kept) {
                for (int row : members(kept)) {
                    const Placement& placement = rows[row];
                    for (int i = 0; i < where.atoms; ++i)
                        assign(text, where.vertex[placement[i]], where.kind[i]);
                    c_.emit(text);
                    for (int i = 0; i < where.atoms; ++i)
                        unassign(text, where.vertex[placement[i]]);
                }
                rows += 64;
            }
        }
    }

    void branch(Text text, Step& step, int depth, Mask sites, Mask free, ValenceCapacity capacity) {
        const int left = step.chosen - depth;
        auto permit = c_.sharing.request(
            [&] { return 1 + subsets(size_of(sites), left) * step.later_effort; });
        if (!permit) return;
        const Mask allowed = step.orderly.allowed(depth, sites);
        // The later kinds can take only so many vertices of high load. This bound would change the
        // Permits, so it is for use within a unit.
        Mask loaded = 0;
        int room = 0;
        if (step.may_crowd && c_.sharing.in_unit()) {
            loaded = free & ~fitting_[step.least_later_valence];
            room = step.later_above_least - size_of(loaded & ~sites);
        }
        // Atoms of one kind go on rising vertices, so enough must be left for the others.
        for (int tries = size_of(sites) - left; tries >= 0 && room >= 0; --tries) {
            const int v = lowest(sites);
            drop_lowest(sites);
            room -= has(loaded, v);
            if (!has(allowed, v)) continue;
            ValenceCapacity rest = capacity;
            // On a vertex of low load, it may take the place that an atom of lower valence needs.
            if (step.may_crowd) {
                rest = capacity.raised(c_.structure.load[v], step.valence);
                if (!rest.fits()) continue;
            }
            step.orderly.put(depth, v);
            const Text next = assign(text, v, step.kind);
            if (c_.constraints.busy()) [[unlikely]] {
                Draft& draft = c_.constraints.draft;
                draft.step = &step - steps_.data();
                draft.untyped = free ^ bit(v);
                draft.sites = left > 1 ? sites : 0;
                if (const auto gate = c_.constraints.pass(Stage::kTyping))
                    descend(next, step, depth + 1, sites, free ^ bit(v), rest);
            } else {
                descend(next, step, depth + 1, sites, free ^ bit(v), rest);
            }
            unassign(text, v);
        }
    }

    // Goes on from the structure in which `depth` of the step's chosen atoms are placed.
    [[gnu::always_inline]] void descend(Text text, Step& step, int depth, Mask sites, Mask free,
                                        ValenceCapacity capacity) {
        if (depth < step.chosen) {
            if (!place_all(text, step, step.chosen - depth, sites, free))
                place(text, step, depth, sites, free, capacity);
        } else if (const Group* stabiliser = step.orderly.finish(depth)) {
            proceed(text, step, *stabiliser, free, capacity);
        }
    }

    Context<Sink>& c_;
    std::vector<Step> steps_;
    std::vector<Mask> barred_;  // see Draft
    bool has_bars_ = false;
    Placer placer_;
    Mask valences_ = 0;                            // those that the steps ask about
    std::array<Mask, kMaxValence + 1> fitting_{};  // by valence, the vertices of no higher load
};

}  // namespace molgen
