// The number of isomers of every sub-formula, by the lemma of Cauchy and Frobenius.
//
// The lemma averages, over all permutations of like atoms, the number of multigraphs that each
// fixes. Going through the cycle types one by one would take exponential time. Instead the cycles
// are taken in layers of equal length, longest first, and all that is remembered of the layers so
// far is the cycle type of the stubs that wait for a shorter layer. A cycle of stubs can only be
// joined to one of the same length, and in as many ways as it is long.
//
// That counts all multigraphs. The connected ones follow by the inverse Euler transform.
#pragma once

#include "scope.hpp"

namespace molgen {

struct Wanted {
    std::vector<int> exponents;  // for each of the scope's types
    int bonds;
};

// The counts modulo `prime`, which lies between PrimeField::kMostInverted and
// PrimeField::kPrimeBound.
std::vector<std::uint64_t> count_connected(const Scope& scope, const std::vector<Wanted>& wanted,
                                           std::uint64_t prime, const Weights& weights,
                                           const Poll& poll);

}  // namespace molgen
