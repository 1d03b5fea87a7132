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

// Whether the vertex's smallest ring is so large that an ether gives nothing to it.
bool is_only_in_macrocycles(std::span<const Cycle> rings, int v);

class AromaticityModel {
  public:
    // What the vertices give to their rings. Those in `loose` may give one more.
    struct Electrons {
        Mask one = 0, two = 0, loose = 0;

        void add(int v, int least, int most) {
            include_if(one, v, least == 1);
            include_if(two, v, least == 2);
            include_if(loose, v, most > least);
        }
    };

    // `hopeful` has all rings that may be aromatic, and `cell` is given for their vertices.
    Aromatic perceive(const Structure& s, const std::vector<Kind>& kinds,
                      const Rings::Relevant& rings, std::span<const Cycle> hopeful,
                      const std::array<std::uint8_t, kMaxVertices>& cell);

    // All that may be aromatic, if no vertex rules out these rings.
    Aromatic perceive(const Structure& s, std::span<const Cycle> rings, Electrons electrons);

  private:
    // Some rings together: the vertices in at least one, two and three; likewise the edges.
    struct System {
        std::array<Mask, 3> vertices{};
        std::array<WideMask, 2> edges{};
        int rings = 0;

        System with(const Cycle& ring) const;
    };

    void begin(Electrons electrons);
    void add_ring(const Cycle& ring);
    Aromatic finish(const Structure& s);
    void judge(const System& system);
    void judge_fused();
    void grow(const System& system, WideMask beside, WideMask barred);

    Electrons electrons_;
    std::vector<const Cycle*> candidates_;
    std::vector<WideMask> fused_with_;  // for each candidate, as indices
    WideMask wanted_{}, marked_{};      // the edges of all candidates, and the aromatic ones
};

}  // namespace molgen
