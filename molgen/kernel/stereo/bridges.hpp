// The rule against inside-out bridgeheads.
//
// Two centres that three paths join are the bridgeheads of a bicycle. If that is small, both must
// point outwards, and then the paths run clockwise round one and anticlockwise round the other. So
// the bit of one decides that of the other, and a cage has a single bit.
#pragma once

#include "units.hpp"

namespace molgen::stereo {

using Ports = std::array<int, 4>;

// Whether the three atoms, after the fourth port, are an odd permutation of the ports.
bool is_odd_at(const Ports& ports, const std::array<int, 3>& atoms);

// The configurations that are allowed: `base`, with any of the disjoint `blocks` flipped.
struct Space {
    Mask base = 0;
    std::vector<Mask> blocks;

    void assign_all(int units) {
        base = 0;
        blocks.clear();
        for (int i = 0; i < units; ++i) blocks.push_back(bit(i));
    }
    // Keeps the configurations in which the bits of two units differ, or those in which they agree.
    // False, and no change, if there are none.
    bool tie(int i, int j, bool differ);
    // Breaks up the blocks that have any of these units.
    void untie(Mask units);

    // Narrows a space that has all configurations. centre_at(atom) is its unit or -1. If the
    // bicycles of a cage contradict each other, it cannot be built at all, and is left as it is.
    void tie_bridgeheads(std::span<const Bicycle> bicycles, auto centre_at, auto ports_of) {
        Mask contradicted = 0;
        for (const Bicycle& bicycle : bicycles) {
            const int i = centre_at(bicycle.near_bridgehead), j = centre_at(bicycle.far_bridgehead);
            if (i < 0 || j < 0) continue;
            const bool differ = is_odd_at(ports_of(i), bicycle.first_atoms) ==
                                is_odd_at(ports_of(j), bicycle.last_atoms);
            include_if(contradicted, i, !tie(i, j, differ));
        }
        untie(contradicted);
    }
};

// Those whose bridgeheads are both centres.
void find_bicycles(const Graph& graph, const Units& units, std::vector<Bicycle>& found);

}  // namespace molgen::stereo
