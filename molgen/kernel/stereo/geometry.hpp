// The shapes that an atom can have within a stereo unit.
#pragma once

#include "../base/graph.hpp"
#include "../base/notation.hpp"

namespace molgen::stereo {

// What an atom can be in a stereo unit. Its neighbours include its hydrogens.
enum Geometry {
    kTetrahedron = 1,  // a centre, if it has four neighbours
    kPyramid = 2,      // a centre, with three and a lone pair
    kTrigonal = 4,     // the end of a double bond, with three
    kBent = 8,         // the same, with two heavy ones and a lone pair
    kBentToHydrogen = 16,
    kLinear = 32,            // within a cumulene
    kInvertingPyramid = 64,  // as an amine: a centre only at the bridgehead of a small bicycle
};

}  // namespace molgen::stereo
