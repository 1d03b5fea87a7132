// The families of strained structures that Surge numbers 1 to 6. A *ring* is chordless.
//
// They forbid only bond orders, so they become limits for the bond stage, and the search
// never meets what they rule out.
#include <algorithm>

#include "rules.hpp"

namespace molgen {
namespace {

enum Family {
    kSmallRingAlkynes = 1,
    kBredtFused,
    kBredtBridged,
    kBredtBicyclooctane,
    kAllenes,
    kSmallRingAllenes,
};

class Unstrained final : public Constraint {
  public:
    explicit Unstrained(Mask families)
        : Constraint{Stage::kCore, Stage::kSkeleton}, families_(families) {
        if (wanted(kAllenes) || wanted(kSmallRingAllenes)) ask_at(Stage::kLoaded);
    }

    Verdict judge(Draft& draft, ConstraintSet&) override {
        if (draft.raises() == 0) return Verdict::kAccept;
        if (draft.stage == Stage::kCore) {
            study_core(draft);
            return Verdict::kUndecided;
        }
        // With a valence above 4, an atom between two multiple bonds may yet get a third neighbour.
        const bool ligands_matter = draft.recipe.top_valence > 4 && draft.recipe.ligands > 0;
        BondLimits own{{}, {}, allene_centres(draft)};
        if (draft.stage > Stage::kSkeleton) return verdict_of(own.allow(draft.s));
        draft.limits.single = draft.limits.single | single_;
        draft.limits.no_triple = draft.limits.no_triple | no_triple_;
        if (ligands_matter && own.any()) return Verdict::kUndecided;
        draft.limits.no_cumulene |= own.no_cumulene;
        return Verdict::kAccept;
    }

  private:
    bool wanted(Family family) const { return has(families_, family); }

    void study_core(Draft& draft) {
        single_ = no_triple_ = {};
        in_small_ring_ = 0;
        const auto rings = draft.rings().chordless(8);
        for (std::size_t i = 0; i < rings.size(); ++i) {
            in_small_ring_ |= rings[i].vertices;
            if (wanted(kSmallRingAlkynes) && rings[i].length <= 7)
                no_triple_ = no_triple_ | rings[i].edges;
            for (std::size_t j = 0; j < i && rings[i].length <= 6; ++j)
                apply_bredt(draft.s, rings[j], rings[i]);
        }
    }

    // The bridgeheads are where the common edges end.
    void apply_bredt(const Structure& s, const Cycle& small, const Cycle& large) {
        const WideMask common = small.edges & large.edges;
        Mask bridgeheads = 0;
        for (int e : members(common)) bridgeheads ^= bit(s.ends[e].a) | bit(s.ends[e].b);
        WideMask beside{};
        for (int v : members(bridgeheads)) beside = beside | s.incident[v];
        beside &= small.edges | large.edges;

        const int shared = size_of(common), sum = small.length + large.length;
        if (shared == 1 && wanted(kBredtFused) && sum <= 9) {
            const bool common_too = small.length == 3 && large.length <= 5;
            single_ = single_ | (common_too ? beside : beside & ~common);
        } else if (shared == 2 && wanted(kBredtBridged) && small.length > 3 && sum < 12) {
            single_ = single_ | beside | common;
        } else if (shared == 3 && wanted(kBredtBicyclooctane) && small.length == 6) {
            single_ = single_ | beside;
        }
    }

    // The vertices in question that have just two heavy neighbours.
    Mask allene_centres(Draft& draft) const {
        const Structure& s = draft.s;
        Mask centres = 0;
        if (draft.raises() < 2) return 0;
        const Mask asked = wanted(kAllenes)            ? first_bits(s.vertices)
                           : wanted(kSmallRingAllenes) ? in_small_ring_
                                                       : 0;
        for (int v : members(asked)) include_if(centres, v, draft.degree(v) == 2);
        for (int i = 0; i < draft.recipe.ligands && draft.stage >= Stage::kLoaded; ++i) {
            if (draft.kinds[s.ligand[i].kind].traits.heavy()) centres &= ~bit(s.ligand[i].vertex);
        }
        return centres;
    }

    const Mask families_;
    WideMask single_{}, no_triple_{};
    Mask in_small_ring_ = 0;
};

}  // namespace

Rule unstrained(const std::vector<int>& families) {
    Mask set = 0;
    for (int family : families) set |= bit(family & 63);
    return rule_for<Unstrained>(set);
}

}  // namespace molgen
