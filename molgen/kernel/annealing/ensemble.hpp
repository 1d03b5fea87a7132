// The best distinct structures that a run has met.
#pragma once

#include <cmath>
#include <map>
#include <set>

#include "../base/graph.hpp"
#include "../symmetry/graph_labeller.hpp"

namespace molgen {

class Ensemble {
    using Form = GraphLabeller::Form;

  public:
    struct Member {
        double value;
        Graph graph;
        std::set<Form>::iterator form;
    };

    explicit Ensemble(std::size_t capacity) : capacity_(capacity) {}

    // Of equally good structures, the earlier stay.
    void offer(const Graph& graph, double value, double cost) {
        const bool is_full = members_.size() == capacity_;
        if (std::isinf(cost) || (is_full && cost >= members_.rbegin()->first)) return;
        const auto [form, fresh] = forms_.insert(form_of(graph));
        if (!fresh) return;
        members_.emplace(cost, Member{value, graph, form});
        if (!is_full) return;
        forms_.erase(members_.rbegin()->second.form);
        members_.erase(std::prev(members_.end()));
    }

    // By cost.
    const std::multimap<double, Member>& members() const { return members_; }

  private:
    Form form_of(const Graph& graph) {
        if (graph.size() > kMaxVertices) return fingerprint(graph);
        labeller_.start(graph.size());
        for (int a = 0; a < graph.size(); ++a) {
            labeller_.colours[a] = graph.atoms[a].kind;
            for (const auto [b, order] : graph.atoms[a].links()) {
                if (b < a) labeller_.add_edge(b, a, order);
            }
        }
        labeller_.refine();
        Form form;
        labeller_.find_form(form);
        return form;
    }

    // Colour refinement, which tells all trees apart, and all other graphs but very regular ones.
    // Two that it confuses cost the ensemble a member, and never give it one twice.
    static Form fingerprint(const Graph& graph) {
        Form colours, next;
        for (const auto& atom : graph.atoms) colours.push_back(atom.kind);
        for (int round = 0; round < graph.size() / 2; ++round, colours.swap(next)) {
            next.clear();
            for (const auto& atom : graph.atoms) {
                next.push_back(colours[next.size()]);
                for (const auto [b, order] : atom.links())
                    next.back() += scramble(4 * colours[b] + order);
            }
        }
        std::ranges::sort(colours);
        return colours;
    }

    const std::size_t capacity_;
    std::multimap<double, Member> members_;
    std::set<Form> forms_;
    GraphLabeller labeller_;
};

}  // namespace molgen
