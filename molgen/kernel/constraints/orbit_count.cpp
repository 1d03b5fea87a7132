// The number of symmetry classes of some kinds of atom, as a 13C NMR spectrum shows it.
#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

#include "../perception/structure_labeller.hpp"
#include "rules.hpp"

namespace molgen {
namespace {

class OrbitCount final : public Constraint {
  public:
    OrbitCount(std::vector<int> kinds, Range range)
        : Constraint{Stage::kCore, Stage::kSkeleton, Stage::kRaising, Stage::kLoaded,
                     Stage::kComplete},
          kinds_(std::move(kinds)),
          range_(range) {}

    Verdict judge(Draft& draft, ConstraintSet&) override {
        const Structure& s = draft.s;
        int atoms = other_valence_ = 0;
        for (const auto [kind, count] : draft.recipe.amounts) {
            if (std::ranges::count(kinds_, kind)) {
                atoms += count;
            } else {
                other_valence_ = std::max(other_valence_, draft.kinds[kind].valence);
            }
        }
        if (draft.stage == Stage::kCore) {
            // The core of a tree is its centroid, which says nothing.
            const bool may_prune = atoms > range_.high && draft.rings().core();
            return may_prune && least_orbits(draft, atoms) > range_.high ? Verdict::kReject
                                                                         : Verdict::kUndecided;
        }
        if (draft.rigid) return verdict_of(range_.holds(atoms));
        if (draft.stage == Stage::kSkeleton) {
            const int least = least_orbits(draft, atoms);
            if (least > range_.high || atoms < range_.low) return Verdict::kReject;
            return least >= range_.low && atoms <= range_.high ? Verdict::kAccept
                                                               : Verdict::kUndecided;
        }
        if (draft.stage != Stage::kComplete) {
            return least_orbits_by_load(draft, atoms) > range_.high ? Verdict::kReject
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
    // Sets of vertices such that no orbit reaches into two, and the fewest that can hold the atoms.
    class Cover {
      public:
        explicit Cover(int atoms) : atoms_(atoms) {}

        // A cell is `needed` if some vertex of it is too loaded for any other kind of atom.
        void add(int size, bool needed) {
            if (needed) {
                ++needed_, atoms_ -= size;
            } else if (size > 0) {
                ++others_[size], largest_ = std::max(largest_, size);
            }
        }

        // At best the rest of the atoms fill the largest of the other cells.
        int least_cells() const {
            int cells = needed_;
            for (int size = largest_, left = atoms_; size > 0; --size) {
                for (int i = 0; i < others_[size] && left > 0; ++i, ++cells) left -= size;
            }
            return cells;
        }

      private:
        int atoms_, needed_ = 0, largest_ = 0;
        std::array<std::uint8_t, kMaxVertices + 1> others_{};  // by size
    };

    // Vertices that the skeleton tells apart stay apart. The same holds for a core, with all the
    // vertices of its trees as one more cell.
    int least_orbits(Draft& draft, int atoms) {
        const int vertices = draft.s.vertices;
        labeller_.colour(draft.s, draft.recipe, false);
        const Perm& place = labeller_.refine(draft.s, [](int) { return 1; });
        std::array<Mask, kMaxVertices> at_place{};
        for (int v = 0; v < vertices; ++v) at_place[place[v]] |= bit(v);
        cells_.clear();
        std::copy_if(at_place.begin(), at_place.begin() + vertices, std::back_inserter(cells_),
                     [](Mask cell) { return cell != 0; });
        Cover cover(atoms);
        for (Mask cell : cells_)
            cover.add(size_of(cell), draft.s.load[lowest(cell)] > other_valence_);
        cover.add(draft.recipe.vertices - vertices, false);
        return cover.least_cells();
    }

    // Within a cell of the skeleton, so do vertices whose final loads differ. At best, those whose
    // loads may still change all join one part of their cell: a needed one, or else the largest.
    int least_orbits_by_load(const Draft& draft, int atoms) const {
        const Structure& s = draft.s;
        const WideMask open = draft.stage == Stage::kRaising ? draft.open : WideMask{};
        Cover cover(atoms);
        for (Mask cell : cells_) {
            std::array<int, kMaxValence + 1> by_load{};
            int undecided = 0;
            bool needed = false;
            for (int v : members(cell)) {
                ++(s.incident[v] & open ? undecided : by_load[s.load[v]]);
                needed |= s.load[v] > other_valence_;
            }
            auto joined =
                std::find_if(by_load.begin() + other_valence_ + 1, by_load.end(), std::identity{});
            if (joined == by_load.end()) joined = std::ranges::max_element(by_load);
            cover.add(std::exchange(*joined, 0) + undecided, needed);
            for (int load = 0; load <= kMaxValence; ++load)
                cover.add(by_load[load], by_load[load] > 0 && load > other_valence_);
        }
        return cover.least_cells();
    }

    int other_valence_ = 0;    // the highest among the kinds that are not counted
    std::vector<Mask> cells_;  // of the current skeleton
    const std::vector<int> kinds_;
    const Range range_;
    StructureLabeller labeller_;
};

}  // namespace

Rule orbit_count(std::vector<int> kinds, Range range) { return rule_for<OrbitCount>(kinds, range); }

}  // namespace molgen
