// The number of symmetry classes of some kinds of atom, as a 13C NMR spectrum shows it.
#include <algorithm>

#include "../perception/structure_labeller.hpp"
#include "rules.hpp"

namespace molgen {
namespace {

class OrbitCount final : public Constraint {
  public:
    OrbitCount(std::vector<int> kinds, Range range)
        : Constraint{Stage::kSkeleton, Stage::kComplete}, kinds_(std::move(kinds)), range_(range) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        const Structure& s = draft.s;
        int atoms = 0;
        for (const auto [kind, count] : draft.recipe.amounts) {
            atoms += std::ranges::count(kinds_, kind) * count;
        }
        if (draft.rigid) return verdict_of(range_.holds(atoms));
        if (draft.stage == Stage::kSkeleton) {
            const int least = least_orbits(draft, atoms);
            if (least > range_.high || atoms < range_.low) return Verdict::kReject;
            return least >= range_.low && atoms <= range_.high ? Verdict::kAccept
                                                               : Verdict::kUndecided;
        }
        const WideMask aromatic = draft.aromatic().bonds;
        labeller_.colour(s, draft.recipe);
        labeller_.refine(s, [&](int e) { return has(aromatic, e) ? 4 : s.order[e]; });
        Mask counted = 0;
        for (int kind : kinds_) counted |= s.of_kind(kind);
        return verdict_of(range_.holds(labeller_.count_orbits(counted)));
    }

  private:
    // Vertices that the skeleton tells apart stay apart. At best the atoms fill its largest cells.
    int least_orbits(Draft& draft, int atoms) {
        labeller_.colour(draft.s, draft.recipe, false);
        const Perm& place = labeller_.refine(draft.s, [](int) { return 1; });
        std::array<std::uint8_t, kMaxVertices> sizes{};
        for (int v = 0; v < draft.s.vertices; ++v) ++sizes[place[v]];
        std::sort(&sizes[0], &sizes[0] + draft.s.vertices, std::greater{});
        int orbits = 0;
        while (atoms > 0 && orbits < draft.s.vertices) atoms -= sizes[orbits++];
        return orbits;
    }

    const std::vector<int> kinds_;
    const Range range_;
    StructureLabeller labeller_;
};

}  // namespace

Rule orbit_count(std::vector<int> kinds, Range range) { return rule_for<OrbitCount>(kinds, range); }

}  // namespace molgen
