// Rough estimates of the work below a node of the search, in units of writing one isomer.
//
// They only decide where the search is cut into shares and work units. A poor one costs balance,
// never a structure. They use no more than the four operations, so that every machine cuts --part
// in the same places.
#pragma once

#include <vector>

#include "../base/recipe.hpp"

namespace molgen {

inline constexpr double kFrameEffort = 200;

// The ways to choose `count` of `points`; at least 1.
double subsets(int points, int count);
// The same where a point may be chosen again.
inline double multisets(int points, int count) { return subsets(points + count - 1, count); }

struct Effort {
    Effort() = default;
    explicit Effort(const Recipe& recipe);

    // Of hanging `count` vertices on so many sites, for a skeleton of so many rings.
    double forests(int rings, int sites, int count) const {
        return multisets(sites + count / 3, count) * skeleton[rings];
    }

    // Each entry covers that step and all that follows, and a last entry what follows them all.
    std::vector<double> atom_step, ligand_step;
    // By number of rings: the effort for one skeleton, the same with all that more rings add, and
    // the effort of finding a frame and its descendants.
    std::vector<double> skeleton, lineage, frames;
};

}  // namespace molgen
