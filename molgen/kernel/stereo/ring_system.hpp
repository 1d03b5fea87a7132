// What stereo asks of a skeleton's rings. It is worked out when first needed, and kept for as long
// as the search keeps the core.
#pragma once

#include "bridges.hpp"

namespace molgen::stereo {

class RingSystem {
  public:
    // For a skeleton of at most 64 edges.
    void update(const Structure& s);

    Mask neighbours(int v) const { return neighbours_[v]; }
    // Whether the bond lies on a cycle of fewer atoms than this.
    bool is_in_ring_below(int a, int b, int size) const;

    const std::vector<Bicycle>& bicycles();
    // Those of these vertices that are bridgeheads of a small bicycle; and of a bridged one.
    Mask bridgeheads(Mask among) { return among & branching_ ? bicycles(), among & heads_ : 0; }
    Mask held(Mask among) { return among & branching_ ? bicycles(), among & bridged_heads_ : 0; }
    // How many of these centres may be chosen freely, once the bridgeheads are tied together.
    int free_among(Mask centres);

  private:
    std::array<Mask, kMaxVertices> neighbours_{}, in_core_{};
    Mask core_ = 0, branching_ = 0;
    bool has_bicycles_ = false;
    std::vector<Bicycle> bicycles_;
    Mask heads_ = 0, bridged_heads_ = 0;
    std::vector<std::pair<Mask, int>> known_blocks_;  // by the set of bridgeheads that are centres
    BicycleFinder finder_;
    Space space_;
};

}  // namespace molgen::stereo
