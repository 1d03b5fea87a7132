// Stage 1: every frame that fits a recipe, once, by canonical augmentation (McKay 1998).
//
// A frame's children have one ring more: an *ear* joins two of its sites, a site being a vertex
// or the middle of an edge. One ear from each orbit of the parent's group is tried. The child is
// kept only if the ear is, up to the child's own symmetry, the one edge that a canonical rule
// would take away again. So each frame has one parent, and none has to be remembered.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "../base/frame.hpp"
#include "../base/recipe.hpp"
#include "../symmetry/labeller.hpp"
#include "effort.hpp"
#include "work_sharing.hpp"

namespace molgen {

class FrameSearch {
  public:
    // Returns false if no descendant of the frame is wanted.
    using Visit = std::function<bool(const Frame&, const Group&, ValenceCapacity)>;

    FrameSearch(const Recipe& recipe, const Effort& effort, WorkSharing& sharing, int most_listed,
                Visit visit)
        : recipe_(recipe),
          effort_(effort),
          sharing_(sharing),
          most_listed_(most_listed),
          visit_(std::move(visit)) {}

    void run();

  private:
    enum class Ear {
        kLink,      // between two sites, or between two edges of one bundle
        kLoop,      // from a site to itself
        kLollipop,  // a new vertex with a loop, joined to a site
        kChord,     // between two points of one edge
    };

    // A frame on the current branch. Its sites are numbered vertices first, then bundles.
    struct Node {
        Frame frame;
        Group group;
        int spare;                        // the vertices that its least core leaves over
        std::vector<std::uint8_t> sites;  // those that have room for an ear
        std::vector<bool> tried;          // by pair of sites
    };

    Node& node_with(int rings);
    void expand(Node& parent, ValenceCapacity capacity);
    bool first_in_orbit(Node& parent, int s, int t);
    void try_ear(const Node& parent, Ear ear, int s, int t);
    void consider(Node& child, int ear);
    bool is_canonical(Node& child, int ear);

    const Recipe& recipe_;
    const Effort& effort_;
    WorkSharing& sharing_;
    int most_listed_;
    Visit visit_;
    std::vector<std::unique_ptr<Node>> nodes_;  // by number of rings
    std::vector<std::pair<int, int>> orbit_;
    std::vector<int> rivals_;
    Labeller labeller_;
};

}  // namespace molgen
