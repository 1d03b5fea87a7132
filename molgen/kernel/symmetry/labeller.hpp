// Canonical labels and automorphisms of a frame, by refinement and individualisation.
//
// The method is McKay's, cut down for graphs that are small and mostly have no symmetry. Hashes
// only steer the refinement. A collision can make the search longer but not wrong, because leaves
// are compared as whole graphs.
#pragma once

#include <array>
#include <cstdint>

#include "../base/frame.hpp"
#include "group.hpp"

namespace molgen {

constexpr std::uint32_t scramble(std::uint32_t x) {
    x = (x + 1) * 0x9e3779b1;
    return (x ^ x >> 15) * 0x85ebca6b >> 8;
}

class Labeller {
  public:
    // A number for each vertex that does not depend on how the vertices are numbered.
    using Invariant = std::array<std::uint32_t, kMaxVertices>;

    // Orders the vertices as far as their surroundings tell them apart. Tied vertices share the
    // lowest of their places.
    const Perm& refine(const Frame& frame, const Invariant& invariant);

    // After refine(): breaks the ties canonically, and appends generators of the frame's group.
    const Perm& label(Group& group);

    // The frame's edges under these labels, in order. With the sizes of the cells that the
    // invariant gave, that is a canonical form.
    void list_edges(const Perm& place, std::vector<std::uint32_t>& edges) const {
        edges.clear();
        for (int i = 0; i < frame_->bundles; ++i) {
            const auto [a, b] = std::minmax(place[frame_->bundle[i].a], place[frame_->bundle[i].b]);
            edges.push_back(a << 16 | b << 8 | frame_->bundle[i].count);
        }
        std::ranges::sort(edges);
    }

  private:
    struct Partition {
        Perm place;
        Mask cells;  // the places in use
    };
    struct Leaf {
        Perm place, path;
        std::array<std::uint8_t, kMaxVertices * kMaxVertices> matrix;
    };

    void split(Partition& partition, const Invariant& invariant) const;
    void stabilise(Partition& partition) const;
    Mask orbits_of(Mask vertices, int depth) const;
    int search(const Partition& partition, int depth);
    int visit_leaf(const Partition& partition, int depth);

    const Frame* frame_ = nullptr;
    Group* group_ = nullptr;
    Partition root_;
    bool have_leaf_ = false;
    Leaf current_, first_, best_;
};

}  // namespace molgen
