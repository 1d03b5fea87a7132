#include "orbits.hpp"

#include <algorithm>
#include <numeric>

namespace molgen::assembly {

bool Orbits::raise_demands(int a, int b, int group) {
    const PartialGraph& g = graph_;
    const Classes classes = group == kRingSingle ? kConjugated : bit(group);
    const int first = leader_[a], second = leader_[b];
    const int size_a = g.stock.items[g.item[a]].orbit, size_b = g.stock.items[g.item[b]].orbit;
    // The ends of these bonds in either orbit are a multiple of both sizes. Within one orbit they
    // come in pairs.
    const int unit = std::lcm(size_a, first == second ? 2 : size_b);
    const int least = std::max(size_of(g.bonded_by(a, classes) & members_[second]) * size_a,
                               size_of(g.bonded_by(b, classes) & members_[first]) * size_b);
    const int ends = (least + unit - 1) / unit * unit;
    if (ends > size_a * (size_b - (first == second))) return false;
    const auto demand = [&](int from, int to, int each) {
        Demand& so_far = demands_[group][from][to];
        if (each > so_far) totals_[group][from] += each - so_far, so_far = each;
        return totals_[group][from] <= g.bonding(from).bonds_in(classes);
    };
    return demand(first, second, ends / size_a) && demand(second, first, ends / size_b);
}

bool Orbits::are_true(const Adjacency& aromatic_bonds) {
    const PartialGraph& g = graph_;
    labeller_.start(g.atoms);
    for (int v = 0; v < g.atoms; ++v) labeller_.colours[v] = g.stock.items[g.item[v]].bonding;
    for (int i = 0; i < g.bonds; ++i) {
        const auto [a, b, bond_class, closes_ring] = g.bond[i];
        labeller_.add_edge(a, b, has(aromatic_bonds[a], b) ? 4 : order_of(bond_class));
    }
    labeller_.refine();
    const Group& group = labeller_.automorphisms();
    for (int leader : members(leaders_)) {
        if (group.orbit_of(leader) != members_[leader]) return false;
    }
    return true;
}

}  // namespace molgen::assembly
