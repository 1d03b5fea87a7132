// Hides from symmetry where the charges, unpaired electrons and mobile protons happen to be drawn.
//
// The rule is stated in graphs/constitution.py, which applies it to single structures. This is the
// same for the structures of a formula, and a test holds the two together.
#pragma once

#include "geometry.hpp"

namespace molgen::stereo {

// What an atom type can do.
enum Mobility {
    kConjugates = 1,    // a main-group element other than hydrogen
    kTakesProtons = 2,  // N, O, S, Se or Te at no more than its usual valence
    kHypervalent = 4,
    kRadical = 8,
};

class Delocalisation {
  public:
    explicit Delocalisation(const std::vector<Kind>& kinds);

    bool can_apply() const { return can_apply_; }

    // Sets each atom's colour and whether it is delocalised, and takes the geometry of a double
    // bond from the nitrogen of an amidinium ion.
    void apply(Graph& graph);

  private:
    const Traits& traits(const Graph::Atom& atom) const { return kinds_[atom.kind].traits; }
    bool is_ion_or_radical(const Graph& graph) const;
    void mark_acid_group(Graph& graph, Graph::Atom& centre) const;
    bool is_amidinium_nitrogen(const Graph& graph, const Graph::Atom& atom) const;
    void colour_systems(Graph& graph);

    const std::vector<Kind>& kinds_;
    bool can_apply_ = false;  // false for plain formulas, which so pay nothing
    std::vector<int> system_;
    std::vector<char> reached_;
};

}  // namespace molgen::stereo
