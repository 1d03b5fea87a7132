// The environments of a graph's atoms, sphere by sphere.
//
// They do not depend on the order of the atoms, nor on the Kekulé form. To that end a ring bond is
// described by its rings and not by its order, which the states of its atoms all but tell. Isotopes
// are ignored, and an atom of hydrogen counts among the hydrogens of its neighbour.
#pragma once

#include "ring_facts.hpp"

namespace molgen {

class Environments {
  public:
    struct Atom {
        bool is_heavy;
        std::uint8_t element, hydrogens, degree, raises;
        std::uint8_t chain_raises;  // those of its raises that lie outside rings
        // All of the above with the charge; that with its rings; and that with the bonds and
        // states of its neighbours.
        Hash state, label, sphere;
    };

    explicit Environments(const std::vector<Kind>& kinds);

    void describe(const Graph& graph);

    // Calls visit(neighbour, bond) for each heavy neighbour. A bond is its order in a chain, or
    // else kRingBond and more for the sizes of its rings.
    static constexpr int kRingBond = 4;
    template <class Visit>
    void each_neighbour(int a, Visit visit) const {
        const Graph::Atom& atom = graph_->atoms[a];
        const RingFacts::Atom& facts = rings.atoms[a];
        for (int i = 0; i < atom.degree; ++i) {
            const auto [b, order] = atom.link[i];
            if (has_hydrogen_atoms_ && !is_heavy(b)) continue;
            visit(b, facts.bond_ring[i] ? kRingBond * facts.bond_ring[i] + facts.bond_rings[i]
                                        : order);
        }
    }

    std::vector<Atom> atoms;
    RingFacts rings;
    bool has_new_rings = false;  // whether they may differ from those of the graph before

  private:
    bool is_heavy(int a) const { return types_[graph_->atoms[a].kind].element != 1; }

    struct Type {
        int element, charge;
    };

    const std::vector<Kind>& kinds_;
    std::vector<Type> types_;  // by kind
    bool has_hydrogen_atoms_ = false;
    const Graph* graph_ = nullptr;
};

}  // namespace molgen
