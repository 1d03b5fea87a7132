// Weights by which a count tells structures apart. Each structure counts as the product of those of
// its double bonds, its triple bonds and its vertices. Python interpolates between several counts.
#pragma once

#include <algorithm>
#include <array>

#include "../base/bits.hpp"
#include "prime_field.hpp"

namespace molgen {

struct Weights {
    std::uint64_t double_bond = 1, triple_bond = 1;
    // By type and number of hydrogens; or empty, if all are 1.
    std::vector<std::array<std::uint64_t, kMaxValence + 1>> hydrogens;

    bool are_on_bonds() const { return double_bond != 1 || triple_bond != 1; }
    bool are_all_one() const { return !are_on_bonds() && hydrogens.empty(); }

    // Those of an orbit of so many bonds, or atoms.
    Residue of_bonds(const PrimeField& field, int order, int orbit) const {
        return field.power(field.of(order == 3   ? triple_bond
                                    : order == 2 ? double_bond
                                                 : 1),
                           orbit);
    }
    Residue of_atoms(const PrimeField& field, int type, int count, int orbit) const {
        return field.power(field.of(hydrogens.empty() ? 1 : hydrogens.at(type)[count]), orbit);
    }

    Weights to_the_power(const PrimeField& field, int exponent) const {
        Weights raised = *this;
        const auto raise = [&](std::uint64_t& weight) {
            weight = field.number(field.power(field.of(weight), exponent));
        };
        raise(raised.double_bond), raise(raised.triple_bond);
        for (auto& row : raised.hydrogens) std::ranges::for_each(row, raise);
        return raised;
    }
};

}  // namespace molgen
