// Holds candidates to the user's constraints.
#pragma once

#include <functional>
#include <map>

#include "../constraints/graph_checker.hpp"

namespace molgen::spectra {

// Rules are compiled for one exact formula, and the groups of higher valence make many of those.
// So each is asked for when a candidate first has it.
struct Rulebooks {
    std::vector<Kind> kinds;
    std::vector<int> kind_for;  // by the kinds of the problem
    // For each constraint, the searches that together make its structures. One must accept.
    std::vector<std::vector<std::pair<Composition, std::vector<Rule>>>> constraints;
};

struct UserConstraints {
    std::function<Rulebooks(const std::vector<int>& counts_by_kind)> rulebooks;  // may be empty
    std::function<bool(const Graph&)> last_check;  // slow, and may be empty
};

class Judge {
  public:
    Judge(const UserConstraints& constraints, int kinds)
        : constraints_(constraints), counts_(kinds) {}

    // The number of constraints that the kernel's rules find broken.
    int violations(const Graph& graph) {
        if (!constraints_.rulebooks) return 0;
        std::ranges::fill(counts_, 0);
        for (const Graph::Atom& atom : graph.atoms) ++counts_[atom.kind];
        const Checkers& checkers = checkers_for(counts_);
        renamed_ = graph;
        for (Graph::Atom& atom : renamed_.atoms) atom.kind = checkers.kind_for.at(atom.kind);
        return std::ranges::count_if(checkers.constraints, [&](auto& alternatives) {
            return std::ranges::none_of(alternatives,
                                        [&](auto& checker) { return checker->accepts(renamed_); });
        });
    }

    bool accepts(const Graph& graph) {
        return !violations(graph) && (!constraints_.last_check || constraints_.last_check(graph));
    }

  private:
    struct Checkers {
        std::vector<int> kind_for;
        std::vector<std::vector<std::unique_ptr<GraphChecker>>> constraints;
    };

    const Checkers& checkers_for(const std::vector<int>& counts) {
        if (const auto known = checkers_.find(counts); known != checkers_.end())
            return known->second;
        const Rulebooks books = constraints_.rulebooks(counts);
        Checkers made{books.kind_for, {}};
        for (const auto& alternatives : books.constraints) {
            auto& checkers = made.constraints.emplace_back();
            for (const auto& [composition, rules] : alternatives)
                checkers.push_back(std::make_unique<GraphChecker>(books.kinds, composition, rules));
        }
        return checkers_[counts] = std::move(made);
    }

    const UserConstraints& constraints_;
    std::vector<int> counts_;
    std::map<std::vector<int>, Checkers> checkers_;
    Graph renamed_;
};

}  // namespace molgen::spectra
