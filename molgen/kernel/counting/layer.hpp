// A layer: all cycles of one length, averaged over the permutations that have no other cycles.
//
// Bonds to other layers are left as *stubs*. A permutation moves the stubs in cycles too: the d
// stubs on each atom of a cycle of length k fall into cycles of lengths k*a, k*b, ... for some
// partition a + b + ... of d, weighted as in the cycle index of the symmetric group.
#pragma once

#include <functional>
#include <span>

#include "inner_bonds.hpp"

namespace molgen {

class Layer {
  public:
    // Gets a sub-formula, the cycles of its stubs as multiples of the layer's length, and a
    // function that computes the coefficient of the two.
    using Visit = std::function<void(int, Tally, const std::function<Poly()>&)>;

    // `multiples` is the set of those that some other layer could answer.
    Layer(const Scope& scope, const PrimeField& field, int length, Mask multiples,
          const Poll& poll);

    void for_each_term(const Visit& visit);

  private:
    // Some cycles whose inner bonds are still to be chosen. Keys add up when cycles are put
    // together, so that adding one cycle to a sorted list keeps it sorted.
    struct Term {
        Wide key;
        Residue weight;
        int outgoing;  // the number of stubs

        static Wide key_for(int monomial, Tally stubs) {
            return Wide(monomial) << 96 | Wide{stubs} << 48;
        }
        int monomial() const { return key >> 96; }
        Tally stubs() const { return key >> 48 & first_bits(48); }
        Tally valences() const { return key & first_bits(48); }
    };
    using Terms = std::vector<Term>;

    void add_ligands(Terms& cycles, int from, int monomial, int valence) const;
    void add_stubs(Terms& cycles, int from, Term cycle, int valence) const;
    Terms with_one_more(const Terms& terms, const Terms& cycles, int count) const;
    void expand(std::size_t depth, const Terms& terms, const Visit& visit);
    Poly coefficient(std::span<const Term> terms);

    const Scope& scope_;
    const PrimeField& field_;
    const int length_;
    const Mask multiples_;
    const Poll& poll_;
    std::vector<Terms> cycles_;  // for each vertex type, all forms of a single cycle
    InnerBonds inner_;
};

}  // namespace molgen
