// Stage 4: bond orders. The unsaturation that the rings have not used is spent one raise at a
// time, on edges in rising order.
//
// An edge is *open* while it may still be raised. A vertex without open edges is finished, and
// what it lacks must be made up by univalent atoms: that bound keeps hydrogen-poor formulas out of
// dead ends.
#pragma once

#include <array>
#include <span>

#include "ligand_stage.hpp"

namespace molgen {

template <class Sink>
class BondStage {
  public:
    using Text = typename Sink::Text;

    explicit BondStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() { next_.prepare(); }

    [[gnu::always_inline]] void run(Text text, const Group& group, Room room) {
        room = room.plus(c_.recipe.reserve);
        limited_ = false;
        if (!c_.sieve.watching()) [[likely]]
            return choose(text, group, room);
        c_.sieve.draft.rigid = c_.has_choices() && group.trivial();
        if (const auto gate = c_.sieve.pass(Stage::kSkeleton)) {
            limited_ = c_.sieve.draft.limits.any();
            choose(text, group, room);
        }
    }

  private:
    // With fewer raises left than this, a dead end costs less than keeping the bound.
    static constexpr int kWorthBounding = 4;

    void choose(Text text, const Group& group, Room room) {
        raises_ = c_.raises();
        if (raises_ == 0) return next_.run(text, group, room);
        if (c_.structure.edges <= 64) [[likely]]
            return begin<Mask>(text, group, room);
        begin<WideMask>(text, group, room);
    }

    template <class Set>
    Set incident(int v) const {
        return as<Set>(c_.structure.incident[v]);
    }

    // The edges that raising `e` would close.
    template <class Set>
    Set closed_by(int e) const {
        const Structure& s = c_.structure;
        const auto at = [&](int v) {
            return incident<Set>(v) & all_if<Set>(s.load[v] + 1 == c_.recipe.top_valence);
        };
        Set closed = at(s.ends[e].a) | at(s.ends[e].b);
        include_if(closed, e, s.order[e] == 2);
        if (limited_) [[unlikely]] {
            const BondLimits& limits = c_.sieve.draft.limits;
            const auto beside = [&](int v) {
                return incident<Set>(v) & all_if<Set>(has(limits.no_cumulene, v));
            };
            Set own{};
            flip(own, e);
            closed = closed | ((beside(s.ends[e].a) | beside(s.ends[e].b)) & ~own) |
                     (own & as<Set>(limits.no_triple));
        }
        return closed;
    }

    template <class Set>
    void begin(Text text, const Group& group, Room room) {
        const Structure& s = c_.structure;
        Set open = first<Set>(s.edges);
        const Mask full = first_bits(s.vertices) & ~s.loaded_up_to(c_.recipe.top_valence - 1);
        for (int v : members(full)) open &= ~incident<Set>(v);
        if (limited_) open &= ~as<Set>(c_.sieve.draft.limits.single);
        Waste waste = c_.recipe.waste;
        if (raises_ >= kWorthBounding) {
            for (int v = 0; v < s.vertices; ++v)
                waste.finish(s.load[v], !(incident<Set>(v) & open));
            if (waste.hydrogens() > c_.recipe.univalents) return;
        }
        orderly_.start(group, open, std::min(raises_, 2), [&](const Perm& perm, int e) {
            return s.edge_between<Set>(perm[s.ends[e].a], perm[s.ends[e].b]);
        });
        const bool finishes = !c_.decorated && orderly_.decisive();
        batched_ = !finishes ? 0 : std::is_same_v<Set, Mask> ? 2 : 1;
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
        } else if (left > batched_ || c_.sieve.busy()) {
            branch<false>(text, depth, open, room, waste);
        } else if (auto turn = c_.share.last_turn(4 * left * left)) {
            if constexpr (std::is_same_v<Set, Mask>) {
                if (left == 2) return emit_pairs(text, depth, open);
            }
            emit_each(text, orderly_.allowed(depth, open));
        }
    }

    // Emits the structure with each of these edges raised in turn.
    template <class Set>
    void emit_each(Text text, Set edges) {
        if (c_.takes_batches()) [[likely]]
            return c_.sink.emit_each_bond(text, edges);
        for (int e : members(edges)) {
            c_.structure.change_order(e, 1);
            c_.emit(c_.sink.spell_background(c_.sink.raise(text, e)), false);
            c_.structure.change_order(e, -1);
        }
    }

    // The last two raises. Finding all ways first and then writing them makes two loops with few
    // branches to mispredict. All atoms have one valence here, so there is no Room to check.
    void emit_pairs(Text text, int depth, Mask open) {
        Structure& s = c_.structure;
        std::array<RaisePairs, 64> pairs;
        std::size_t count = 0;
        for (int e : members(orderly_.allowed(depth, open))) {
            orderly_.put(depth, e);
            const Mask seconds = orderly_.allowed(depth + 1, open & -bit(e) & ~closed_by<Mask>(e));
            pairs[count] = {e, seconds};
            count += seconds != 0;
        }
        if (count == 0) return;
        if (c_.takes_batches() && c_.sink.emit_each_pair(text, std::span(pairs).first(count)))
            return;
        for (const auto& [e, seconds] : std::span(pairs).first(count)) {
            s.change_order(e, 1);
            emit_each(c_.sink.raise(text, e), seconds);
            s.change_order(e, -1);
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
                const Set closing = closed_by<Set>(e);
                s.change_order(e, 1);
                descend<kBounded>(text, depth, e, open, closing, rest, waste);
                s.change_order(e, -1);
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
    [[gnu::always_inline]] void descend(Text text, int depth, int e, Set open, Set closing,
                                        Room room, Waste waste) {
        orderly_.put(depth, e);
        if (!kBounded && depth + 1 == raises_) {
            if (const Group* stabiliser = orderly_.finish(depth + 1)) {
                next_.run(c_.sink.raise(text, e), *stabiliser, room);
            }
            return;
        }
        if constexpr (kBounded) {
            for (int closed : members(closing & open)) close(closed, open, waste);
            if (waste.hydrogens() > c_.recipe.univalents) return;
        } else {
            open &= ~closing;
        }
        if (!open) return;
        if (c_.sieve.watching()) [[unlikely]]
            return raise_if_wanted(text, depth, e, open, room, waste);
        raise(c_.sink.raise(text, e), depth + 1, open, room, waste);
    }

    template <class Set>
    void raise_if_wanted(Text text, int depth, int e, Set open, Room room, Waste waste) {
        c_.sieve.draft.open = WideMask{open};
        c_.sieve.draft.raises_left = raises_ - depth - 1;
        if (const auto gate = c_.sieve.pass(Stage::kRaising))
            raise(c_.sink.raise(text, e), depth + 1, open, room, waste);
    }

    Context<Sink>& c_;
    int raises_ = 0;
    bool limited_ = false;  // whether the constraints have set BondLimits
    int batched_ = 0;       // how many of the last raises go by batch, since no choice follows them
    Orderly orderly_;
    LigandStage<Sink> next_;
};

}  // namespace molgen
