#include "bridges.hpp"

#include <algorithm>

namespace molgen::stereo {
namespace {

// Whether the three atoms, after the fourth port, are an odd permutation of the unit's ports.
bool is_odd_at(const Unit& unit, const std::array<int, 3>& atoms) {
    const auto place = [&](int atom) {
        return int(std::ranges::find(unit.ports, atom) - unit.ports.begin());
    };
    const int p = place(atoms[0]), q = place(atoms[1]), r = place(atoms[2]);
    return is_odd(std::array{6 - p - q - r, p, q, r});
}

}  // namespace

bool Space::tie(int i, int j, bool differ) {
    const auto holding = [&](int unit) {
        return std::ranges::find_if(blocks, [=](Mask block) { return has(block, unit); });
    };
    const auto one = holding(i), other = holding(j);
    const bool holds = (has(base, i) != has(base, j)) == differ;
    if (one == other) return holds;
    if (!holds) base ^= *other;
    *one |= *other;
    blocks.erase(other);
    return true;
}

void Space::untie(Mask units) {
    Mask loose = 0;
    std::erase_if(blocks, [&](Mask block) {
        if (block & units) loose |= block;
        return block & units;
    });
    for (int i : members(loose)) blocks.push_back(bit(i));
}

void tie_bridgeheads(const Graph& graph, const Units& units, Space& space) {
    if (graph.rings() < 2) return;
    const auto& all = units.all();
    const auto bridgehead_at = [&](int atom) {
        const int i = units.unit_at(atom);
        return i >= 0 && all[i].shape == Unit::Shape::kCentre && units.is_kept(all[i].ports[1])
                   ? i
                   : -1;
    };
    const auto for_neighbours = [&](int atom, auto visit) {
        for (const auto& link : graph.atoms[atom].links()) {
            if (units.is_kept(link.atom)) visit(link.atom);
        }
    };
    BicycleFinder finder;
    Mask contradicted = 0;
    for (int i = 0; i < std::ssize(all); ++i) {
        if (bridgehead_at(all[i].middle) != i) continue;
        const auto is_later = [&](int atom) { return bridgehead_at(atom) > i; };
        finder.find(all[i].middle, for_neighbours, is_later, [&](const Bicycle& bicycle) {
            const int j = units.unit_at(bicycle.far_bridgehead);
            const bool differ =
                is_odd_at(all[i], bicycle.first_atoms) == is_odd_at(all[j], bicycle.last_atoms);
            include_if(contradicted, i, !space.tie(i, j, differ));
        });
    }
    space.untie(contradicted);
}

}  // namespace molgen::stereo
