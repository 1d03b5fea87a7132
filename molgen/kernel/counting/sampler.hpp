// Uniform draws from the isomers of one formula, without listing them (Dixon and Wilf 1983).
//
// Take a permutation of like atoms together with a multigraph that it fixes, uniformly among all
// such pairs. By the lemma of Cauchy and Frobenius every isomorphism class is in equally many
// pairs, however symmetric it is. A draw that is not connected is thrown away.
//
// The fixed multigraphs are counted by removing one cycle at a time, longest first, with
// memoisation. A draw retraces those steps. The counts are doubles, so each choice has its
// probability to about 15 digits.
#pragma once

#include <string>
#include <unordered_map>

#include "../base/graph.hpp"
#include "../base/random.hpp"
#include "scope.hpp"

namespace molgen {

class Sampler {
  public:
    // There must be a vertex. Throws std::length_error if the tables grow too large.
    Sampler(const std::vector<Kind>& kinds, const Composition& composition, const Poll& poll);

    // The number of multigraphs with the formula, connected or not.
    double multigraphs() const { return starts_.empty() ? 0 : starts_.back().cumulative; }

    // False if the draw is not connected. multigraphs() must be positive.
    bool draw(Random& random, Graph& graph);

  private:
    // Three bytes for each class of cycles, in the order of removal: length, free valence, count.
    using State = std::string;
    // So many cycles of a class each get this sum of orders on their orbits with the removed one.
    struct Pick {
        std::uint8_t length, valence, count, orders;
    };
    struct Step {
        State rest;
        std::vector<Pick> picks;
        int inner;  // the valences that the cycle spends on itself
        int left;   // those for univalent atoms
        double ways;
    };
    // By the number of each univalent type still to be placed, in mixed radix.
    using Counts = std::vector<double>;
    struct Node {
        Counts counts;
        std::vector<std::pair<Step, Node*>> steps;  // only once a draw has come by
    };
    // A multiset of univalent atoms, as for each type how many.
    using Filling = std::vector<int>;
    struct Start {
        double cumulative;
        std::vector<std::pair<int, int>> cycles;  // the length and the kind of each
    };
    struct Cycle {
        int first, length, valence;
    };

    void list_starts(std::size_t type, int atoms, int longest, double weight, Start& start);
    Node& node_for(const State& state);
    template <class Visit>
    void for_each_step(const State& state, Visit visit) const;
    int shifted(int index, const Filling& filling, int length) const;
    void bond(Random& random, Graph& graph, const Cycle& one, const Cycle& other, int orders) const;
    void bond_within(Random& random, Graph& graph, const Cycle& cycle, int valences) const;

    const std::vector<Kind> kinds_;
    const Composition composition_;
    const Poll* poll_;                // only while the tables are made
    std::vector<Amount> univalents_;  // hydrogen has the kind -1
    int contents_ = 1;
    std::array<std::vector<Filling>, kMaxValence + 1> fillings_;  // by size
    std::unordered_map<State, Node> nodes_;
    std::size_t cached_steps_ = 0;
    std::vector<Start> starts_;
    Graph::Sweep sweep_;
};

}  // namespace molgen
