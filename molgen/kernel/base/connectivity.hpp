// Paths and bridges in a graph that is held as sets of neighbours.
#pragma once

#include <array>

#include "bits.hpp"

namespace molgen {

using Adjacency = std::array<Mask, kMaxVertices>;

inline Mask neighbours_of(Mask vertices, const Adjacency& neighbours) {
    Mask found = 0;
    for (int v : members(vertices)) found |= neighbours[v];
    return found;
}

// The vertices that paths inside `within` lead to, from those of `start` that lie in it.
inline Mask reached_from(Mask start, const Adjacency& neighbours, Mask within) {
    Mask reached = 0;
    for (Mask fresh = start & within; fresh;
         fresh = neighbours_of(fresh, neighbours) & within & ~reached)
        reached |= fresh;
    return reached;
}

// Whether some edge of a connected part cuts off a side that has none of the `anchors`. If there
// are no anchors, that is any bridge. `part` must have no edge to other vertices.
inline bool has_bridge(const Adjacency& neighbours, Mask part, Mask anchors) {
    Mask seen = 0;
    bool found = false;
    // Depth first. Returns all that the subtree touches, except by its edge to the parent.
    const auto visit = [&](auto& self, int v, Mask parent) -> Mask {
        const Mask before = seen;
        seen |= bit(v);
        Mask touched = neighbours[v] & ~parent;
        while (const Mask fresh = neighbours[v] & ~seen)
            touched |= self(self, lowest(fresh), bit(v));
        found |= parent && !(touched & before) && !(seen & ~before & anchors);
        return touched;
    };
    visit(visit, lowest(anchors ? anchors : part), 0);
    return found;
}

}  // namespace molgen
