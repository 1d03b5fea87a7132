#include "bridges.hpp"

#include <algorithm>

namespace molgen::stereo {

bool is_odd_at(const Ports& ports, const std::array<int, 3>& atoms) {
    const auto place = [&](int atom) {
        return int(std::ranges::find(ports, atom) - ports.begin());
    };
    const int p = place(atoms[0]), q = place(atoms[1]), r = place(atoms[2]);
    return is_odd(std::array{6 - p - q - r, p, q, r});
}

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

void find_bicycles(const Graph& graph, const Units& units, std::vector<Bicycle>& found) {
    found.clear();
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
    for (int i = 0; i < std::ssize(all); ++i) {
        if (bridgehead_at(all[i].middle) != i) continue;
        const auto is_later = [&](int atom) { return bridgehead_at(atom) > i; };
        finder.find(all[i].middle, for_neighbours, is_later,
                    [&](const Bicycle& bicycle) { found.push_back(bicycle); });
    }
}

}  // namespace molgen::stereo
