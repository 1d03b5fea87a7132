// The shapes that an atom can have within a stereo unit.
#pragma once

#include "../base/graph.hpp"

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
