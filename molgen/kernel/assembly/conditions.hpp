// What the atoms-first search is told of the constraints.
//
// Every structure that the rules accept meets these conditions. The search uses them to decide what
// to build, and the rules still judge each finished structure.
#pragma once

#include <utility>
#include <vector>

#include "../constraints/constraint.hpp"

namespace molgen::assembly {

struct Conditions {
    static constexpr Range kAny{0, Range::kUnbounded};

    struct Atom {
        // The states in which it may match, and those in which it must: for each kind, the
        // aliphatic and then the aromatic cells.
        std::vector<Cells> may, must;
        std::vector<std::pair<int, BondTypes>> bonds;  // to earlier atoms
    };
    // Each connected piece has consecutive atoms, of which only the first has no earlier neighbour.
    struct Pattern {
        std::vector<Atom> atoms;
        Range matches;
    };

    std::vector<Pattern> patterns;
    Range double_bonds = kAny, triple_bonds = kAny;
    int longest_ring = Range::kUnbounded;  // of those without a chord
    bool allenes =
        true;  // whether an atom may have just two neighbours, and multiple bonds to both
    // The number of orbits of the atoms of some kinds, with aromatic bonds alike.
    std::vector<int> counted_kinds;
    Range orbits = kAny;
};

}  // namespace molgen::assembly
