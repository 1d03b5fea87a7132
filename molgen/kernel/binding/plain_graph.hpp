// Graphs as Python hands them over.
#pragma once

#include "../base/graph.hpp"
#include "parts.hpp"

namespace molgen {

// The kind of each atom, and the bonds.
using PlainGraph = std::pair<std::vector<int>, std::vector<std::tuple<int, int, int>>>;

inline Graph graph_of(const std::vector<Kind>& kinds, const PlainGraph& plain) {
    Graph graph;
    for (int kind : plain.first) graph.atoms.push_back({kind, kinds.at(kind).valence});
    for (const auto& [a, b, order] : plain.second) {
        const int least =
            std::min(graph.atoms.at(a).hydrogens -= order, graph.atoms.at(b).hydrogens -= order);
        if (a == b || order < 1 || order > 3 || least < 0 || graph.order(a, b))
            throw nb::value_error("a bond is malformed");
        graph.join(a, b, order);
    }
    Graph::Sweep sweep;
    if (graph.atoms.empty() || !graph.is_connected(sweep))
        throw nb::value_error("the graph is not one piece");
    return graph;
}

inline PlainGraph plain_of(const Graph& graph) {
    PlainGraph plain;
    for (int a = 0; a < graph.size(); ++a) {
        plain.first.push_back(graph.atoms[a].kind);
        for (const auto [b, order] : graph.atoms[a].links()) {
            if (b < a) plain.second.emplace_back(b, a, order);
        }
    }
    return plain;
}

}  // namespace molgen
