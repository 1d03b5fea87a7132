// Every constraint that the kernel has.
#pragma once

#include "../indices/goal.hpp"
#include "constraint.hpp"
#include "query.hpp"

namespace molgen {

// No cycle is shorter.
Rule shortest_cycle(int length);
// No chordless cycle is longer.
Rule longest_ring(int length);
// The number of cycles of a length, chords allowed.
Rule cycle_count(int length, Range range);
// No vertex lies on two cycles of three or four.
Rule small_rings_apart();
Rule planar();

// Families of strained structures, as a set of Surge's numbers 1 to 6.
Rule unstrained(const std::vector<int>& families);

// The number of bonds of an order between heavy atoms.
Rule bond_count(int order, Range range);
// The number of matches, by distinct sets of atoms.
Rule match_count(Query query, Range range);
// At least so many atoms may be aromatic, of which so many have two neighbours. It only prunes.
Rule aromatic_atoms(int atoms, int unbranched);
// The number of orbits of the vertices of these kinds, with aromatic bonds alike.
Rule orbit_count(std::vector<int> kinds, Range range);
// One of each set of Kekulé forms that the other constraints accept.
Rule one_kekule_form();
// At least the `top` best structures for a goal, and few others. Only for a walk.
Rule best_so_far(Goal goal, std::size_t top);

}  // namespace molgen
