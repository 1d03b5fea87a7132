// Keeps one of each set of Kekulé forms, with no table of those already seen.
//
// The search gives each form once, up to isomorphism. A form is kept if it is the greatest, by
// canonical form, among those of its set that the other constraints accept.
#include <algorithm>

#include "../perception/likeness.hpp"
#include "rules.hpp"
#include "sieve.hpp"

namespace molgen {
namespace {

class OneKekuleForm final : public Constraint {
  public:
    OneKekuleForm() : Constraint{Stage::kCore, Stage::kLoaded} {}

    Verdict judge(Draft& draft, Sieve& sieve) override {
        if (draft.stage == Stage::kCore) {
            const bool possible = draft.raises() >= 3 && size_of(draft.rings().core()) >= 6;
            return possible ? Verdict::kUndecided : Verdict::kAccept;
        }
        if (draft.stage == Stage::kLoaded) {
            forms_ = &finder_.of(draft.s, draft.rings().core());
            return forms_->size() > 1 ? Verdict::kUndecided : Verdict::kAccept;
        }
        const WideMask own = forms_->front();
        // On a rigid skeleton the edge numbers are canonical already.
        if (!draft.rigid) {
            likeness_.colour(draft.s, draft.recipe);
            likeness_.find_form(draft.s, {}, own_form_);
        }
        for (const WideMask& other : std::span(*forms_).subspan(1)) {
            if (!draft.rigid) likeness_.find_form(draft.s, other ^ own, other_form_);
            const bool greater = draft.rigid ? other.word > own.word : other_form_ > own_form_;
            if (greater && sieve.others_accept(*this, other, own)) return Verdict::kReject;
        }
        return Verdict::kAccept;
    }

  private:
    KekuleForms finder_;
    const std::vector<WideMask>* forms_ = nullptr;
    Likeness likeness_;
    Likeness::Form own_form_, other_form_;
};

}  // namespace

Rule one_kekule_form() { return rule_for<OneKekuleForm>(); }

}  // namespace molgen
