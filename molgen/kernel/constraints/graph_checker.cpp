#include "graph_checker.hpp"

namespace molgen {

GraphChecker::GraphChecker(std::vector<Kind> kinds, const Composition& composition,
                           const std::vector<Rule>& rules)
    : kinds_(std::move(kinds)),
      recipe_(kinds_, composition),
      constraint_set_(s_, kinds_, recipe_, rules, false, work_) {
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

bool GraphChecker::accepts(const Graph& graph) {
    if (graph.rings() < recipe_.least_rings || graph.rings() > recipe_.most_rings) return false;
    return loader_.pass(graph,
                        [&] { return static_cast<bool>(constraint_set_.pass(Stage::kComplete)); });
}

std::vector<Graph> GraphChecker::kekule_forms(const Graph& graph) {
    loader_.load(graph);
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
