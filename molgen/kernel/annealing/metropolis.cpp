#include "metropolis.hpp"

#include <cmath>
#include <map>

namespace molgen {
namespace {

constexpr int kTriesForStep = 200;
// After so many steps in a row without any move, there is taken to be none.
constexpr int kMostIdleSteps = 500;

// Kvasnička and Pospíchal 1996, equations 5 to 8.
Moments moments_of(const std::map<double, std::int64_t>& visits) {
    double total = 0;
    for (const auto& entry : visits) total += entry.second;
    Moments moments{};
    for (const auto& [cost, count] : visits) moments.mean += cost * count / total;
    for (const auto& [cost, count] : visits) {
        const double share = count / total;
        moments.mean_square += share * cost * cost;
        moments.variance += share * (cost - moments.mean) * (cost - moments.mean);
        moments.entropy -= share * std::log(share);
    }
    return moments;
}

}  // namespace

std::vector<Moments> Annealing::run(Graph current, std::span<const Plateau> schedule,
                                    Random& random, Ensemble& ensemble) const {
    const auto assess = [&](const Graph& graph) {
        const double found = value(graph), cost = goal.cost(found);
        ensemble.offer(graph, found, cost);
        return cost;
    };
    Graph proposed;
    unsigned tries = 0;
    const auto find_move = [&] {
        for (int i = 0; i < kTriesForStep; ++i) {
            if (++tries % 256 == 0) poll();
            if (moves.propose(random, current, proposed) && allows(proposed)) return true;
        }
        return false;
    };

    double cost = assess(current);
    int idle = 0;
    std::vector<Moments> moments;
    for (const auto [temperature, steps] : schedule) {
        std::map<double, std::int64_t> visits;
        for (std::int64_t step = 0, stayed = 1; step < steps; ++step, ++stayed) {
            idle = idle < kMostIdleSteps && find_move() ? 0 : std::min(idle + 1, kMostIdleSteps);
            const double next = idle ? cost : assess(proposed);
            const bool moving =
                !idle &&
                (next <= cost || random.fraction() < std::exp((cost - next) / temperature));
            if ((moving && next != cost) || step + 1 == steps) {
                if (!std::isinf(cost)) visits[cost] += stayed;
                stayed = 0;
            }
            if (!moving) continue;
            moves.accept();
            std::swap(current, proposed);
            cost = next;
        }
        moments.push_back(moments_of(visits));
    }
    return moments;
}

}  // namespace molgen
