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

// Some of a structure's atoms, with their sums. Those are added and subtracted as one number.
struct Piece {
    AtomSet atoms;
    std::uint64_t sums = 0;

    static Piece of(int a, const Graph::Atom& atom, int mass) {
        const std::uint64_t hydrogens = atom.hydrogens, own = mass;
        return {AtomSet::of(a), hash_of(atom.kind + 1, 1) << 33 | own << 17 | 1 << 10 | hydrogens};
    }
    int hydrogens() const { return sums & 1023; }
    int size() const { return sums >> 10 & 127; }
    int mass() const { return (sums >> 17 & 65535) + hydrogens(); }  // nominal
    Hash heavy_formula() const { return sums >> 10; }

    bool holds(const Piece& other) const { return !(other.atoms - atoms); }
    // For a piece apart from this one, and for one within it.
    Piece operator+(const Piece& other) const { return {atoms | other.atoms, sums + other.sums}; }
    Piece operator-(const Piece& other) const { return {atoms - other.atoms, sums - other.sums}; }
};

struct Fragment {
    Piece piece;
    int hydrogen_shift;  // beyond the hydrogens that those atoms have in the molecule
    float weight;

    // Nominal; 0 if it would need more hydrogens than it has.
    int mass() const {
        return piece.hydrogens() + hydrogen_shift < 0 ? 0 : piece.mass() + hydrogen_shift;
    }
};

class Fragmenter {
  public:
    // Takes each kind's nominal mass.
    explicit Fragmenter(const std::vector<int>& masses) : masses_(masses) {}

    // Valid until the next call. An ion may come several times.
    const std::vector<Fragment>& fragments_of(const Graph& graph, const Environments& environments);

  private:
    // A bond of a spanning tree with the atoms on the side of `inner`, or one that closes a ring.
    struct Cut {
        int inner, outer, order;
        Piece side;
        Hash rings;      // 0 outside rings; equal for two bonds that together cut a piece off
        float ease = 0;  // in a ring: its factor of the weight
    };
    struct Subtree {
        Piece piece;
        Hash rings;
    };

    Subtree find_cuts(int atom, int parent);
    int element(int a) const { return environments_->atoms[a].element; }
    bool is_saturated_carbon(int a) const { return groups_.of[a] == kAlkyl; }
    float donor_strength(int a) const;
    float cation(int a, int partner) const;
    float radical(int a, int partner) const;
    float ease_in_ring(int a, int b) const;
    void add(const Piece& piece, int hydrogen_shift, float weight);

    void add_molecular_ion();
    void break_chain_bond(int a, int b, const Piece& side);
    void rearrange(int a, int b, const Piece& side);
    void break_further(int a, const Piece& side, float weight);
    void break_ring_bonds(const Cut& one, const Cut& other);

    const std::vector<int>& masses_;
    const Graph* graph_ = nullptr;
    const Environments* environments_ = nullptr;
    FunctionalGroups groups_;
    Piece all_;
    std::array<float, kMaxAtoms> donor_strengths_;
    AtomSet entered_, protonated_, heteroatoms_;
    Neighbours near_;
    std::vector<Cut> cuts_;
    std::vector<Fragment> fragments_;
};

}  // namespace molgen::spectra
