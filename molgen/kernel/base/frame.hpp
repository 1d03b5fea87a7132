// A frame: what is left of a skeleton when its trees are stripped and its chains of degree-2
// vertices are shrunk to single edges. It is a connected multigraph, loops allowed, in which every
// degree is 3 or more.
//
// The Labeller takes any other graph in this form too. It reads only the bundles, and a count may
// then stand for a bond order.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "bits.hpp"

namespace molgen {

struct Frame {
    // All edges between two vertices, or all loops at one.
    struct Bundle {
        std::uint8_t a, b, count;  // a <= b

        bool loop() const { return a == b; }
        // The vertices that its edges need to be those of a simple graph.
        int chain_vertices() const { return loop() ? 2 * count : count - 1; }
    };

    int vertices = 0;
    int bundles = 0;
    int edges = 0;
    std::array<std::uint8_t, kMaxVertices> degree;
    std::array<Mask, kMaxVertices> neighbours;
    std::array<Bundle, kMaxEdges> bundle;

    int rings() const { return edges - vertices + 1; }

    // The vertices of the smallest simple graph with this frame.
    int least_vertices() const {
        int total = vertices;
        for (int i = 0; i < bundles; ++i) total += bundle[i].chain_vertices();
        return total;
    }

    void assign(const Frame& other) {
        vertices = other.vertices;
        bundles = other.bundles;
        edges = other.edges;
        degree = other.degree;
        std::copy_n(other.neighbours.begin(), vertices, neighbours.begin());
        std::copy_n(other.bundle.begin(), bundles, bundle.begin());
    }

    int add_vertex() {
        degree[vertices] = 0;
        neighbours[vertices] = 0;
        return vertices++;
    }

    // The vertices must be adjacent.
    int bundle_between(int a, int b) const {
        const auto [low, high] = std::minmax(a, b);
        int i = 0;
        while (bundle[i].a != low || bundle[i].b != high) ++i;
        return i;
    }

    // Returns the edge's bundle.
    int add_edge(int a, int b) {
        ++edges;
        ++degree[a];
        ++degree[b];
        if (has(neighbours[a], b)) {
            const int i = bundle_between(a, b);
            ++bundle[i].count;
            return i;
        }
        neighbours[a] |= bit(b);
        neighbours[b] |= bit(a);
        bundle[bundles] = {static_cast<std::uint8_t>(std::min(a, b)),
                           static_cast<std::uint8_t>(std::max(a, b)), 1};
        return bundles++;
    }

    // Puts a new vertex on one edge of a bundle, and returns it. Bundles keep their numbers: one
    // that had no other edge now joins its first vertex to the new one.
    int split(int i) {
        const auto [a, b, count] = bundle[i];
        const int x = add_vertex();
        --degree[b];
        if (count > 1) {
            --bundle[i].count;
            --degree[a];
            --edges;
            add_edge(a, x);
        } else {
            neighbours[b] &= ~bit(a);
            neighbours[a] = (neighbours[a] & ~bit(b)) | bit(x);
            neighbours[x] = bit(a);
            degree[x] = 1;
            bundle[i].b = x;
        }
        add_edge(x, b);
        return x;
    }

    // Whether the frame stays connected without one edge of this bundle.
    bool on_cycle(int i) const {
        const auto [a, b, count] = bundle[i];
        if (a == b || count > 1) return true;
        Mask seen = bit(a) | bit(b);
        Mask fresh = neighbours[a] & ~seen;
        while (fresh && !(fresh & neighbours[b])) {
            seen |= fresh;
            Mask reached = 0;
            for (int v : members(fresh)) reached |= neighbours[v];
            fresh = reached & ~seen;
        }
        return fresh != 0;
    }
};

}  // namespace molgen
