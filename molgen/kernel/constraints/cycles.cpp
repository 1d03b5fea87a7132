// Constraints on the lengths of cycles.
#include "rules.hpp"

namespace molgen {
namespace {

struct ShortestCycle final : Constraint {
    explicit ShortestCycle(int length) : Constraint{Stage::kFrame, Stage::kCore}, length(length) {}

    // Cycles without a common edge must each be lengthened by vertices of their own.
    Verdict judge(Draft& draft, Sieve&) override {
        if (length <= 3) return Verdict::kAccept;
        const bool early = draft.stage == Stage::kFrame;
        int spare = early ? draft.recipe.vertices - draft.s.vertices : 0;
        WideMask used{};
        for (const Cycle& cycle : draft.rings().chordless(length - 1)) {
            if (cycle.edges & used) continue;
            used = used | cycle.edges;
            if ((spare -= length - cycle.length) < 0) return Verdict::kReject;
        }
        return used ? Verdict::kUndecided : Verdict::kAccept;
    }

    const int length;
};

struct LongestRing final : Constraint {
    explicit LongestRing(int length) : Constraint{Stage::kCore}, length(length) {}

    Verdict judge(Draft& draft, Sieve&) override {
        return verdict_of(!draft.rings().has_chordless_longer_than(length));
    }

    const int length;
};

struct CycleCount final : Constraint {
    CycleCount(int length, Range range) : Constraint{Stage::kCore}, length(length), range(range) {}

    Verdict judge(Draft& draft, Sieve&) override {
        return verdict_of(range.holds(draft.rings().count_cycles(length, range.enough())));
    }

    const int length;
    const Range range;
};

}  // namespace

Rule shortest_cycle(int length) { return rule_for<ShortestCycle>(length); }
Rule longest_ring(int length) { return rule_for<LongestRing>(length); }
Rule cycle_count(int length, Range range) {
    return rule_for<CycleCount>(length < 3 ? kMaxVertices + 1 : length, range);
}

}  // namespace molgen
