// The canonical form and the automorphisms of any graph with coloured vertices and typed edges.
#pragma once

#include <vector>

#include "labeller.hpp"

namespace molgen {

class GraphLabeller {
  public:
    // Equal for two graphs with the same colours exactly if they are isomorphic.
    using Form = std::vector<std::uint32_t>;

    // By vertex. They outlast start(), so that several sets of edges can be tried on them.
    Labeller::Invariant colours{};

    void start(int vertices) {
        frame_.vertices = vertices;
        frame_.bundles = 0;
    }

    // The type is from 1 to 255.
    void add_edge(int a, int b, int type) {
        frame_.bundle[frame_.bundles++] = {static_cast<std::uint8_t>(std::min(a, b)),
                                           static_cast<std::uint8_t>(std::max(a, b)),
                                           static_cast<std::uint8_t>(type)};
    }

    // Once all edges are added. Vertices that can be alike get the same place.
    const Perm& refine() { return labeller_.refine(frame_, colours); }

    // After refine(), either of these.
    const Group& automorphisms() {
        label();
        return group_;
    }
    void find_form(Form& form) { labeller_.list_edges(label(), form); }

  private:
    const Perm& label() {
        group_.reset(frame_.vertices, kMostListed);
        return labeller_.label(group_);
    }

    Frame frame_;
    Labeller labeller_;
    Group group_;
};

}  // namespace molgen
