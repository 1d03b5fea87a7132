// In place of stages 1 to 3: the skeletons that contain a *seed*, grown from the seed itself.
//
// A large required fragment is in very few of all skeletons, so filtering them would be hopeless.
// This is canonical augmentation (McKay 1998) within the graphs that contain the seed. An edge is
// *removable* if some copy of the seed does without it. A graph's parent lacks one removable edge:
// on a cycle if there are more rings than the seed has, else to a leaf, else any. So leaves are
// added and the seed's pieces joined until the graph is whole, and then rings are closed. A graph
// is found once however many copies it has, and nothing is remembered.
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

class SeedSearch {
  public:
    using Visit = std::function<void(const Frame&, const Group&, ValenceCapacity)>;

    SeedSearch(const Recipe& recipe, const Effort& effort, WorkSharing& sharing, int most_listed,
               Visit visit)
        : recipe_(recipe),
          effort_(effort),
          sharing_(sharing),
          most_listed_(most_listed),
          visit_(std::move(visit)) {}

    void run();

  private:
    // The frame serves as a simple graph. Its first vertices and edges are the seed as given.
    struct Node {
        Frame graph;
        Group group;
        std::vector<Mask> pieces;  // the connected components
        ValenceCapacity capacity;

        int rings() const { return graph.edges - graph.vertices + pieces.size(); }
    };

    Node& node_at(int depth);
    void explore(int depth);
    void try_edge(int depth, int a, int b);
    bool is_canonical(Node& child);
    bool leads(const Node& child, const WideMask& needed);
    bool find_needed(const Node& child, WideMask& needed) const;
    const Perm& label(Node& node);

    const Recipe& recipe_;
    const Effort& effort_;
    WorkSharing& sharing_;
    int most_listed_;
    Visit visit_;
    std::vector<std::unique_ptr<Node>> nodes_;  // by number of edges added
    std::vector<int> rivals_;
    Labeller labeller_;
};

}  // namespace molgen
