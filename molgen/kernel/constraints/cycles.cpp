// Constraints on the lengths of cycles.
#include <algorithm>

#include "../perception/short_cycles.hpp"
#include "rules.hpp"

namespace molgen {
namespace {

struct ShortestCycle final : Constraint {
    explicit ShortestCycle(int length)
        : Constraint{Stage::kFrame, Stage::kLengthening, Stage::kCore},
          length(length),
          cycles(length - 1) {}

    // Cycles without a common edge must each be lengthened by vertices of their own.
    Verdict judge(Draft& draft, ConstraintSet&) override {
        int spare = ShortCycles::spare(draft);
        WideMask used{};
        for (const auto& cycle : cycles.of(draft)) {
            if (!cycle.open) return Verdict::kReject;
            if (cycle.open & used) continue;
            used = used | cycle.open;
            if ((spare -= length - cycle.length) < 0) return Verdict::kReject;
        }
        return used ? Verdict::kUndecided : Verdict::kAccept;
    }

    const int length;
    ShortCycles cycles;
};

struct LongestRing final : Constraint {
    explicit LongestRing(int length) : Constraint{Stage::kCore}, length(length) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        return verdict_of(!draft.rings().has_chordless_longer_than(length));
    }

    const int length;
};

struct CycleCount final : Constraint {
    CycleCount(int length, Range range) : Constraint{Stage::kCore}, length(length), range(range) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        return verdict_of(range.holds(draft.rings().count_cycles(length, range.enough())));
    }

    const int length;
    const Range range;
};

// Two cycles of three or four with a common vertex: one must grow to five.
struct SmallRingsApart final : Constraint {
    SmallRingsApart() : Constraint{Stage::kFrame, Stage::kLengthening, Stage::kCore} {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        int spare = ShortCycles::spare(draft);
        const auto small = cycles.of(draft);
        WideMask used{};
        for (std::size_t i = 0; i < small.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (!(small[i].vertices & small[j].vertices)) continue;
                const WideMask open = small[i].open | small[j].open;
                if (!open) return Verdict::kReject;
                if (open & used) continue;
                used = used | open;
                spare -= 5 - std::max(small[i].length, small[j].length);
                if (spare < 0) return Verdict::kReject;
            }
        }
        return used ? Verdict::kUndecided : Verdict::kAccept;
    }

    ShortCycles cycles{4};
};

}  // namespace

Rule shortest_cycle(int length) { return rule_for<ShortestCycle>(std::max(length, 3)); }
Rule small_rings_apart() { return rule_for<SmallRingsApart>(); }
Rule longest_ring(int length) { return rule_for<LongestRing>(length); }
Rule cycle_count(int length, Range range) {
    return rule_for<CycleCount>(length < 3 ? kMaxVertices + 1 : length, range);
}

}  // namespace molgen
