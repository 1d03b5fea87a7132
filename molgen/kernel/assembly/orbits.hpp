// Symmetry first: each atom is given its orbit as it is taken from the stock.
//
// The atoms of one orbit have equally many bonds of each class to any other orbit. So once one atom
// has its neighbours, those of its fellows are all but fixed. The orbits of a finished structure
// are checked against its true ones, so only one way to assign them succeeds.
#pragma once

#include <vector>

#include "../symmetry/graph_labeller.hpp"
#include "partial_graph.hpp"

namespace molgen::assembly {

class Orbits {
  public:
    explicit Orbits(const PartialGraph& graph) : graph_(graph) {}

    // Calls visit() with the newest atom in each orbit that it may join, and then in a new one.
    template <class Visit>
    void assign_newest(Visit visit) {
        const int v = graph_.atoms - 1, item = graph_.item[v];
        const Item& stocked = graph_.stock.items[item];
        const Mask begun = leaders_ & graph_.of_item[item];
        const Mask choices = begun | Mask{size_of(begun) * stocked.orbit < stocked.count} << v;
        for (int leader : members(choices)) {
            if (size_of(members_[leader]) == stocked.orbit) continue;
            leader_[v] = leader;
            flip(members_[leader], v), leaders_ ^= Mask{leader == v} << v;
            visit();
            flip(members_[leader], v), leaders_ ^= Mask{leader == v} << v;
        }
    }

    // Calls visit() unless the newest bond asks more of some orbit than its atoms can give.
    template <class Visit>
    void follow_newest_bond(Visit visit) {
        const auto [a, b, bond_class, closes_ring] = graph_.bond[graph_.bonds - 1];
        const int group = std::min<int>(bond_class, kRingSingle);
        const int first = leader_[a], second = leader_[b];
        const Demand there = demands_[group][first][second], back = demands_[group][second][first];
        const Demand here_total = totals_[group][first], there_total = totals_[group][second];
        if (raise_demands(a, b, group)) visit();
        demands_[group][first][second] = there, demands_[group][second][first] = back;
        totals_[group][first] = here_total, totals_[group][second] = there_total;
    }

    // For a finished structure.
    bool are_true(const Adjacency& aromatic_bonds);

  private:
    // Bonds for each atom of an orbit. Conjugated bonds of any order are one group.
    using Demand = std::uint8_t;
    static constexpr int kGroups = kRingSingle + 1;

    bool raise_demands(int a, int b, int group);

    const PartialGraph& graph_;
    // An orbit is known by its first atom, the *leader*.
    Mask leaders_ = 0;
    std::array<std::uint8_t, kMaxVertices> leader_{};
    std::array<Mask, kMaxVertices> members_{};
    std::array<std::array<std::array<Demand, kMaxVertices>, kMaxVertices>, kGroups> demands_{};
    std::array<std::array<Demand, kMaxVertices>, kGroups> totals_{};
    GraphLabeller labeller_;
};

}  // namespace molgen::assembly
