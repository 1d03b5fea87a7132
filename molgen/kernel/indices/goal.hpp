// The built-in indices, and a goal that is a weighted sum of them. They see only heavy atoms.
#pragma once

#include <optional>

#include "likelihood.hpp"

namespace molgen {

struct Goal {
    enum class Aim { kMinimize, kMaximize, kTarget };

    double wiener = 0, randic = 0, group_log_p = 0;  // the weights
    Aim aim = Aim::kMinimize;
    double target = 0;
    double likelihood = 0;                                  // its weight
    std::shared_ptr<const FeatureWeights> feature_weights;  // for that

    bool is_greatest_likelihood() const {
        return aim == Aim::kMaximize && likelihood == 1 && !wiener && !randic && !group_log_p;
    }
    // Lower is better. What has no value costs infinitely much.
    double cost(double value) const;
};

class Indices {
  public:
    Indices(const std::vector<Kind>& kinds, const Goal& goal) : kinds_(kinds), goal_(goal) {
        if (goal.likelihood) likelihood_.emplace(kinds);
    }

    // NaN if an index does not apply. Isomorphic graphs get the very same number.
    double value(const Graph& graph);

  private:
    bool is_heavy(const Graph& graph, int atom) const { return element(graph, atom) != 1; }
    int element(const Graph& graph, int atom) const {
        return kinds_[graph.atoms[atom].kind].traits.element;
    }
    int heavy_degree(const Graph& graph, int atom) const;
    double wiener(const Graph& graph);
    double randic(const Graph& graph) const;
    double group_log_p(const Graph& graph) const;

    const std::vector<Kind>& kinds_;
    const Goal goal_;
    std::optional<Likelihood> likelihood_;
    Graph::Sweep sweep_;
    std::vector<int> beyond_;
};

}  // namespace molgen
