// For the optimum by exhaustion: keeps only what is better than the best so many before it.
//
// Each thread has its own record, and so lets more through than it must, but never less. Since the
// threads then judge differently, this turns a subtree back only where one thread has it alone.
#include <cmath>
#include <optional>
#include <queue>

#include "rules.hpp"

namespace molgen {
namespace {

class BestSoFar final : public Constraint {
  public:
    BestSoFar(Goal goal, std::size_t top)
        : Constraint{Stage::kSkeleton, Stage::kLoaded}, goal_(goal), top_(top) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        // The topological indices need the ligands, but neither bond orders nor atom types.
        const Stage known_at = goal_.group_log_p      ? Stage::kComplete
                               : draft.recipe.ligands ? Stage::kLoaded
                                                      : Stage::kSkeleton;
        if (draft.stage == known_at) {
            if (!indices_) indices_.emplace(draft.kinds, goal_);
            graph_.assign(draft.s, draft.recipe, draft.kinds);
            cost_ = goal_.cost(indices_->value(graph_));
        }
        const bool is_beaten = std::isinf(cost_) || (best_.size() == top_ && cost_ >= best_.top());
        if (draft.stage == Stage::kComplete) return verdict_of(!is_beaten);
        return draft.stage >= known_at && is_beaten && *draft.alone ? Verdict::kReject
                                                                    : Verdict::kUndecided;
    }

    void note_kept() override {
        best_.push(cost_);
        if (best_.size() > top_) best_.pop();
    }

    // A goal does not choose among Kekulé forms.
    bool sees_bonds() const override { return false; }

  private:
    const Goal goal_;
    const std::size_t top_;
    std::optional<Indices> indices_;
    Graph graph_;
    double cost_ = 0;
    std::priority_queue<double> best_;
};

}  // namespace

Rule best_so_far(Goal goal, std::size_t top) {
    return rule_for<BestSoFar>(goal, std::max<std::size_t>(top, 1));
}

}  // namespace molgen
