// Two atoms of different kinds change places, and their hydrogens make up the difference.
//
// Exchanges of bonds can move a heteroatom within a ring only by way of many poor structures.
#include <algorithm>

#include "moves.hpp"

namespace molgen {
namespace {

class WithAtomSwaps final : public Moves {
  public:
    WithAtomSwaps(std::unique_ptr<Moves> others, const std::vector<Kind>& kinds,
                  const std::vector<std::pair<int, int>>& frozen)
        : others_(std::move(others)), kinds_(kinds) {
        for (const auto& [a, b] : frozen) fixed_.insert(fixed_.end(), {a, b});
    }

    bool propose(Random& random, const Graph& current, Graph& proposed) override {
        if (random.below(kOneIn) > 0) return others_->propose(random, current, proposed);
        const int a = random.below(current.size()), b = random.below(current.size());
        const Graph::Atom &one = current.atoms[a], &other = current.atoms[b];
        const int gain = kinds_[other.kind].valence - kinds_[one.kind].valence;
        if (one.kind == other.kind || one.hydrogens + gain < 0 || other.hydrogens - gain < 0)
            return false;
        if (std::ranges::count(fixed_, a) || std::ranges::count(fixed_, b)) return false;
        proposed = current;
        std::swap(proposed.atoms[a].kind, proposed.atoms[b].kind);
        proposed.atoms[a].hydrogens += gain;
        proposed.atoms[b].hydrogens -= gain;
        return true;
    }

  private:
    static constexpr int kOneIn = 4;

    const std::unique_ptr<Moves> others_;
    const std::vector<Kind>& kinds_;
    std::vector<int> fixed_;
};

}  // namespace

std::unique_ptr<Moves> exchanges_and_swaps(const std::vector<Kind>& kinds,
                                           const std::vector<std::pair<int, int>>& frozen) {
    return std::make_unique<WithAtomSwaps>(bond_exchanges(frozen), kinds, frozen);
}

}  // namespace molgen
