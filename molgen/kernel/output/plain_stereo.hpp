// The stereo units of a structure of the stages, in the usual case that no symmetry matters.
//
// The stages know the skeleton's group, so no labelling is needed. A symmetry that flips just one
// unit, as the swap of two methyl groups does, only strikes that unit out. Any other that touches
// a unit leaves the structure to stereo/isomers.hpp, with which this must agree.
#pragma once

#include "../stereo/ring_system.hpp"
#include "../symmetry/group.hpp"

namespace molgen {

class PlainStereo {
  public:
    PlainStereo(const Structure& structure, const std::vector<Kind>& kinds);

    // The search has a new skeleton; with a null group, find() finds nothing.
    void note_skeleton(const Group* group) { group_ = group, has_skeleton_ = false; }
    // It has new bond orders or ligands.
    void note_loads() { has_loads_ = false; }

    enum class Found {
        kNothing,
        kSymmetry,  // the rings and the automorphisms are known, but not the units
        kUnits,
    };
    Found find(const Recipe& recipe);

    // They generate the structure's group.
    const std::vector<const Perm*>& automorphisms() const { return automorphisms_; }

    // With kUnits. The atoms of the units include those within cumulenes.
    Mask atoms() const { return atoms_; }
    bool is_chiral() const;
    int free_bits(bool formal) {
        return int(chains_.size()) + (formal ? size_of(centres_) : rings.free_among(centres_));
    }

    stereo::RingSystem rings;

  private:
    enum Role { kCentre, kBridgehead, kEnd, kCumuleneEnd, kMiddle, kRoles };
    // Some double bonds in a row.
    struct Chain {
        int first, last;
        Mask atoms;
    };
    struct Symmetry {
        const Perm* perm;
        Mask moved;
    };

    void read_loads(const Recipe& recipe);
    bool plays(int v, Role role) const { return has(roles_[s_.kind[v]][cells_[v]], role); }
    void add_chain(int v);
    bool strike_out(Mask moved);

    const Structure& s_;
    std::vector<std::array<std::uint8_t, 64>> roles_;  // by kind and cell
    const Group* group_ = nullptr;
    bool has_skeleton_ = false, has_loads_ = false;

    std::array<std::uint8_t, kMaxVertices> degrees_, cells_;
    std::array<Mask, kMaxVertices> doubled_;  // the neighbours by double bonds
    Mask candidates_ = 0, once_doubled_ = 0;  // neither has two like ligands
    std::vector<Symmetry> symmetries_;        // of all but the kinds of the vertices

    Mask centres_ = 0, atoms_ = 0;
    std::vector<Chain> chains_;
    std::vector<const Perm*> automorphisms_;
    std::vector<Mask> pending_;
};

}  // namespace molgen
