// The Metropolis loop that all annealers share.
#pragma once

#include <functional>
#include <span>

#include "../indices/goal.hpp"
#include "ensemble.hpp"
#include "moves.hpp"

namespace molgen {

// So many steps at one temperature.
struct Plateau {
    double temperature;
    std::int64_t steps;
};

// Of the costs of the structures that the walk stood on during a plateau.
struct Moments {
    double mean, mean_square, variance, entropy;
};

struct Annealing {
    Moves& moves;
    const Goal& goal;
    std::function<bool(const Graph&)> allows;
    std::function<double(const Graph&)> value;
    std::function<void()> poll;  // called many times a second; it may throw

    std::vector<Moments> run(Graph start, std::span<const Plateau> schedule, Random& random,
                             Ensemble& ensemble) const;
};

}  // namespace molgen
