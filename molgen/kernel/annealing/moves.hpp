// The ways in which an annealer gets from one structure to the next.
#pragma once

#include <memory>

#include "../base/graph.hpp"
#include "../base/random.hpp"

namespace molgen {

class Moves {
  public:
    virtual ~Moves() = default;

    // Makes a connected isomer near the current one. False if this try has led nowhere.
    virtual bool propose(Random& random, const Graph& current, Graph& proposed) = 0;
    // The last proposal has become the current structure.
    virtual void accept() {}
};

// In place of an atom, for the hydrogens of the other one.
inline constexpr int kItsHydrogens = -1;

// Faulon's exchange of bond orders among four atoms. The `frozen` pairs of atoms keep their order.
std::unique_ptr<Moves> bond_exchanges(std::vector<std::pair<int, int>> frozen);

// The same, and swaps of two atoms that are in no frozen pair.
std::unique_ptr<Moves> exchanges_and_swaps(const std::vector<Kind>& kinds,
                                           const std::vector<std::pair<int, int>>& frozen);

// Kvasnička and Pospíchal's perturbations, which keep the start of a code and make the rest anew.
std::unique_ptr<Moves> tree_codes(const std::vector<Kind>& kinds);
std::unique_ptr<Moves> semicanonical_matrices(const std::vector<Kind>& kinds, const Graph& start);

}  // namespace molgen
