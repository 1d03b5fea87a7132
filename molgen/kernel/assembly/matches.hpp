// The matches of a shape that a partial graph surely has.
#pragma once

#include <algorithm>

#include "partial_graph.hpp"

namespace molgen::assembly {

// The atoms that have the bonds of target `k`, given the images of the targets before it.
inline Mask candidates_for(const PartialGraph& graph, const Target& target,
                           const std::uint8_t* images) {
    if (target.bonds.empty()) return graph.atoms_of(target.test.any());
    Mask candidates = ~Mask{0};
    for (const auto [earlier, classes] : target.bonds)
        candidates &= graph.bonded_by(images[target.first + earlier], classes);
    return candidates;
}

// Matches the targets from `k` to `last` on atoms outside `used`. Calls visit(used) for each way,
// until that returns true.
template <class Visit>
bool match(const PartialGraph& graph, const Target* targets, int k, int last, Mask used,
           std::uint8_t* images, Visit visit) {
    if (k > last) return visit(used);
    for (int v : members(candidates_for(graph, targets[k], images) & ~used)) {
        if (!graph.must_pass(v, targets[k].test)) continue;
        images[k] = v;
        if (match(graph, targets, k + 1, last, used | bit(v), images, visit)) return true;
    }
    return false;
}

// Whether it has more matches than it may, by distinct sets of atoms. `found` is scratch space.
inline bool exceeds(const PartialGraph& graph, const Stock::Limit& limit,
                    std::vector<Mask>& found) {
    const int most = limit.shape().matches;
    std::array<std::uint8_t, kMaxVertices> images;
    found.clear();
    const Mask excluded =
        limit.shape().is_cyclic ? ~without_trees(graph.neighbours, graph.all()) : 0;
    return match(graph, limit.targets.data(), 0, limit.targets.size() - 1, excluded, images.data(),
                 [&](Mask atoms) {
                     if (std::ranges::find(found, atoms) == found.end()) found.push_back(atoms);
                     return std::ssize(found) > most;
                 });
}

}  // namespace molgen::assembly
