// Takes a finished molecule through the gates of the constraints, as if the stages had built it.
#pragma once

#include "../base/graph.hpp"
#include "constraint_set.hpp"

namespace molgen {

class GraphLoader {
  public:
    explicit GraphLoader(ConstraintSet& constraints)
        : constraints_(constraints), draft_(constraints.draft) {
        draft_.is_given_whole = true;
    }

    // Puts the graph into the draft's structure. It must be connected and have the composition.
    void load(const Graph& graph) {
        load_skeleton(graph);
        load_the_rest(graph);
    }

    // Loads the graph, unless an early gate rejects it. If it passes kLoaded, returns finish().
    template <class Finish>
    bool pass(const Graph& graph, Finish finish) {
        load_skeleton(graph);
        const auto core = constraints_.pass(Stage::kCore);
        if (!core) return false;
        const auto skeleton = constraints_.pass(Stage::kSkeleton);
        if (!skeleton) return false;
        load_the_rest(graph);
        if (!draft_.limits.allow(draft_.s)) return false;
        const auto loaded = constraints_.pass(Stage::kLoaded);
        return loaded && finish();
    }

    int atom_of(int vertex) const { return atom_of_[vertex]; }

  private:
    void load_skeleton(const Graph& graph);
    void load_the_rest(const Graph& graph);

    ConstraintSet& constraints_;
    Draft& draft_;
    std::vector<int> vertex_of_, atom_of_;  // the former is -1 for a ligand
};

}  // namespace molgen
