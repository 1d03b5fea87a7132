// Faulon 1996, equations 7 to 11. Any of the four atoms may be a hydrogen.
//
// The paper draws four atoms, and most such draws allow no move. Here two bonds are drawn, x1-y1
// and x2-y2. That loses no move, since each one lowers the orders of two such bonds.
#include <algorithm>

#include "moves.hpp"

namespace molgen {
namespace {

class BondExchanges final : public Moves {
  public:
    explicit BondExchanges(std::vector<std::pair<int, int>> frozen) : frozen_(std::move(frozen)) {
        for (auto& [a, b] : frozen_) std::tie(a, b) = std::pair(std::max(a, b), std::min(a, b));
        std::ranges::sort(frozen_);
    }

    bool propose(Random& random, const Graph& current, Graph& proposed) override {
        const int x1 = random.below(current.size()), y2 = random.below(current.size());
        if (current.atoms[y2].degree == 0) return false;
        // An atom's hydrogens count as one partner. Drawn one by one, they would make the walk
        // shun methyl groups.
        const bool is_hydrogen = random.below(2);
        const Graph::Atom& first = current.atoms[x1];
        if ((is_hydrogen ? first.hydrogens : first.degree) == 0) return false;
        const int y1 = is_hydrogen ? kItsHydrogens : first.link[random.below(first.degree)].atom;
        const int x2 = current.atoms[y2].link[random.below(current.atoms[y2].degree)].atom;
        if (x1 == x2 || x1 == y2 || y1 == x2 || y1 == y2) return false;

        const int a11 = is_hydrogen ? 1 : current.order(x1, y1), a22 = current.order(x2, y2);
        const int a12 = current.order(x1, y2), a21 = is_hydrogen ? 0 : current.order(x2, y1);
        const int least = std::max({0, a11 - a22, a11 + a12 - 3, a11 + a21 - 3});
        const int most = std::min({3, a11 + a12, a11 + a21, a11 - a22 + 3});
        if (least == most) return false;
        int b11 = least + random.below(most - least);
        b11 += b11 >= a11;
        const int change = b11 - a11;
        std::array<Change, 4> changes{
            {{x1, y1, change}, {x2, y2, change}, {x1, y2, -change}, {x2, y1, -change}}};
        if (std::ranges::any_of(changes, [&](const Change& c) { return is_frozen(c.a, c.b); }))
            return false;

        // Bonds go before others come, so that no atom has too many meanwhile.
        if (change > 0) std::ranges::reverse(changes);
        proposed = current;
        for (const Change& one : changes) apply(proposed, one);
        return proposed.is_connected(sweep_);
    }

  private:
    struct Change {
        int a, b, by;
    };

    bool is_frozen(int a, int b) const {
        return std::ranges::binary_search(frozen_, std::pair(std::max(a, b), std::min(a, b)));
    }

    static void apply(Graph& graph, const Change& change) {
        const auto [a, b, by] = change;
        if (b == kItsHydrogens) {
            graph.atoms[a].hydrogens += by;
            return;
        }
        const int order = graph.order(a, b) + by;
        if (order == by) return graph.join(a, b, order);
        for (const auto& [near, far] : {std::pair(a, b), std::pair(b, a)}) {
            Graph::Atom& atom = graph.atoms[near];
            Graph::Link& link = *std::ranges::find(atom.link, far, &Graph::Link::atom);
            link = order > 0 ? Graph::Link{far, order} : atom.link[--atom.degree];
        }
        graph.bonds -= order == 0;
    }

    std::vector<std::pair<int, int>> frozen_;
    Graph::Sweep sweep_;
};

}  // namespace

std::unique_ptr<Moves> bond_exchanges(std::vector<std::pair<int, int>> frozen) {
    return std::make_unique<BondExchanges>(std::move(frozen));
}

}  // namespace molgen
