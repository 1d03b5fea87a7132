#include "goal.hpp"

#include <cmath>
#include <limits>

namespace molgen {

double Goal::cost(double value) const {
    if (std::isnan(value)) return std::numeric_limits<double>::infinity();
    return aim == Aim::kMinimize   ? value
           : aim == Aim::kMaximize ? -value
                                   : std::abs(value - target);
}

double Indices::value(const Graph& graph) {
    return (goal_.wiener ? goal_.wiener * wiener(graph) : 0) +
           (goal_.randic ? goal_.randic * randic(graph) : 0) +
           (goal_.group_log_p ? goal_.group_log_p * group_log_p(graph) : 0) +
           (likelihood_ ? goal_.likelihood * likelihood_->score(graph, *goal_.feature_weights) : 0);
}

int Indices::heavy_degree(const Graph& graph, int atom) const {
    return std::ranges::count_if(graph.atoms[atom].links(),
                                 [&](auto& link) { return is_heavy(graph, link.atom); });
}

// The sum of all distances. In a tree, each bond lies between all atoms beyond it and all others.
double Indices::wiener(const Graph& graph) {
    std::int64_t sum = 0;
    if (graph.rings() > 0) {
        for (int a = 0; a < graph.size(); ++a) {
            if (!is_heavy(graph, a)) continue;
            graph.sweep(a, sweep_);
            for (int b = 0; b < a; ++b) sum += is_heavy(graph, b) ? sweep_.distance[b] : 0;
        }
        return sum;
    }
    graph.sweep(0, sweep_);
    beyond_.resize(graph.size());
    for (int i = graph.size(); i-- > 0;) {
        const int a = sweep_.order[i];
        beyond_[a] = is_heavy(graph, a);
        for (const auto& link : graph.atoms[a].links())
            beyond_[a] += sweep_.distance[link.atom] > sweep_.distance[a] ? beyond_[link.atom] : 0;
    }
    for (int atoms : beyond_) sum += atoms * (beyond_[0] - atoms);
    return sum;
}

// The bonds are tallied by the product of their degrees first, so that their order cannot matter.
double Indices::randic(const Graph& graph) const {
    std::array<int, kMaxValence * kMaxValence + 1> bonds{};
    for (int a = 0; a < graph.size(); ++a) {
        const int degree = is_heavy(graph, a) ? heavy_degree(graph, a) : 0;
        for (const auto& link : graph.atoms[a].links()) {
            if (link.atom < a && is_heavy(graph, link.atom))
                ++bonds[degree * heavy_degree(graph, link.atom)];
        }
    }
    double sum = 0;
    for (int product = 1; product < std::ssize(bonds); ++product) {
        if (bonds[product]) sum += bonds[product] / std::sqrt(product);
    }
    return sum;
}

// Faulon 1996, Table 7, in thousandths. It covers saturated carbon and hydroxy groups. The table
// lacks the constant, which is fitted to the first rows of his Table 8.
double Indices::group_log_p(const Graph& graph) const {
    constexpr std::array kCarbon{0, 661, 415, 104, -107};      // by its neighbours
    constexpr std::array kHydroxy{0, -681, -681, -575, -415};  // by those of its carbon
    constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
    int sum = -700;
    for (int a = 0; a < graph.size(); ++a) {
        const Graph::Atom& atom = graph.atoms[a];
        const int degree = heavy_degree(graph, a), neighbours = atom.degree + atom.hydrogens;
        if (element(graph, a) == 1) continue;
        if (neighbours != kinds_[atom.kind].valence || degree == 0) return kUndefined;
        if (element(graph, a) == 6 && neighbours == 4) {
            sum += kCarbon[degree];
            continue;
        }
        const int carbon = std::ranges::find_if(atom.links(), [&](auto& link) {
                               return is_heavy(graph, link.atom);
                           })->atom;
        const bool is_hydroxy = element(graph, a) == 8 && neighbours == 2 && degree == 1;
        if (!is_hydroxy || element(graph, carbon) != 6 || heavy_degree(graph, carbon) > 4)
            return kUndefined;
        sum += kHydroxy[heavy_degree(graph, carbon)];
    }
    return sum / 1000.0;
}

}  // namespace molgen
