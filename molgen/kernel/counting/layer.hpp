// A layer: all cycles of one length, averaged over the permutations that have no other cycles.
//
// Bonds to other layers are left as *stubs*. A permutation moves the stubs in cycles too: the d
// stubs on each atom of a cycle of length k fall into cycles of lengths k*a, k*b, ... for some
// partition a + b + ... of d, weighted as in the cycle index of the symmetric group.
//
// A multiple bond between layers is several stubs, and so has no weight of its own. If bonds have
// weights, there are also stubs of orders 2 and 3, whose weights make up the difference.
#pragma once

#include <functional>
#include <span>

#include "inner_bonds.hpp"

namespace molgen {

// The cycles of stubs at a cycle of atoms. Their length is a multiple of the layer's.
struct StubKind {
    int order, multiple;
};
inline constexpr std::array<StubKind, 11> kStubKinds{
    {{1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {2, 1}, {2, 2}, {2, 3}, {3, 1}, {3, 2}}};

// A byte for each kind.
using StubTally = Wide;
constexpr int stubs_of_kind(StubTally tally, int kind) { return tally >> 8 * kind & 255; }

class Layer {
  public:
    // Gets a sub-formula, the cycles of its stubs, and a function
    // that computes the coefficient of the two.
    using Visit = std::function<void(int, StubTally, const std::function<Poly()>&)>;

    // `stub_kinds` is the set of those that some other layer could answer.
    Layer(const Scope& scope, const PrimeField& field, int length, Mask stub_kinds,
          const Poll& poll);

    void for_each_term(const Visit& visit);

  private:
    // Some cycles whose inner bonds are still to be chosen. Keys add up when cycles are put
    // together, so that adding one cycle to a sorted list keeps it sorted.
    struct Term {
        static constexpr int kMonomialShift = 8 * kStubKinds.size();

        Wide outer;  // the monomial, and below it the stubs
        Tally valences;
        Residue weight;
        int outgoing;  // the valences that the stubs take

        auto key() const { return std::pair(outer, valences); }
        int monomial() const { return outer >> kMonomialShift; }
        StubTally stubs() const { return outer & ((Wide{1} << kMonomialShift) - 1); }
    };
    using Terms = std::vector<Term>;

    void add_ligands(Terms& cycles, int vertex_type, int from, int monomial, int valence) const;
    void add_stubs(Terms& cycles, int from, Term cycle, int valence) const;
    Terms with_one_more(const Terms& terms, const Terms& cycles, int count) const;
    void expand(std::size_t depth, const Terms& terms, const Visit& visit);
    Poly coefficient(std::span<const Term> terms);

    const Scope& scope_;
    const PrimeField& field_;
    const int length_;
    const Mask stub_kinds_;
    const Poll& poll_;
    std::vector<Terms> cycles_;  // for each vertex type, all forms of a single cycle
    InnerBonds inner_;
};

}  // namespace molgen
