#include "sampler.hpp"

#include <numeric>
#include <stdexcept>

namespace molgen {
namespace {

constexpr std::size_t kMostWords = 100'000'000, kMostStarts = 1'000'000,
                      kMostCachedSteps = 3'000'000;

// The ways to give so many orbits orders of 0 to 3 with a given sum.
constexpr auto kSpreads = [] {
    std::array<std::array<double, kMaxValence + 1>, kMaxVertices + 1> ways{{{1}}};
    for (int orbits = 1; orbits <= kMaxVertices; ++orbits) {
        for (int sum = 0; sum <= kMaxValence; ++sum) {
            for (int last = 0; last <= std::min(sum, 3); ++last)
                ways[orbits][sum] += ways[orbits - 1][sum - last];
        }
    }
    return ways;
}();

// Within a cycle, an order takes two valences. Only across an even one does it take one.
double ways_within(int length, int valences, int across) {
    const bool possible =
        across <= std::min(valences, length % 2 ? 0 : 3) && (valences - across) % 2 == 0;
    return possible ? kSpreads[(length - 1) / 2][(valences - across) / 2] : 0;
}

double ways_within(int length, int valences) {
    double ways = 0;
    for (int across = 0; across <= 3; ++across) ways += ways_within(length, valences, across);
    return ways;
}

// An index below `count`, with a probability in proportion to its weight.
template <class Weight>
int choose(Random& random, int count, double total, Weight weight) {
    double rest = random.fraction() * total;
    int chosen = 0;
    for (int i = 0; i < count && rest >= 0; ++i) {
        const double own = weight(i);
        if (own > 0) chosen = i;
        rest -= own;
    }
    return chosen;
}

// Calls put(orbit, order) for one of the ways that kSpreads counts.
template <class Put>
void spread(Random& random, int orbits, int sum, Put put) {
    for (; sum > 0; --orbits) {
        const int order = choose(random, std::min(sum, 3) + 1, kSpreads[orbits][sum],
                                 [&](int last) { return kSpreads[orbits - 1][sum - last]; });
        if (order) put(orbits - 1, order);
        sum -= order;
    }
}

// Keeps the classes in order: longest first, and of those the lowest valence.
void add_cycles(std::string& state, int length, int valence, int count) {
    if (valence == 0 || count == 0) return;
    std::size_t at = 0;
    while (at < state.size() && std::pair(-state[at], +state[at + 1]) < std::pair(-length, valence))
        at += 3;
    if (at == state.size() || state[at] != length || state[at + 1] != valence) {
        state.insert(at, {static_cast<char>(length), static_cast<char>(valence), 0});
    }
    if ((state[at + 2] += count) == 0) state.erase(at, 3);
}

}  // namespace

Sampler::Sampler(const std::vector<Kind>& kinds, const Composition& composition, const Poll& poll)
    : kinds_(kinds), composition_(composition), poll_(&poll), univalents_(composition.ligands) {
    const Recipe checked(kinds, composition);
    univalents_.push_back({-1, composition.hydrogens});
    fillings_[0] = {Filling(univalents_.size())};
    for (std::size_t type = 0; type < univalents_.size(); ++type) {
        if ((contents_ *= univalents_[type].count + 1) > 100'000) {
            throw std::length_error(
                "the univalent atoms have more sub-formulas than the limit of 100,000");
        }
        for (int size = 1; size <= kMaxValence; ++size) {
            for (Filling filling : fillings_[size - 1]) {
                if (++filling[type] <= univalents_[type].count) fillings_[size].push_back(filling);
            }
        }
    }
    Node& empty = nodes_[{}];
    empty.counts.resize(contents_);
    empty.counts[0] = 1;
    Start start{};
    list_starts(0, composition.atoms[0].count, kMaxVertices, 1, start);
    poll_ = nullptr;
}

// Every cycle type, with the share of all permutations that have it as its `weight`.
void Sampler::list_starts(std::size_t type, int atoms, int longest, double weight, Start& start) {
    if (atoms == 0 && type + 1 < composition_.atoms.size()) {
        return list_starts(type + 1, composition_.atoms[type + 1].count, kMaxVertices, weight,
                           start);
    }
    if (atoms == 0) {
        State state;
        for (const auto& [length, kind] : start.cycles)
            add_cycles(state, length, kinds_[kind].valence, 1);
        const double share = weight * node_for(state).counts.back();
        if (share > 0) starts_.push_back({multigraphs() + share, start.cycles});
        if (starts_.size() > kMostStarts)
            throw std::length_error("the tables would be past their limit");
        return;
    }
    for (int length = std::min(atoms, longest); length >= 1; --length) {
        start.cycles.emplace_back(length, composition_.atoms[type].kind);
        const int alike = std::ranges::count(start.cycles, start.cycles.back());
        list_starts(type, atoms - length, length, weight / length / alike, start);
        start.cycles.pop_back();
    }
}

// Between cycles of lengths a and b lie g = gcd(a, b) orbits. An order on one of them takes b / g
// valences in the first cycle and a / g in the second.
template <class Visit>
void Sampler::for_each_step(const State& state, Visit visit) const {
    // A state is a list of triples: length, free valence, and the number of such cycles. A step
    // takes one cycle of the first triple away, and chooses all its bonds.
    const int length = state[0];
    State others = state;
    add_cycles(others, length, state[1], -1);
    Step step{others, {}, 0, 0, 0};
    // Chooses how many cycles of the triple `at` get so many `orders` of bonds. Of that triple,
    // `untouched` cycles have none yet, and the removed cycle has `spare` valences left.
    const auto pick = [&](auto& self, std::size_t at, int orders, int untouched, int spare,
                          double ways) -> void {
        if (at == others.size() || spare == 0) {
            // What is spare goes to bonds within the cycle, or is left for univalent atoms.
            for (step.inner = 0; step.inner <= spare; ++step.inner) {
                step.left = spare - step.inner;
                if ((step.ways = ways * ways_within(length, step.inner)) > 0) visit(step);
            }
            return;
        }
        const std::uint8_t other = others[at], valence = others[at + 1];
        const int orbits = std::gcd(length, other);
        const int ours = orders * other / orbits, theirs = orders * length / orbits;
        if (ours > spare || theirs > valence || untouched == 0) {
            return self(self, at + 3, 1, at + 3 < others.size() ? others[at + 5] : 0, spare, ways);
        }
        // No cycle gets just so many orders; or one does, or two, and so on.
        self(self, at, orders + 1, untouched, spare, ways);
        if (kSpreads[orbits][orders] == 0) return;
        const State before = step.rest;
        step.picks.push_back({other, valence, 0, static_cast<std::uint8_t>(orders)});
        for (int count = 1; count <= untouched && count * ours <= spare; ++count) {
            ways *= kSpreads[orbits][orders] * (untouched - count + 1) / count;
            step.picks.back().count = count;
            add_cycles(step.rest, other, valence, -1);
            add_cycles(step.rest, other, valence - theirs, 1);
            self(self, at, orders + 1, untouched - count, spare - count * ours, ways);
        }
        step.picks.pop_back();
        step.rest = before;
    };
    pick(pick, 0, 1, others.empty() ? 0 : others[2], state[1], 1);
}

// What is still to be placed once each atom of a cycle has the filling; -1 if there is too little.
int Sampler::shifted(int index, const Filling& filling, int length) const {
    int result = index;
    for (std::size_t type = 0, stride = 1; type < filling.size();
         stride *= univalents_[type++].count + 1) {
        const int used = length * filling[type];
        if (used > static_cast<int>(index / stride % (univalents_[type].count + 1))) return -1;
        result -= used * stride;
    }
    return result;
}

Sampler::Node& Sampler::node_for(const State& state) {
    if (const auto found = nodes_.find(state); found != nodes_.end()) return found->second;
    if (nodes_.size() % 256 == 0 && poll_) (*poll_)();
    if (nodes_.size() * (contents_ + 20) > kMostWords)
        throw std::length_error("the tables would be past their limit");
    std::array<Counts, kMaxValence + 1> by_left;
    for_each_step(state, [&](const Step& step) {
        const Counts& rest = node_for(step.rest).counts;
        Counts& sum = by_left[step.left];
        sum.resize(contents_);
        for (int i = 0; i < contents_; ++i) sum[i] += step.ways * rest[i];
    });
    Counts counts(contents_);
    for (int left = 0; left <= kMaxValence; ++left) {
        for (const Filling& filling :
             by_left[left].empty() ? std::span<Filling>() : fillings_[left]) {
            for (int i = 0; i < contents_; ++i) {
                if (const int rest = shifted(i, filling, state[0]); rest >= 0)
                    counts[i] += by_left[left][rest];
            }
        }
    }
    return nodes_[state] = {std::move(counts), {}};
}

void Sampler::bond(Random& random, Graph& graph, const Cycle& one, const Cycle& other,
                   int orders) const {
    const int orbits = std::gcd(one.length, other.length);
    spread(random, orbits, orders, [&](int orbit, int order) {
        for (int i = 0; i < one.length / orbits * other.length; ++i)
            graph.join(one.first + i % one.length, other.first + (i + orbit) % other.length, order);
    });
}

void Sampler::bond_within(Random& random, Graph& graph, const Cycle& cycle, int valences) const {
    const auto [first, length, valence] = cycle;
    const int across = choose(random, 4, ways_within(length, valences), [&](int order) {
        return ways_within(cycle.length, valences, order);
    });
    for (int i = 0; across && i < length / 2; ++i)
        graph.join(first + i, first + i + length / 2, across);
    spread(random, (length - 1) / 2, (valences - across) / 2, [&](int orbit, int order) {
        for (int i = 0; i < cycle.length; ++i)
            graph.join(cycle.first + i, cycle.first + (i + orbit + 1) % cycle.length, order);
    });
}

// Dixon and Wilf: draws a permutation, and then a multigraph that it fixes. Returns false if that
// is not connected.
bool Sampler::draw(Random& random, Graph& graph) {
    if (cached_steps_ > kMostCachedSteps) {
        for (auto& entry : nodes_) entry.second.steps = {};
        cached_steps_ = 0;
    }
    // The cycles of the permutation, with a chance that follows the number of graphs it fixes.
    const auto start = std::ranges::upper_bound(starts_, random.fraction() * multigraphs(), {},
                                                &Start::cumulative);
    graph.clear();
    std::vector<Cycle> cycles;
    State state;
    for (const auto& [length, kind] : (start == starts_.end() ? starts_.back() : *start).cycles) {
        cycles.push_back({graph.size(), length, kinds_[kind].valence});
        graph.atoms.insert(graph.atoms.end(), length, {kind, 0});
        add_cycles(state, length, kinds_[kind].valence, 1);
    }
    const int vertices = graph.size();
    std::vector<Cycle*> partners;
    std::vector<std::pair<Cycle*, int>> chosen;
    int content = contents_ - 1;
    // One cycle after another gets all its bonds. `content` is the univalent atoms still to place.
    for (Node* node = &node_for(state); !state.empty();) {
        if (node->steps.empty()) {
            for_each_step(state, [&](const Step& step) {
                node->steps.emplace_back(step, &node_for(step.rest));
            });
            cached_steps_ += node->steps.size();
        }
        const int length = state[0];
        const auto completions = [&](const Node& rest, const Filling& filling) {
            const int left = shifted(content, filling, length);
            return left < 0 ? 0 : rest.counts[left];
        };
        const auto weight = [&](int i) {
            double sum = 0;
            for (const Filling& filling : fillings_[node->steps[i].first.left])
                sum += completions(*node->steps[i].second, filling);
            return sum;
        };
        // Each choice is weighted by the number of ways to finish after it.
        const int index = choose(random, node->steps.size(), node->counts[content],
                                 [&](int i) { return node->steps[i].first.ways * weight(i); });
        const Step& step = node->steps[index].first;
        Node* const rest = node->steps[index].second;
        const auto& fillings = fillings_[step.left];
        const Filling& filling =
            fillings[choose(random, fillings.size(), weight(index),
                            [&](int i) { return completions(*rest, fillings[i]); })];

        Cycle& removed = *std::ranges::find_if(
            cycles, [&](const Cycle& c) { return c.length == length && c.valence == state[1]; });
        // An atom that nothing is bound to is the commonest way to fall apart.
        if (step.left == kinds_[graph.atoms[removed.first].kind].valence && vertices > 1)
            return false;
        removed.valence = 0;
        // The step says how many partners of each sort there are. Which they are is uniform.
        chosen.clear();
        for (const Pick& pick : step.picks) {
            partners.clear();
            for (Cycle& cycle : cycles) {
                const bool is_taken =
                    std::ranges::count(chosen, &cycle, &std::pair<Cycle*, int>::first);
                if (cycle.length == pick.length && cycle.valence == pick.valence && !is_taken)
                    partners.push_back(&cycle);
            }
            for (int i = 0; i < pick.count; ++i) {
                std::swap(partners[i], partners[i + random.below(partners.size() - i)]);
                chosen.emplace_back(partners[i], pick.orders);
            }
        }
        for (const auto& [other, orders] : chosen) {
            bond(random, graph, removed, *other, orders);
            other->valence -= orders * length / std::gcd(length, other->length);
        }
        bond_within(random, graph, removed, step.inner);
        // Every atom of the cycle gets the same univalent atoms.
        for (std::size_t type = 0; type < filling.size(); ++type) {
            for (int i = 0; i < length * filling[type]; ++i) {
                const int atom = removed.first + i % length;
                if (univalents_[type].kind < 0) {
                    ++graph.atoms[atom].hydrogens;
                } else {
                    graph.atoms.push_back({univalents_[type].kind, 0});
                    graph.join(atom, graph.size() - 1, 1);
                }
            }
        }
        content = shifted(content, filling, length);
        state = step.rest;
        node = rest;
    }
    return graph.is_connected(sweep_);
}

}  // namespace molgen
