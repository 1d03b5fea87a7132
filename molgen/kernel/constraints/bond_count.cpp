// The number of bonds of one order. The rings fix the sum of all orders, so the number of triple
// bonds decides the other two.
#include <algorithm>

#include "rules.hpp"

namespace molgen {
namespace {

struct BondCount final : Constraint {
    BondCount(int order, Range range)
        : Constraint{Stage::kCore, Stage::kSkeleton, Stage::kRaising, Stage::kBonded,
                     Stage::kLoaded},
          order(order),
          range(range) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        const Structure& s = draft.s;
        int bonds = s.edges;
        for (const auto& step : draft.recipe.ligand_steps) {
            const bool both_heavy = draft.kinds[step.kind].traits.heavy() &&
                                    draft.kinds[draft.recipe.background].traits.heavy();
            bonds += both_heavy ? step.count : 0;
        }
        // Try each number of triple bonds that the draft still allows. If all or none give a count
        // within the range, the verdict is certain.
        const int raises = draft.raises();
        const bool begun = draft.stage >= Stage::kRaising;
        const int least = begun ? size_of(s.of_order(3)) : 0;
        const int most = std::min(raises / 2, least + draft.spare_raises());
        int allowed = 0, most_allowed = 0;
        for (int triples = least; triples <= most; ++triples) {
            const int doubles = raises - 2 * triples;
            if (!range.holds(order == 3   ? triples
                             : order == 2 ? doubles
                                          : bonds - doubles - triples))
                continue;
            ++allowed;
            most_allowed = triples;
        }
        if (allowed == 0 || allowed == most - least + 1) return verdict_of(allowed > 0);
        // If only structures without a triple bond will do, the bond stage can see to that.
        if (draft.stage != Stage::kSkeleton || most_allowed > 0) return Verdict::kUndecided;
        draft.limits.no_triple = first<WideMask>(s.edges);
        return Verdict::kAccept;
    }

    const int order;
    const Range range;
};

}  // namespace

Rule bond_count(int order, Range range) { return rule_for<BondCount>(order, range); }

}  // namespace molgen
