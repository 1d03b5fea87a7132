// Joins the layers, longest cycles first, into the series of all multigraphs.
#pragma once

#include <span>

#include "scope.hpp"

namespace molgen {

// Adds row * series, with `shift` more bonds, to a series whose terms have `outgoing` stubs.
void add_products(const Scope& scope, const PrimeField& field, Sums& sums, int outgoing,
                  const Row& row, std::span<const Row> series, int shift);

// The multigraphs of each sub-formula up to isomorphism, connected or not.
Series all_multigraphs(const Scope& scope, const PrimeField& field, const Poll& poll);

}  // namespace molgen
