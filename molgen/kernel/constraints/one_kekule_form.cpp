// Keeps one of each set of Kekulé forms, with no table of those already seen.
//
// The search gives each form once, up to isomorphism. A form is kept if it is the greatest, by
// canonical form, among those of its set that the other constraints accept.
#include <algorithm>

#include "../perception/structure_labeller.hpp"
#include "constraint_set.hpp"
#include "rules.hpp"

namespace molgen {
namespace {

class OneKekuleForm final : public Constraint {
  public:
    OneKekuleForm() : Constraint{Stage::kCore, Stage::kRaising, Stage::kLoaded} {}

    Verdict judge(Draft& draft, ConstraintSet& constraints) override {
        if (draft.stage == Stage::kComplete) return verdict_of(is_greatest(draft, constraints));
        if (draft.stage == Stage::kCore) list_swaps(draft);
        if (!may_swap(draft)) return Verdict::kAccept;
        if (draft.stage != Stage::kLoaded) return Verdict::kUndecided;
        forms_ = &finder_.of(draft.s, draft.rings().core());
        return forms_->size() > 1 ? Verdict::kUndecided : Verdict::kAccept;
    }

  private:
    // Listing the cycles beforehand lets most of the search go unwatched. A cage has too many.
    static constexpr int kMostCycles = 200;

    struct Swap {
        WideMask doubles, singles;
    };

    void list_swaps(Draft& draft) {
        swaps_.clear();
        const int raises = draft.raises();
        all_listed_ = raises < 3 || draft.rings().list(raises % 2 ? 2 * raises : 2 * raises - 2,
                                                       cycles_, kMostCycles);
        if (raises < 3) return;
        for (const Cycle& cycle : cycles_) {
            if (cycle.length % 4 != 2) continue;
            swaps_.push_back({cycle.alternate, cycle.edges ^ cycle.alternate});
            swaps_.push_back({cycle.edges ^ cycle.alternate, cycle.alternate});
        }
    }

    bool may_swap(const Draft& draft) const {
        if (!all_listed_ || draft.stage == Stage::kCore) return !all_listed_ || !swaps_.empty();
        const WideMask doubles = draft.s.of_order(2), raised = ~draft.s.of_order(1);
        const WideMask closed = draft.stage == Stage::kRaising ? raised | ~draft.open : ~WideMask{};
        return std::ranges::any_of(swaps_, [&](const Swap& swap) {
            const WideMask missing = swap.doubles & ~doubles;
            return !((swap.singles & raised) | (missing & closed)) &&
                   size_of(missing) <= draft.spare_raises();
        });
    }

    bool is_greatest(Draft& draft, ConstraintSet& constraints) {
        const WideMask own = forms_->front();
        // On a rigid skeleton the edge numbers are canonical already.
        if (!draft.rigid) {
            labeller_.colour(draft.s, draft.recipe);
            labeller_.find_form(draft.s, {}, own_form_);
        }
        for (const WideMask& other : std::span(*forms_).subspan(1)) {
            if (!draft.rigid) labeller_.find_form(draft.s, other ^ own, other_form_);
            const bool greater = draft.rigid ? other.word > own.word : other_form_ > own_form_;
            if (greater && constraints.others_accept(*this, other, own)) return false;
        }
        return true;
    }

    std::vector<Cycle> cycles_;
    std::vector<Swap> swaps_;
    bool all_listed_ = false;
    KekuleForms finder_;
    const std::vector<WideMask>* forms_ = nullptr;
    StructureLabeller labeller_;
    StructureLabeller::Form own_form_, other_form_;
};

}  // namespace

Rule one_kekule_form() { return rule_for<OneKekuleForm>(); }

}  // namespace molgen
