#include "graph_checker.hpp"

namespace molgen {

GraphChecker::GraphChecker(std::vector<Kind> kinds, const Composition& composition,
                           const std::vector<Rule>& rules)
    : kinds_(std::move(kinds)),
      recipe_(kinds_, composition),
      constraint_set_(s_, kinds_, recipe_, rules, false) {
    constraint_set_.draft.prepare();
}

bool GraphChecker::fits(const Graph& graph) const {
    std::vector<int> missing(kinds_.size());
    for (const auto [kind, count] : recipe_.amounts) missing[kind] += count;
    int hydrogens = recipe_.univalents - recipe_.ligands;
    for (const Graph::Atom& atom : graph.atoms)
        --missing.at(atom.kind), hydrogens -= atom.hydrogens;
    return hydrogens == 0 && std::ranges::count(missing, 0) == std::ssize(missing);
}

void GraphChecker::load_skeleton(const Graph& graph) {
    s_.clear(graph.bonds - recipe_.ligands);
    vertex_of_.assign(graph.size(), -1);
    atom_of_.clear();
    for (int a = 0; a < graph.size(); ++a) {
        const int kind = graph.atoms[a].kind;
        if (kinds_[kind].valence < 2 && (kind != recipe_.background || s_.vertices > 0)) continue;
        s_.kind[vertex_of_[a] = s_.add_vertex()] = recipe_.background;
        atom_of_.push_back(a);
        for (const auto& link : graph.atoms[a].links()) {
            if (link.atom < a && vertex_of_[link.atom] >= 0)
                s_.add_edge(vertex_of_[link.atom], vertex_of_[a]);
        }
    }
}

void GraphChecker::load_the_rest(const Graph& graph) {
    for (int e = 0; e < s_.edges; ++e)
        s_.change_order(e, graph.order(atom_of_[s_.ends[e].a], atom_of_[s_.ends[e].b]) - 1);
    int placed = 0;
    for (const auto& step : recipe_.ligand_steps) {
        for (int a = 0; a < graph.size(); ++a) {
            if (vertex_of_[a] >= 0 || graph.atoms[a].kind != step.kind) continue;
            const int v = vertex_of_[graph.atoms[a].link[0].atom];
            ++s_.load[v];
            s_.ligand[placed++] = {static_cast<std::uint8_t>(v),
                                   static_cast<std::uint8_t>(step.kind)};
        }
    }
    for (int v = 0; v < s_.vertices; ++v) s_.kind[v] = graph.atoms[atom_of_[v]].kind;
}

bool GraphChecker::accepts(const Graph& graph) {
    if (graph.rings() < recipe_.least_rings || graph.rings() > recipe_.most_rings) return false;
    load_skeleton(graph);
    const auto core = constraint_set_.pass(Stage::kCore);
    if (!core || !constraint_set_.busy()) return static_cast<bool>(core);
    const auto skeleton = constraint_set_.pass(Stage::kSkeleton);
    if (!skeleton) return false;
    load_the_rest(graph);
    if (!constraint_set_.draft.limits.allow(s_)) return false;
    const auto loaded = constraint_set_.pass(Stage::kLoaded);
    return loaded && constraint_set_.pass(Stage::kComplete);
}

std::vector<Graph> GraphChecker::kekule_forms(const Graph& graph) {
    load_skeleton(graph);
    load_the_rest(graph);
    constraint_set_.draft.enter(Stage::kComplete, Stage::kCore);
    std::vector<Graph> graphs;
    const auto& forms = forms_.of(s_, constraint_set_.draft.rings().core());
    for (std::size_t i = 0; i < forms.size(); ++i) {
        for (int e : members(forms[i] ^ forms[i ? i - 1 : 0])) s_.order[e] = 3 - s_.order[e];
        graphs.emplace_back().assign(s_, recipe_, kinds_);
    }
    return graphs;
}

}  // namespace molgen
