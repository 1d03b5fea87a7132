// The rings of a graph of any size, as atom environments describe them.
#pragma once

#include <span>
#include <vector>

#include "../base/graph.hpp"
#include "hash.hpp"

namespace molgen {

class RingFacts {
  public:
    // Longer rings are not listed, and all have the size kLarge.
    static constexpr int kLongest = 8, kLarge = kLongest + 1;

    // A chordless cycle, in the order of its atoms.
    struct Ring {
        int size;
        std::array<int, kLongest> atom;

        std::span<const int> atoms() const { return std::span(atom).first(size); }
    };
    struct Atom {
        // By link: the size of its smallest ring, or 0 in a chain; and how many listed rings it is
        // in.
        std::array<std::uint8_t, kMaxValence> bond_ring, bond_rings;
        std::uint8_t smallest, next_smallest;  // of its rings, or 0
        std::uint8_t ring_bonds;

        std::uint32_t code() const { return smallest << 8 | next_smallest << 4 | ring_bonds; }
    };
    // Rings that are joined by common atoms.
    struct System {
        int atoms, rings;
        Hash shape;  // of its graph without atom types
    };

    // Quick if the graph has the bonds of the last one, univalent atoms aside. Returns false then.
    bool update(const Graph& graph, const std::vector<Kind>& kinds);

    std::vector<Atom> atoms;
    std::vector<Ring> rings;
    std::vector<System> systems;

  private:
    using Neighbours = std::array<std::int16_t, kMaxValence>;  // -1 where there is none

    int mark_ring_bonds(int atom, int parent, int depth);
    void list_rings(Ring& path);
    void note_ring(const Ring& ring);
    void find_systems();
    int link_to(int from, int to) const;

    std::vector<Neighbours> neighbours_;
    std::vector<int> depth_, members_;
    std::vector<char> is_inner_;  // whether an atom is on the path, and is neither of its ends
    std::vector<Hash> colour_, next_colour_;
};

}  // namespace molgen
