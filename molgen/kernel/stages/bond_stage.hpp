// Stage 4: bond orders. It gets a skeleton whose bonds are all single, with its group, and makes
// each distinct choice of double and triple bonds.
//
// A *raise* adds one to the order of an edge. The formula's unsaturation, less the skeleton's
// rings, is the number of raises. They are made one at a time, and never on an edge with a lower
// number than the last, so each set of bond orders is reached once. Raising an edge twice makes a
// triple bond. `Orderly` drops the sets that a symmetry of the skeleton maps to a greater one.
//
// An edge is *open* while it may still be raised. Two bounds cut dead ends short. ValenceCapacity
// says whether the formula has atoms for loads as high as these. HydrogenDemand counts what the
// vertices without open edges lack, which univalent atoms must make up.
//
// The calls run: run, choose, begin; then node, branch, descend, and node again for each further
// raise, by way of node_if_wanted while constraints watch; and from descend to the next stage.
//
// A node writes the last one or two raises as a batch if three things hold: no later stage has a
// choice to make, Orderly needs no call of finish(), and no constraint is undecided. Within a
// work unit, RaiseTables then give up to eight raises at once.
//
// Read context.hpp first: `c_` is what all stages share. `Set` is a set of edges. It is one word,
// or for the rare skeleton of more than 64 edges a WideMask. The estimates of effort are rough and
// tuned by measurement; a change to one changes the parts (see effort.hpp).
#pragma once

#include <array>
#include <cassert>
#include <span>

#include "ligand_stage.hpp"
#include "raise_tables.hpp"

namespace molgen {

template <class Sink>
class BondStage {
  public:
    using Text = typename Sink::Text;

    explicit BondStage(Context<Sink>& context) : c_(context), next_(context) {}

    void prepare() { next_.prepare(); }

    [[gnu::always_inline]] void run(Text text, const Group& group, ValenceCapacity capacity) {
        // Constraints may have kept some valence from the skeleton, for multiple bonds.
        capacity = capacity.plus(c_.recipe.reserve);
        limited_ = false;
        if (!c_.constraints.watching()) [[likely]]
            return choose(text, group, capacity);
        // The constraints see the finished skeleton, and may reject it or limit its bond orders.
        c_.constraints.draft.rigid = c_.has_choices() && group.trivial();
        if (const auto gate = c_.constraints.pass(Stage::kSkeleton)) {
            limited_ = c_.constraints.draft.limits.any();
            choose(text, group, capacity);
        }
    }

  private:
    // With fewer raises left than this, a dead end costs less than keeping HydrogenDemand.
    static constexpr int kWorthBounding = 4;

    void choose(Text text, const Group& group, ValenceCapacity capacity) {
        c_.sink.note_skeleton(c_.has_choices() ? &group : nullptr);
        raises_ = c_.raises();
        assert(raises_ >= 0);
        if (raises_ == 0) return next_.run(text, group, capacity);
        if (c_.structure.edges <= 64) [[likely]]
            return begin<Mask>(text, group, capacity);
        begin<WideMask>(text, group, capacity);
    }

    template <class Set>
    Set incident(int v) const {
        return as<Set>(c_.structure.incident[v]);
    }

