// Kekulé forms: what a structure becomes when single and double bonds swap round a cycle.
#pragma once

#include "aromaticity.hpp"
#include "structure_labeller.hpp"

namespace molgen {

// Throws std::length_error for the likes of a fullerene.
class KekuleForms {
  public:
    // The forms that swaps round cycles of 4n + 2 atoms reach, each as its set of double bonds.
    // The structure's own comes first. Valid until the next call.
    const std::vector<WideMask>& of(const Structure& s, Mask core);

    // Whether an aromatic SMILES could be read as a molecule that those swaps do not reach.
    bool is_ambiguous(const Structure& s, const Recipe& recipe, Mask core,
                      const Aromatic& aromatic);

  private:
    void find_cycles(const Structure& s, const WideMask& doubles, const WideMask& usable);

    std::vector<WideMask> forms_;
    std::vector<WideMask> cycles_;  // that alternate
    int steps_ = 0;                 // along alternating paths, for this structure
    StructureLabeller labeller_;
};

}  // namespace molgen
