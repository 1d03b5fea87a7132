#include "constraint_set.hpp"

#include <algorithm>

namespace molgen {

ConstraintSet::ConstraintSet(Structure& structure, const std::vector<Kind>& kinds,
                             const Recipe& recipe, const std::vector<Rule>& rules,
                             bool writes_aromatic, std::uint64_t& work)
    : draft(structure, kinds, recipe),
      state_{static_cast<int>(rules.size()), writes_aromatic},
      work_(work) {
    for (const Rule& rule : rules) constraints_.push_back(rule.make());
}

void ConstraintSet::prepare() {
    if (watching()) draft.prepare();
}

// A decided constraint moves behind the undecided ones. Restoring their number brings it back.
bool ConstraintSet::judge(Stage stage) {
    draft.enter(stage, stage);
    const int asking = state_.undecided;
    for (int i = 0; i < state_.undecided;) {
        Constraint& constraint = *constraints_[i];
        const bool asked = stage == Stage::kComplete || constraint.asks_at(stage);
        work_ += asked * draft.s.vertices;
        const Verdict verdict = asked ? constraint.judge(draft, *this) : Verdict::kUndecided;
        if (verdict == Verdict::kReject) return false;
        if (verdict == Verdict::kAccept) {
            std::swap(constraints_[i], constraints_[--state_.undecided]);
        } else {
            ++i;
        }
    }
    for (int i = 0; i < asking && stage == Stage::kComplete; ++i) constraints_[i]->note_kept();
    if (stage >= Stage::kSkeleton && stage <= Stage::kLoaded) {
        state_.may_be_aromatic = state_.may_be_aromatic && draft.may_be_aromatic();
    }
    return true;
}

Sifted ConstraintSet::sift(const Typings& typings, int word, Mask rows) {
    Sifted all{rows, rows};
    for (int i = 0; i < state_.undecided && all.possible; ++i) {
        const Sifted own = constraints_[i]->sift(draft, typings, word);
        all.sure &= own.sure, all.possible &= own.possible, work_ += 2;
    }
    return all;
}

const Aromatic* ConstraintSet::aromatic_to_write() {
    if (!state_.may_be_aromatic) return nullptr;
    const Aromatic& aromatic = draft.aromatic();
    if (!aromatic.atoms ||
        forms_.is_ambiguous(draft.s, draft.recipe, draft.rings().core(), aromatic))
        return nullptr;
    return &aromatic;
}

bool ConstraintSet::others_accept(const Constraint& asker, const WideMask& doubles,
                                  const WideMask& own) {
    const auto swap_forms = [&] {
        for (int e : members(doubles ^ own)) draft.s.order[e] = 3 - draft.s.order[e];
        draft.enter(Stage::kComplete, Stage::kRaising);
    };
    swap_forms();
    const bool accepted =
        draft.limits.allow(draft.s) && std::ranges::all_of(constraints_, [&](const auto& other) {
            return other.get() == &asker || !other->sees_bonds() ||
                   other->judge(draft, *this) == Verdict::kAccept;
        });
    swap_forms();
    return accepted;
}

}  // namespace molgen
