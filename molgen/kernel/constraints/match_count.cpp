// The number of matches of a pattern. Required and forbidden patterns are the two simplest ranges.
#include <algorithm>
#include <stdexcept>

#include "rules.hpp"

namespace molgen {
namespace {

class MatchCount final : public Constraint {
  public:
    MatchCount(Query query, Range range)
        : Constraint{Stage::kSkeleton, Stage::kLoaded, Stage::kTyping},
          matcher_(std::move(query)),
          range_(range) {
        // While bond orders are open, a match can be ruled out far more often than made sure.
        if (range.low > 0) ask_at(Stage::kRaising), ask_at(Stage::kBonded);
    }

    Verdict judge(Draft& draft, Sieve&) override {
        if (draft.recipe.vertices + draft.recipe.ligands > kMaxVertices) {
            throw std::length_error("a structure has too many atoms for a pattern");
        }
        if (draft.stage == Stage::kComplete) {
            return verdict_of(range_.holds(matcher_.count(draft, false, range_.enough())));
        }
        const bool partial = matcher_.is_partial(draft);
        int most = matcher_.count(draft, false, partial ? 1 : range_.enough());
        if (partial && most > 0) most = Range::kUnbounded;
        if (most < range_.low) return Verdict::kReject;
        if (range_.low == 0 && most <= range_.high) return Verdict::kAccept;
        if (draft.stage == Stage::kRaising) return Verdict::kUndecided;
        const int least = matcher_.count(draft, true, range_.enough());
        if (least > range_.high) return Verdict::kReject;
        return least >= range_.low && most <= range_.high ? Verdict::kAccept : Verdict::kUndecided;
    }

  private:
    Matcher matcher_;
    const Range range_;
};

}  // namespace

Rule match_count(Query query, Range range) {
    query.check();
    return rule_for<MatchCount>(query, range);
}

}  // namespace molgen
