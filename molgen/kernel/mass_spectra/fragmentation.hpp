// Virtual fragmentation: the ions that electron ionisation makes of a structure, by textbook rules.
//
// As in MOLGEN-MS, one bond is broken, or two. Each ion also gets a weight: the logarithm of that
// is the stability of the cation, and of the radical that leaves. The values are judgements
// that follow the usual order of those stabilities, and are not fitted.
#pragma once

#include <vector>

#include "../base/atom_set.hpp"
#include "../shifts/functional_groups.hpp"

namespace molgen::spectra {

struct Fragment {
    AtomSet atoms;
    int hydrogen_shift;  // beyond the hydrogens that those atoms have in the molecule
    float weight;
};

class Fragmenter {
  public:
    // Valid until the next call. An ion may come several times.
    const std::vector<Fragment>& fragments_of(const Graph& graph, const Environments& environments);

  private:
    // A bond of a spanning tree with the atoms on the side of `inner`, or one that closes a ring.
    struct Cut {
        int inner, outer, order;
        AtomSet side;
        Hash rings;  // 0 outside rings; equal for two bonds that together cut a piece off
    };
    struct Subtree {
        AtomSet atoms;
        Hash rings;
    };

    Subtree find_cuts(int atom, int parent);
    int element(int a) const { return environments_->atoms[a].element; }
    bool is_saturated_carbon(int a) const { return groups_.of[a] == kAlkyl; }
    float donor_strength(int a) const;
    float cation(int a, int partner) const;
    float radical(int a, int partner) const;
    void add(AtomSet atoms, int hydrogen_shift, float weight);

    void add_molecular_ion();
    void break_chain_bond(int a, int b, AtomSet side);
    void rearrange(int a, int b, AtomSet side);
    void break_further(int a, AtomSet side, float weight);
    void break_ring_bonds(const Cut& one, const Cut& other);

    const Graph* graph_ = nullptr;
    const Environments* environments_ = nullptr;
    FunctionalGroups groups_;
    AtomSet all_, entered_, protonated_, heteroatoms_;
    Neighbours near_;
    std::vector<Cut> cuts_;
    std::vector<Fragment> fragments_;
};

}  // namespace molgen::spectra
