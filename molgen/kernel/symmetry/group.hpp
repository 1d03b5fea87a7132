// The symmetry that one stage hands to the next.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "../base/bits.hpp"

namespace molgen {

// A permutation of the vertices. It fixes every index past the last vertex.
using Perm = std::array<std::uint8_t, kMaxVertices>;

inline constexpr Perm kIdentity = [] {
    Perm identity{};
    for (int v = 0; v < kMaxVertices; ++v) identity[v] = v;
    return identity;
}();

// The vertices that it moves, found eight at a time.
inline Mask moved_by(const Perm& perm, int vertices) {
    Mask moved = 0;
    for (int v = 0; v < vertices; v += 8) {
        std::uint64_t word, fixed;
        std::memcpy(&word, &perm[v], sizeof word);
        std::memcpy(&fixed, &kIdentity[v], sizeof fixed);
        moved |= (((word ^ fixed) + ~kGuardBits) & kGuardBits) * 0x0002040810204081 >> 56 << v;
    }
    return moved;
}

// Groups of up to this order are listed element by element.
inline constexpr int kMostListed = 256;

// A group of automorphisms, in one of two forms.
//
// Usually `perms` is *sufficient*: a colouring is the greatest of its orbit if no single member
// improves it, and the members that fix it are sufficient for its stabiliser. That holds for a
// list of all elements. It also holds for the automorphisms of a core together with the swaps of
// neighbouring twin branches, which stand for a group of any size: passing the swaps means that
// twins are sorted, and the core's automorphisms carry sorted trees to sorted trees.
//
// When a core's own group is too large to list, `perms` merely generates the group, and the test
// goes through a stabiliser chain.
struct Group {
    std::vector<Perm> perms;  // never the identity
    bool sufficient = true;
    int vertices = 0;
    int most_listed = kMostListed;

    bool trivial() const { return perms.empty(); }

    void reset(int vertex_count, int most) {
        perms.clear();
        sufficient = true;
        vertices = vertex_count;
        most_listed = most;
    }

    // Appends a copy of the identity for the caller to change.
    Perm& add() { return perms.emplace_back(kIdentity); }

    Mask orbit_of(int v) const {
        Mask orbit = 0;
        for (Mask fresh = bit(v); fresh; fresh &= ~orbit) {
            orbit |= fresh;
            for (int u : members(fresh)) {
                for (const Perm& perm : perms) fresh |= bit(perm[u]);
            }
        }
        return orbit;
    }

    // Takes `perms` as generators, and replaces them by all elements if those are few enough.
    void close();

  private:
    std::vector<Perm> elements_;  // kept for its capacity
};

}  // namespace molgen
