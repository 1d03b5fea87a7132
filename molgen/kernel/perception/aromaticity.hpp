// Aromaticity as RDKit's default model has it, so that a pattern means here what it means there.
//
// Each ring atom gives 0, 1 or 2 electrons, or rules out its rings. A ring is aromatic with 4n + 2
// of them. So is the rim of up to six rings that are fused along single edges.
#pragma once

#include "../base/recipe.hpp"
#include "rings.hpp"

namespace molgen {

struct Aromatic {
    Mask atoms;
    WideMask bonds;  // never a triple bond
};

class AromaticityModel {
  public:
    // `hopeful` has all rings that may be aromatic, and `cell` is given for their vertices.
    Aromatic perceive(const Structure& s, const std::vector<Kind>& kinds,
                      const Rings::Relevant& rings, std::span<const Cycle> hopeful,
                      const std::array<std::uint8_t, kMaxVertices>& cell);

  private:
    // Some rings together: the vertices in at least one, two and three; likewise the edges.
    struct System {
        std::array<Mask, 3> vertices{};
        std::array<WideMask, 2> edges{};
        int rings = 0;

        System with(const Cycle& ring) const;
    };

    void judge(const System& system);
    void judge_fused();
    void grow(const System& system, WideMask beside, WideMask barred);

    Mask one_ = 0, two_ = 0;  // the vertices by their electrons
    std::vector<const Cycle*> candidates_;
    std::vector<WideMask> fused_with_;  // for each candidate, as indices
    WideMask marked_{};
};

}  // namespace molgen
