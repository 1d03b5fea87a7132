#include "flat_layout.hpp"

#include <numbers>

#include "../base/random.hpp"

namespace molgen::stereo {
namespace {

constexpr int kRounds = 24;

double zigzag(int bonds) { return std::sqrt(0.75 * bonds * bonds + 0.25 * (bonds % 2)); }

bool is_straight(const Graph::Atom& atom) {
    return atom.degree == 2 && !atom.hydrogens && atom.link[0].order + atom.link[1].order == 4;
}

}  // namespace

void FlatLayout::prepare(const Graph& graph) {
    size_ = graph.size();
    distances_.resize(size_ * size_), ring_sizes_.assign(size_ * size_, 0);
    for (int a = 0; a < size_; ++a) {
        graph.sweep(a, sweep_);
        for (int b = 0; b < size_; ++b) distances_[a * size_ + b] = zigzag(sweep_.distance[b]);
    }
    for (const Graph::Atom& atom : graph.atoms) {
        for (const auto [a, _] : atom.links()) {
            for (const auto [b, __] : atom.links()) {
                double& distance = distances_[a * size_ + b];
                if (distance > 1.1)
                    distance = is_straight(atom) ? 2 : atom.degree > 3 ? 1.6 : distance;
            }
        }
    }
    for (int a = 0; a < size_ && graph.rings() > 0; ++a) {
        for (const Graph::Link& link : graph.atoms[a].links()) {
            if (a < link.atom) add_ring_through(graph, a, link.atom);
        }
    }
}

void FlatLayout::add_ring_through(const Graph& graph, int a, int b) {
    parents_.assign(size_, -1), queue_.assign(1, a);
    parents_[a] = a;
    for (std::size_t i = 0; i < queue_.size() && parents_[b] < 0; ++i) {
        for (const auto [next, _] : graph.atoms[queue_[i]].links()) {
            if (parents_[next] < 0 && (i > 0 || next != b))
                parents_[next] = queue_[i], queue_.push_back(next);
        }
    }
    if (parents_[b] < 0) return;
    for (queue_.assign(1, b); queue_.back() != a;) queue_.push_back(parents_[queue_.back()]);
    const int atoms = queue_.size();
    const double step = std::numbers::pi / atoms;
    for (int apart = 1; 2 * apart <= atoms; ++apart) {
        // Rounded, since the last digits of a sine differ between libraries.
        const double chord = std::round(1e6 * std::sin(apart * step) / std::sin(step)) / 1e6;
        for (int i = 0; i < atoms; ++i) {
            const int u = queue_[i], v = queue_[(i + apart) % atoms];
            int& known = ring_sizes_[u * size_ + v];
            if (known && known <= atoms) continue;
            ring_sizes_[v * size_ + u] = known = atoms;
            distances_[u * size_ + v] = distances_[v * size_ + u] = chord;
        }
    }
}

void FlatLayout::arrange(std::span<const Across> planes, int attempt, std::vector<Point>& points) {
    Random random(attempt);
    springs_.clear();
    double longest = 1;
    for (int a = 0; a < size_; ++a) {
        for (int b = 0; b < a; ++b) {
            const double length = distances_[a * size_ + b];
            springs_.push_back({a, b, length, 1 / (length * length * length)});
            longest = std::max(longest, length);
        }
    }
    for (const auto [a, b, bonds, is_trans] : planes) {
        if (a == b) continue;
        Spring& spring = springs_[std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b)];
        spring.length = std::sqrt((bonds + 1) * (bonds + 1) + 3 * is_trans),
        spring.weight = 0.5 + attempt / 4.0;
    }
    random.shuffle(std::span(springs_));
    points.resize(size_);
    for (Point& point : points) point = {random.fraction(), random.fraction()};
    for (double pace = longest * longest * longest; pace > 0.02; pace *= 1 - 6.0 / kRounds) {
        for (const auto [a, b, length, weight] : springs_) {
            const Point gap = points[a] - points[b];
            const Point shift =
                gap * (0.5 * std::min(weight * pace, 1.0) * (1 - length / (length_of(gap) + 1e-9)));
            points[a] -= shift, points[b] += shift;
        }
    }
}

}  // namespace molgen::stereo
