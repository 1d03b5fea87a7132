// The number of matches of a pattern. Required and forbidden patterns are the two simplest ranges.
#include <algorithm>
#include <stdexcept>

#include "constraint_set.hpp"
#include "embeddings.hpp"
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

    Verdict judge(Draft& draft, ConstraintSet& constraints) override {
        if (draft.recipe.vertices + draft.recipe.ligands > kMaxVertices) {
            throw std::length_error("a structure has too many atoms for a pattern");
        }
        if (draft.stage == Stage::kComplete) {
            return verdict_of(range_.holds(matcher_.count(draft, false, range_.enough())));
        }
        if (draft.is_given_whole) return Verdict::kUndecided;
        // For a required pattern, note once for each skeleton the bond orders that each possible
        // match needs: its footprint. Later drafts are first tried against those.
        if (draft.stage == Stage::kSkeleton) {
            is_listed_ = embeddings_.list(matcher_, draft, range_);
            if (is_listed_ && embeddings_.empty()) return verdict_of(range_.holds(0));
            traced_ =
                range_.low == 1 && draft.raises() > 0 && matcher_.find_footprints(draft, prints_);
            if (traced_ && prints_.empty()) return Verdict::kReject;
            if (traced_) limit_bonds(draft);
        } else if (traced_ && draft.stage <= Stage::kLoaded) {
            if (!some_footprint_fits(draft)) return Verdict::kReject;
            if (draft.stage == Stage::kRaising) return Verdict::kUndecided;
        }
        if (is_listed_ && draft.stage >= Stage::kLoaded) {
            // What a sift will soon settle is not worth a look beforehand.
            const auto& steps = draft.recipe.atom_steps;
            if (draft.stage == Stage::kLoaded && !steps.empty() && steps[0].tabular &&
                constraints.can_sift())
                return Verdict::kUndecided;
            if (draft.stage == Stage::kLoaded && range_.high == 0 && embeddings_.bar(draft))
                return Verdict::kAccept;
            if (const auto verdict = embeddings_.judge(draft, range_)) return *verdict;
        }
        // The final count lies between the matches that must be and those that may be.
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

    bool can_sift() const override { return is_listed_; }
    Sifted sift(Draft& draft, const Typings& typings, int word) override {
        return embeddings_.sift(draft, typings, word, range_);
    }

  private:
    void limit_bonds(Draft& draft) const {
        WideMask single = ~WideMask{};
        for (const Footprint& print : prints_) single &= print.single;
        draft.limits.single = draft.limits.single | single;
    }

    // Far quicker than matching again, and it rules out nearly as much.
    bool some_footprint_fits(const Draft& draft) const {
        const Structure& s = draft.s;
        const WideMask multiple = first<WideMask>(s.edges) & ~s.of_order(1);
        const WideMask open = draft.stage == Stage::kRaising ? draft.open : WideMask{};
        Mask raised = 0, twice = 0, raisable = 0;
        for (int e : members(multiple)) {
            const Mask ends = bit(s.ends[e].a) | bit(s.ends[e].b);
            twice |= s.order[e] == 3 ? ends : ends & raised;
            raised |= ends;
        }
        for (int e : members(open)) raisable |= bit(s.ends[e].a) | bit(s.ends[e].b);
        return std::ranges::any_of(prints_, [&](const Footprint& print) {
            const Mask lacking = print.raised & ~raised, short_of_two = print.twice & ~twice;
            return !((print.single & multiple) | (print.multiple & ~multiple & ~open)) &&
                   !((print.once & twice) | ((lacking | short_of_two) & ~raisable)) &&
                   size_of(lacking) + size_of(short_of_two) <= 2 * draft.spare_raises();
        });
    }

    Matcher matcher_;
    Embeddings embeddings_;
    bool is_listed_ = false;  // whether that has the current skeleton's
    bool traced_ = false;     // whether `prints_` holds all for the current skeleton
    std::vector<Footprint> prints_;
    const Range range_;
};

}  // namespace

Rule match_count(Query query, Range range) {
    query.check();
    return rule_for<MatchCount>(query, range);
}

}  // namespace molgen
