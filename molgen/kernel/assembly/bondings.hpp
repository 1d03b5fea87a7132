// Bondings: the ways in which an atom can spend its valence.
//
// An atom is *able* if its type and its bond orders would let it be aromatic. A bond is
// *conjugated* if it lies on a cycle of able atoms. All aromatic bonds are conjugated, but unlike
// aromaticity this can be enforced one bond at a time. A bond's *class* is its order, and whether
// it is conjugated.
#pragma once

#include <array>
#include <vector>

#include "../base/recipe.hpp"

namespace molgen::assembly {

enum BondClass { kSingle, kDouble, kTriple, kRingSingle, kRingDouble, kRingTriple, kBondClasses };

// A set of classes.
using Classes = unsigned;
inline constexpr Classes kConjugated = 0b111000;

constexpr bool is_conjugated(int bond_class) { return bond_class >= kRingSingle; }
constexpr int order_of(int bond_class) { return 1 + bond_class % 3; }

// An atom type with its number of bonds of each class. Ligands are atoms like any other.
struct Bonding {
    int kind;
    std::array<std::uint8_t, kBondClasses> bonds;
    int degree, raises, hydrogens;
    bool able;

    int cell() const { return cell_of(degree, raises); }
    int bonds_in(Classes classes) const {
        int total = 0;
        for (int c : members(Mask{classes})) total += bonds[c];
        return total;
    }
    bool conjugated() const { return bonds[kRingSingle] + bonds[kRingDouble] + bonds[kRingTriple]; }
    int multiple_bonds() const { return degree - bonds[kSingle] - bonds[kRingSingle]; }
};

// A guess at how often it occurs in organic compounds, beside the others of its kind.
double abundance_of(const Bonding& bonding, const Kind& kind);

// All that the recipe's atoms can have. They go by kind and then by hydrogens, so that most tallies
// concern a short run of them.
std::vector<Bonding> bondings_of(const std::vector<Kind>& kinds, const Recipe& recipe);

}  // namespace molgen::assembly
