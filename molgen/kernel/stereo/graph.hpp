// A molecule as the stereo code sees it. Ligands are atoms here, and there may be more than 64.
#pragma once

#include <span>
#include <vector>

#include "../base/recipe.hpp"

namespace molgen::stereo {

// What an atom can be in a stereo unit. Its neighbours include its hydrogens.
enum Geometry {
    kTetrahedron = 1,  // a centre, if it has four neighbours
    kPyramid = 2,      // a centre, with three and a lone pair
    kTrigonal = 4,     // the end of a double bond, with three
    kBent = 8,         // the same, with two heavy ones and a lone pair
    kBentToHydrogen = 16,
    kLinear = 32,  // within a cumulene
};

// In place of an atom's number.
inline constexpr int kHydrogen = -1, kLonePair = -2;

inline constexpr int kAromatic = 4;  // in place of a bond's order

struct Graph {
    struct Link {
        int atom, order;
    };
    struct Atom {
        int kind, hydrogens, geometry;
        bool aromatic;
        int degree = 0;
        std::array<Link, kMaxValence> link{};

        std::span<const Link> links() const { return std::span(link).first(degree); }
    };

    std::vector<Atom> atoms;
    int bonds = 0;

    int size() const { return atoms.size(); }
    int rings() const { return bonds - size() + 1; }

    void join(int a, int b, int order) {
        atoms[a].link[atoms[a].degree++] = {b, order};
        atoms[b].link[atoms[b].degree++] = {a, order};
        ++bonds;
    }
};

// Whether four things in one order are an odd permutation of the same in another.
template <class Key>
bool is_odd(const std::array<Key, 4>& keys) {
    bool odd = false;
    for (int i = 1; i < 4; ++i) {
        for (int j = 0; j < i; ++j) odd ^= keys[j] > keys[i];
    }
    return odd;
}

}  // namespace molgen::stereo
