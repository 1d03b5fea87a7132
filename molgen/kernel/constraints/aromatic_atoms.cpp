// What required aromatic atoms imply for the core, long before bond orders and atom types are
// known.
//
// They lie on rings that could be aromatic. Those that have only two neighbours, such as the carbon
// of an aromatic CH, also keep trees off so many vertices of those rings. The patterns that ask for
// the atoms still judge each structure, so this only prunes.
#include "rules.hpp"

namespace molgen {
namespace {

struct AromaticAtoms final : Constraint {
    AromaticAtoms(int atoms, int unbranched)
        : Constraint{Stage::kCore}, atoms(atoms), unbranched(unbranched) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        if (draft.stage != Stage::kCore) return Verdict::kAccept;
        // An aromatic atom has three neighbours at most, and a multiple bond unless it is a donor.
        const Mask able = draft.s.loaded_up_to(3);
        const int most_atoms = 2 * draft.raises() + draft.donors();
        if (most_atoms < atoms) return Verdict::kReject;
        Mask hopeful = 0;
        for (const Cycle& ring : draft.rings().relevant().cycles) {
            if (!(ring.vertices & ~able) && ring.length <= most_atoms) hopeful |= ring.vertices;
        }
        const Mask bare = hopeful & draft.s.loaded_up_to(2);
        if (size_of(hopeful) < atoms || size_of(bare) < unbranched) return Verdict::kReject;
        draft.tree_limit = {bare, size_of(bare) - unbranched};
        return Verdict::kAccept;
    }

    const int atoms, unbranched;
};

}  // namespace

Rule aromatic_atoms(int atoms, int unbranched) {
    return rule_for<AromaticAtoms>(atoms, unbranched);
}

}  // namespace molgen
