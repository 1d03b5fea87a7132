#include "graph_loader.hpp"

namespace molgen {

void GraphLoader::load_skeleton(const Graph& graph) {
    Structure& s = draft_.s;
    const Recipe& recipe = draft_.recipe;
    draft_.limits = {};
    s.clear(graph.bonds - recipe.ligands);
    vertex_of_.assign(graph.size(), -1);
    atom_of_.clear();
    for (int a = 0; a < graph.size(); ++a) {
        const int kind = graph.atoms[a].kind;
        if (draft_.kinds[kind].valence < 2 && (kind != recipe.background || s.vertices > 0))
            continue;
        s.kind[vertex_of_[a] = s.add_vertex()] = recipe.background;
        atom_of_.push_back(a);
        for (const auto& link : graph.atoms[a].links()) {
            if (link.atom < a && vertex_of_[link.atom] >= 0)
                s.add_edge(vertex_of_[link.atom], vertex_of_[a]);
        }
    }
}

void GraphLoader::load_the_rest(const Graph& graph) {
    Structure& s = draft_.s;
    const Recipe& recipe = draft_.recipe;
    for (int e = 0; e < s.edges; ++e)
        s.change_order(e, graph.order(atom_of_[s.ends[e].a], atom_of_[s.ends[e].b]) - 1);
    int placed = 0;
    for (const auto& step : recipe.ligand_steps) {
        for (int a = 0; a < graph.size(); ++a) {
            if (vertex_of_[a] >= 0 || graph.atoms[a].kind != step.kind) continue;
            const int v = vertex_of_[graph.atoms[a].link[0].atom];
            ++s.load[v];
            s.ligand[placed++] = {static_cast<std::uint8_t>(v),
                                  static_cast<std::uint8_t>(step.kind)};
        }
    }
    for (int v = 0; v < s.vertices; ++v) s.kind[v] = graph.atoms[atom_of_[v]].kind;
}

}  // namespace molgen
