// Puts one finished molecule before the constraints, as if the search had come to it.
#pragma once

#include "graph_loader.hpp"

namespace molgen {

class GraphChecker {
  public:
    GraphChecker(std::vector<Kind> kinds, const Composition& composition,
                 const std::vector<Rule>& rules);
    GraphChecker(const GraphChecker&) = delete;

    // For both, the graph must be connected and have the composition.
    bool accepts(const Graph& graph);
    // The graph itself, and all that swaps round cycles of 4n + 2 atoms make of it.
    std::vector<Graph> kekule_forms(const Graph& graph);

    // Whether a graph has the composition.
    bool fits(const Graph& graph) const;

  private:
    const std::vector<Kind> kinds_;
    const Recipe recipe_;
    Structure s_;
    std::uint64_t work_ = 0;
    ConstraintSet constraint_set_;
    GraphLoader loader_{constraint_set_};
    KekuleForms forms_;
};

}  // namespace molgen
