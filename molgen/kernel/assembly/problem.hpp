// The conditions, restated for the bondings of one recipe.
#pragma once

#include <vector>

#include "../base/connectivity.hpp"
#include "bondings.hpp"
#include "conditions.hpp"

namespace molgen::assembly {

// For each bonding, whether an atom passes if it is aliphatic, and if it is aromatic. An atom
// without a conjugated bond is aliphatic anyway, and has both bits or none.
using Passes = std::vector<std::uint8_t>;
inline constexpr int kIfAliphatic = 1, kIfAromatic = 2, kEitherWay = 3;

struct Shape {
    struct Bond {
        int earlier;
        Classes classes;
    };
    struct Atom {
        Passes passes;
        std::vector<Bond> bonds;
        // The earlier atoms to which a symmetry of the shape takes this one, while it fixes all
        // atoms before them.
        Mask rivals = 0;
    };

    std::vector<Atom> atoms;
    int matches;  // the least for a required shape, and the most for a limited one
    bool is_connected = false;
    bool is_cyclic = false;  // whether it is connected, and every bond lies on a cycle

    Adjacency neighbours() const;
};

// A sum over all atoms, each with the weight of its bonding, that must lie within a range.
struct Tally {
    std::vector<int> weights;
    Range range;
};

struct Problem {
    Problem(const std::vector<Kind>& kinds, const Recipe& recipe, const Conditions& conditions);

    const std::vector<Kind>& kinds;
    const Recipe& recipe;
    std::vector<Bonding> bondings;
    std::vector<Tally> tallies;
    // What the tallies would be if the matches of a shape did not overlap. Most compounds are so.
    std::vector<Tally> likely_tallies;
    // A required shape has what may match, and the largest come first. A limited one has what must.
    std::vector<Shape> required, limited;
    int longest_ring;
    // Whether some shape tells aromatic atoms from aliphatic ones.
    bool asks_aromaticity = false;
    // If the orbits must be fewer than the atoms: which kinds are counted, and the range.
    std::vector<bool> is_counted;
    Range orbits = Conditions::kAny;

    bool needs_symmetry() const { return !is_counted.empty(); }

  private:
    template <class Weight>
    std::vector<int> weights_by(Weight weight) const;
    template <class Weight>
    void add_tally(Weight weight, Range range);
    void add_pattern(const Conditions::Pattern& pattern);
    void tally_atoms_of(const Shape& shape);
    double most_matches_at(const Shape& shape, int atom) const;
};

}  // namespace molgen::assembly
