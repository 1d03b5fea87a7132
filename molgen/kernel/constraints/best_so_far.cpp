// For the optimum by exhaustion: keeps only what is better than the best so many before it.
//
// Each thread has its own record, and so lets more through than it must, but never less. Since the
// threads then judge differently, this turns a subtree back only where one thread has it alone.
#include <cmath>
#include <optional>
#include <queue>

#include "../indices/bounded_likelihood.hpp"
#include "rules.hpp"

namespace molgen {
namespace {

// The costs of the best so far.
class Leaders : public Constraint {
  public:
    Leaders(std::initializer_list<Stage> stages, Goal goal, std::size_t top)
        : Constraint(stages), goal_(std::move(goal)), top_(top) {}

    void note_kept() override {
        best_.push(cost_);
        if (best_.size() > top_) best_.pop();
    }

    // A goal does not choose among Kekulé forms.
    bool sees_bonds() const override { return false; }

  protected:
    // What a structure must cost less than.
    double bar() const { return best_.size() == top_ ? best_.top() : INFINITY; }

    const Goal goal_;
    double cost_ = 0;  // of the latest structure

  private:
    const std::size_t top_;
    std::priority_queue<double> best_;
};

class BestSoFar final : public Leaders {
  public:
    BestSoFar(Goal goal, std::size_t top)
        : Leaders({Stage::kSkeleton, Stage::kLoaded}, goal, top) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        if (!indices_) {
            indices_.emplace(draft.kinds, goal_);
            has_macroatoms_ = std::ranges::any_of(draft.kinds, &Kind::is_macroatom);
        }
        // The topological indices need the ligands, but neither bond orders nor atom types.
        const bool needs_types = goal_.group_log_p || goal_.likelihood || has_macroatoms_;
        const Stage known_at = needs_types            ? Stage::kComplete
                               : draft.recipe.ligands ? Stage::kLoaded
                                                      : Stage::kSkeleton;
        if (draft.stage == known_at) {
            graph_.assign(draft.s, draft.recipe, draft.kinds);
            if (has_macroatoms_) graph_.expand_macroatoms(draft.kinds);
            cost_ = goal_.cost(indices_->value(graph_));
        }
        const bool is_beaten = cost_ >= bar();
        if (draft.stage == Stage::kComplete) return verdict_of(!is_beaten);
        return draft.stage >= known_at && is_beaten && *draft.alone ? Verdict::kReject
                                                                    : Verdict::kUndecided;
    }

  private:
    std::optional<Indices> indices_;
    bool has_macroatoms_ = false;
    Graph graph_;
};

class LikeliestSoFar final : public Leaders {
  public:
    LikeliestSoFar(Goal goal, std::size_t top)
        : Leaders({Stage::kCore, Stage::kLoaded}, goal, top) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        if (!likelihood_) likelihood_.emplace(draft.kinds, *goal_.feature_weights);
        if (draft.stage == Stage::kCore) likelihood_->forget_core();
        if (draft.stage == Stage::kLoaded) likelihood_->forget_bonds();
        if (draft.stage != Stage::kComplete) return Verdict::kUndecided;
        cost_ = -likelihood_->score(draft.s, draft.recipe, -bar());
        return verdict_of(cost_ < bar());
    }

  private:
    std::optional<BoundedLikelihood> likelihood_;
};

}  // namespace

Rule best_so_far(Goal goal, std::size_t top) {
    top = std::max<std::size_t>(top, 1);
    return goal.is_greatest_likelihood() ? rule_for<LikeliestSoFar>(goal, top)
                                         : rule_for<BestSoFar>(goal, top);
}

}  // namespace molgen