    // The edges that raising `e` would close.
    template <class Set>
    Set closed_by(int e) const {
        const Structure& s = c_.structure;
        // An end that reaches the formula's highest valence can take no more, on any edge.
        const auto at = [&](int v) {
            return incident<Set>(v) & all_if<Set>(s.load[v] + 1 == c_.recipe.top_valence);
        };
        Set closed = at(s.ends[e].a) | at(s.ends[e].b);
        include_if(closed, e, s.order[e] == 2);  // it becomes a triple bond
        if (limited_) [[unlikely]] {
            // Constraints may forbid a second double bond at a vertex, or a triple bond here.
            const BondLimits& limits = c_.constraints.draft.limits;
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

    // Finds the edges that are open at the start, and sets up the bounds and the test of symmetry.
    template <class Set>
    void begin(Text text, const Group& group, ValenceCapacity capacity) {
        const Structure& s = c_.structure;
        Set open = first<Set>(s.edges);
        const Mask full = first_bits(s.vertices) & ~s.loaded_up_to(c_.recipe.top_valence - 1);
        for (int v : members(full)) open &= ~incident<Set>(v);
        if (limited_) open &= ~as<Set>(c_.constraints.draft.limits.single);
        HydrogenDemand demand = c_.recipe.demand;
        if (raises_ >= kWorthBounding) {
            for (int v = 0; v < s.vertices; ++v)
                demand.finish(s.load[v], !(incident<Set>(v) & open));
            if (demand.hydrogens() > c_.recipe.univalents) return;
        }
        // The points are the edges, each with two raises at most. A permutation moves their ends.
        orderly_.start(group, open, std::min(raises_, 2), [&](const Perm& perm, int e) {
            return s.edge_between<Set>(perm[s.ends[e].a], perm[s.ends[e].b]);
        });
        // Without ligands or a second kind of atom, the last raise finishes a structure.
        const bool finishes = !c_.decorated && orderly_.is_exact();
        batched_ = !finishes ? 0 : std::is_same_v<Set, Mask> ? 2 : 1;
        node(text, 0, open, capacity, demand);
    }

    // Takes an edge out of `open`, and charges for any end that this finishes.
    template <class Set>
    void close(int e, Set& open, HydrogenDemand& demand) const {
        const Structure& s = c_.structure;
        const auto [a, b] = s.ends[e];
        flip(open, e);
        demand.finish(s.load[a], !(incident<Set>(a) & open));
        demand.finish(s.load[b], !(incident<Set>(b) & open));
    }

    // A node of the search, after `depth` raises. It chooses how the rest are to be made.
    template <class Set>
    [[gnu::always_inline]] void node(Text text, int depth, Set open, ValenceCapacity capacity,
                                     HydrogenDemand demand) {
        const int left = raises_ - depth;
        assert(left > 0);
        if (left >= kWorthBounding) {
            branch<true>(text, depth, open, capacity, demand);
        } else if (left > batched_ || c_.constraints.busy()) {
            branch<false>(text, depth, open, capacity, demand);
        } else if (auto permit = c_.sharing.request_leaf(4 * left * left)) {
            if constexpr (std::is_same_v<Set, Mask>) {
                if (left == 2 && may_tabulate(text) && emit_table(text, depth, open)) return;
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
            // The later stages are skipped, so every vertex gets the background kind here.
            c_.emit(c_.sink.spell_background(c_.sink.raise(text, e)), /*loaded=*/false);
            c_.structure.change_order(e, -1);
        }
    }

    // The last two raises. Finding all ways first and then writing them makes two loops with few
    // branches to mispredict. All atoms have one valence here, so there is no ValenceCapacity to
    // check.
    void emit_pairs(Text text, int depth, Mask open) {
        Structure& s = c_.structure;
        std::array<RaisePairs, 64> pairs;
        std::size_t count = 0;
        for (int e : members(orderly_.allowed(depth, open))) {
            orderly_.put(depth, e);
            // `-bit(e)` keeps edge e and those after it.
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

    // A table gives what the search would, but requests no Permits, so it is for use within a unit.
    bool may_tabulate(Text text) const {
        return batched_ == 2 && !limited_ && c_.recipe.top_valence <= RaiseTables::kMostValence &&
               c_.sharing.in_unit() && c_.takes_batches() && c_.sink.takes_raise_sets(text);
    }

    // Emits all ways to make the raises that are left. False if there is no table for them.
    bool emit_table(Text text, int depth, Mask open) {
        const int left = raises_ - depth;
        if (!open) return true;
        if (c_.structure.order[lowest(open)] > 1 || !RaiseTables::has_table(size_of(open), left))
            return false;
        RaiseSets sets = tables_.fitting(c_.structure, c_.recipe.top_valence, open, left);
        if (sets.rows.empty()) return true;
        orderly_.keep_greatest(depth, sets);
        c_.sink.emit_each_raise_set(text, sets);
        return true;
    }

    // Tries each open edge as the next to be raised. With kBounded it keeps `demand` up to date.
    template <bool kBounded, class Set>
    void branch(Text text, int depth, Set open, ValenceCapacity capacity, HydrogenDemand demand) {
        const int left = raises_ - depth;
        // Another thread or part may own this node. The estimate counts the ways to go on.
        auto permit = c_.sharing.request([&] {
            c_.sharing.count_work(size_of(open));
            const int edges = std::min(size_of(open), left + 2 + c_.recipe.univalents / 2);
            return left + subsets(edges, left) * c_.effort.ligand_step[0];
        });
        if (!permit) return;
        Structure& s = c_.structure;
        bool tabulates = false;
        if constexpr (std::is_same_v<Set, Mask>) {
            tabulates = may_tabulate(text);
            if (tabulates && emit_table(text, depth, open)) return;
        }
        const Set allowed = orderly_.allowed(depth, open);
        while (open) {
            const int e = lowest(open);
            const auto [a, b] = s.ends[e];
            assert(s.order[e] < 3);
            assert(std::max(s.load[a], s.load[b]) < c_.recipe.top_valence);
            const ValenceCapacity rest = capacity.raised(s.load[a]).raised(s.load[b]);
            if (has(allowed, e) && rest.fits()) {
                const Set closing = closed_by<Set>(e);
                s.change_order(e, 1);
                descend<kBounded>(text, depth, e, open, closing, rest, demand);
                s.change_order(e, -1);
            }
            // Later branches never raise this edge. If that already asks for too many univalent
            // atoms, so do all of them.
            if constexpr (kBounded) {
                close(e, open, demand);
                if (demand.hydrogens() > c_.recipe.univalents) break;
            } else {
                drop_lowest(open);
            }
            if constexpr (std::is_same_v<Set, Mask>) {
                if (tabulates && emit_table(text, depth, open)) return;
            }
        }
    }

    // Goes on from the structure in which edge `e` has just been raised.
    template <bool kBounded, class Set>
    [[gnu::always_inline]] void descend(Text text, int depth, int e, Set open, Set closing,
                                        ValenceCapacity capacity, HydrogenDemand demand) {
        orderly_.put(depth, e);
        // With kBounded several raises are left, so the compiler can drop this test.
        if (!kBounded && depth + 1 == raises_) {
            // That was the last raise. There is no stabiliser if an image of it is greater.
            if (const Group* stabiliser = orderly_.finish(depth + 1)) {
                next_.run(c_.sink.raise(text, e), *stabiliser, capacity);
            }
            return;
        }
        // More raises must follow, on the edges that this one leaves open.
        if constexpr (kBounded) {
            for (int closed : members(closing & open)) close(closed, open, demand);
            if (demand.hydrogens() > c_.recipe.univalents) return;
        } else {
            open &= ~closing;
        }
        if (!open) return;
        if (c_.constraints.watching()) [[unlikely]]
            return node_if_wanted(text, depth, e, open, capacity, demand);
        node(c_.sink.raise(text, e), depth + 1, open, capacity, demand);
    }

    // Shows the constraints the bond orders so far, and which edges may still change.
    template <class Set>
    void node_if_wanted(Text text, int depth, int e, Set open, ValenceCapacity capacity,
                        HydrogenDemand demand) {
        c_.constraints.draft.open = WideMask{open};
        c_.constraints.draft.raises_left = raises_ - depth - 1;
        if (const auto gate = c_.constraints.pass(Stage::kRaising))
            node(c_.sink.raise(text, e), depth + 1, open, capacity, demand);
    }

    Context<Sink>& c_;
    int raises_ = 0;
    bool limited_ = false;  // whether the constraints have set BondLimits
    int batched_ = 0;       // how many of the last raises go by batch, since no choice follows them
    Orderly orderly_;
    RaiseTables tables_;
    LigandStage<Sink> next_;
};

}  // namespace molgen
