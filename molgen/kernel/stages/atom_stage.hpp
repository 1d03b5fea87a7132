// Stage 6: atom types, one kind after another, each on a subset of the vertices.
//
// Most structures of a formula with heteroatoms differ only here. So the last atom of the last
// kind is not placed at all: the Sink gets the set of vertices where it may go.
#pragma once

#include <array>
#include <vector>

#include "../symmetry/orderly.hpp"
#include "context.hpp"

namespace molgen {

template <class Sink>
class AtomStage {
  public:
    using Text = typename Sink::Text;

    explicit AtomStage(Context<Sink>& context) : c_(context) {}

    void prepare() {
        steps_.resize(c_.recipe.atom_steps.size());
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            static_cast<Recipe::AtomStep&>(steps_[i]) = c_.recipe.atom_steps[i];
            steps_[i].later_effort = c_.effort.atom_step[i + 1];
            steps_[i].last = i + 1 == steps_.size();
        }
    }

    void run(Text text, const Group& group, Room room) {
        text = c_.sink.spell_background(text);
        if (steps_.empty()) return emit(text);
        const Structure& s = c_.structure;
        std::array<Mask, kMaxValence + 1> with_load{};
        for (int v = 0; v < s.vertices; ++v) with_load[s.load[v]] |= bit(v);
        Mask so_far = 0;
        for (int load = 0; load <= kMaxValence; ++load) fitting_[load] = so_far |= with_load[load];
        begin(text, steps_.front(), group, so_far, room);
    }

  private:
    struct Step : Recipe::AtomStep {
        double later_effort;
        bool last;
        int chosen;  // the atoms that are not forced
        Orderly orderly;
    };

    void emit(Text text) {
        if (auto turn = c_.share.last_turn()) c_.sink.emit(text);
    }

    Text assign(Text text, int v, int kind) {
        c_.structure.kind[v] = kind;
        return c_.sink.assign(text, v, kind);
    }

    void unassign(Text text, int v) {
        c_.sink.unassign(text, v, c_.structure.kind[v]);
        c_.structure.kind[v] = c_.recipe.background;
    }

    // Vertices that no later kind fits get this one. They are a union of orbits, so the group stays.
    void begin(Text text, Step& step, const Group& group, Mask free, Room room) {
        const Mask forced = free & ~fitting_[step.later_valence];
        if (!forced) [[likely]] return choose(text, step, step.count, group, free, room);
        int count = step.count;
        Text next = text;
        for (int v : members(forced)) {
            next = assign(next, v, step.kind);
            room = room.raised(c_.structure.load[v], step.valence);
            --count;
        }
        choose(next, step, count, group, free & ~forced, room);
        for (int v : members(forced)) unassign(text, v);
    }

    void choose(Text text, Step& step, int count, const Group& group, Mask free, Room room) {
        if (count == 0) return proceed(text, step, group, free, room);
        const Mask sites = free & fitting_[step.valence];
        step.chosen = count;
        step.orderly.start(group, sites, 1);
        place(text, step, 0, sites, free, room);
    }

    void proceed(Text text, Step& step, const Group& group, Mask free, Room room) {
        if (step.last) return emit(text);
        begin(text, (&step)[1], group, free, room);
    }

    [[gnu::always_inline]] void place(Text text, Step& step, int depth, Mask sites, Mask free,
                                      Room room) {
        if (Sink::kBatches && step.last && depth + 1 == step.chosen && step.orderly.decisive()) {
            if (auto turn = c_.share.last_turn()) {
                c_.sink.emit_each_atom(text, step.orderly.allowed(depth, sites), step.kind);
            }
        } else {
            branch(text, step, depth, sites, free, room);
        }
    }

    void branch(Text text, Step& step, int depth, Mask sites, Mask free, Room room) {
        const int left = step.chosen - depth;
        auto turn = c_.share.turn([&] { return 1 + subsets(size_of(sites), left) * step.later_effort; });
        if (!turn) return;
        const Mask allowed = step.orderly.allowed(depth, sites);
        for (int tries = size_of(sites) - left; tries >= 0; --tries) {
            const int v = lowest(sites);
            drop_lowest(sites);
            if (!has(allowed, v)) continue;
            Room rest = room;
            if (step.may_crowd) {
                rest = room.raised(c_.structure.load[v], step.valence);
                if (!rest.fits()) continue;
            }
            step.orderly.put(depth, v);
            const Text next = assign(text, v, step.kind);
            if (left > 1) {
                place(next, step, depth + 1, sites, free ^ bit(v), rest);
            } else if (const Group* stabiliser = step.orderly.finish(depth + 1)) {
                proceed(next, step, *stabiliser, free ^ bit(v), rest);
            }
            unassign(text, v);
        }
    }

    Context<Sink>& c_;
    std::vector<Step> steps_;
    std::array<Mask, kMaxValence + 1> fitting_{};  // by valence, the vertices of no higher load
};

}  // namespace molgen
