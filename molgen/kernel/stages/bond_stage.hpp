// Stage 4: bond orders. The unsaturation that the rings have not used is spent one raise at a
// time, on edges in rising order.
//
// An edge is *open* while it may still be raised. A vertex without open edges is finished, and
// what it lacks must be made up by univalent atoms: that bound keeps hydrogen-poor formulas out of
// dead ends.
#pragma once

#include "ligand_stage.hpp"

namespace molgen {

template <class Sink>
class BondStage {
  public:
    using Text = typename Sink::Text;

    explicit BondStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() {
        writes_ = !c_.decorated && c_.sink.batches_before_atoms();
        next_.prepare();
    }

    void run(Text text, const Group& group, Room room) {
        raises_ = c_.raises();
        if (raises_ == 0) return next_.run(text, group, room);
        if (c_.structure.edges <= 64) [[likely]] return begin<Mask>(text, group, room);
        begin<WideMask>(text, group, room);
    }

  private:
    // With fewer raises left than this, a dead end costs less than keeping the bound.
    static constexpr int kWorthBounding = 4;

    template <class Set>
    Set incident(int v) const {
        return as<Set>(c_.structure.incident[v]);
    }

    // The edges that close if `v` has reached the highest valence.
    template <class Set>
    Set closed_by(int v) const {
        return incident<Set>(v) & all_if<Set>(c_.structure.load[v] == c_.recipe.top_valence);
    }

    template <class Set>
    void begin(Text text, const Group& group, Room room) {
        const Structure& s = c_.structure;
        Set open = first<Set>(s.edges);
        for (int v = 0; v < s.vertices; ++v) open &= ~closed_by<Set>(v);
        Waste waste = c_.recipe.waste;
        if (raises_ >= kWorthBounding) {
            for (int v = 0; v < s.vertices; ++v) waste.finish(s.load[v], !(incident<Set>(v) & open));
            if (waste.hydrogens() > c_.recipe.univalents) return;
        }
        orderly_.start(group, open, std::min(raises_, 2), [&](const Perm& perm, int e) {
            return s.edge_between<Set>(perm[s.ends[e].a], perm[s.ends[e].b]);
        });
        raise(text, 0, open, room, waste);
    }

    // Takes an edge out of `open`, and charges for any end that this finishes.
    template <class Set>
    void close(int e, Set& open, Waste& waste) const {
        const Structure& s = c_.structure;
        const auto [a, b] = s.ends[e];
        flip(open, e);
        waste.finish(s.load[a], !(incident<Set>(a) & open));
        waste.finish(s.load[b], !(incident<Set>(b) & open));
    }

    template <class Set>
    [[gnu::always_inline]] void raise(Text text, int depth, Set open, Room room, Waste waste) {
        const int left = raises_ - depth;
        if (left >= kWorthBounding) {
            branch<true>(text, depth, open, room, waste);
        } else if (left > 1 || !writes_ || !orderly_.decisive()) {
            branch<false>(text, depth, open, room, waste);
        } else if (auto turn = c_.share.last_turn()) {
            c_.sink.emit_each_bond(text, orderly_.allowed(depth, open));
        }
    }

    template <bool kBounded, class Set>
    void branch(Text text, int depth, Set open, Room room, Waste waste) {
        const int left = raises_ - depth;
        auto turn = c_.share.turn([&] {
            const int edges = std::min(size_of(open), left + 2 + c_.recipe.univalents / 2);
            return left + subsets(edges, left) * c_.effort.ligand_step[0];
        });
        if (!turn) return;
        Structure& s = c_.structure;
        const Set allowed = orderly_.allowed(depth, open);
        while (open) {
            const int e = lowest(open);
            const auto [a, b] = s.ends[e];
            const Room rest = room.raised(s.load[a]).raised(s.load[b]);
            if (has(allowed, e) && rest.fits()) {
                ++s.load[a], ++s.load[b], ++s.order[e];
                descend<kBounded>(text, depth, e, open, rest, waste);
                --s.load[a], --s.load[b], --s.order[e];
            }
            if constexpr (kBounded) {
                close(e, open, waste);
                if (waste.hydrogens() > c_.recipe.univalents) break;
            } else {
                drop_lowest(open);
            }
        }
    }

    // Goes on from the structure in which edge `e` has just been raised.
    template <bool kBounded, class Set>
    [[gnu::always_inline]] void descend(Text text, int depth, int e, Set open, Room room,
                                        Waste waste) {
        const Structure& s = c_.structure;
        orderly_.put(depth, e);
        if (!kBounded && depth + 1 == raises_) {
            if (const Group* stabiliser = orderly_.finish(depth + 1)) {
                next_.run(c_.sink.raise(text, e), *stabiliser, room);
            }
            return;
        }
        Set closing = closed_by<Set>(s.ends[e].a) | closed_by<Set>(s.ends[e].b);
        include_if(closing, e, s.order[e] == 3);
        if constexpr (kBounded) {
            for (int closed : members(closing & open)) close(closed, open, waste);
            if (waste.hydrogens() > c_.recipe.univalents) return;
        } else {
            open &= ~closing;
        }
        if (open) raise(c_.sink.raise(text, e), depth + 1, open, room, waste);
    }

    Context<Sink>& c_;
    int raises_ = 0;
    bool writes_ = false;  // whether the last raise completes a structure, and goes by batch
    Orderly orderly_;
    LigandStage<Sink> next_;
};

}  // namespace molgen
