// Placing the double and triple bonds of a skeleton, so that each atom gets its raises.
#pragma once

#include <vector>

#include "../base/atom_set.hpp"
#include "../base/graph.hpp"

namespace molgen::spectra {

using Raises = std::array<std::int8_t, kMaxAtoms>;
using RaisedBonds = std::vector<std::pair<std::uint8_t, std::uint8_t>>;  // a triple one twice

// Finds one way. Returns the raises left without a partner, and then `placed` has the others.
// That is 0 whenever it can be, but otherwise need not be the least.
int place_multiple_bonds(const Neighbours& near, const Raises& raises, AtomSet unsaturated,
                         RaisedBonds& placed);

// All ways to place the multiple bonds of a graph anew, in the sets that swaps round alternating
// cycles of 4n + 2 atoms turn into each other. There is one set, but for the likes of
// cyclooctatetraene. Throws std::length_error for the likes of a fullerene.
std::vector<std::vector<Graph>> kekule_sets(const Graph& graph);

}  // namespace molgen::spectra
