// The depth-first search of MOLGEO (Gordeeva, Katritzky, Shcherbukhin and Zefirov 1993).
//
// Each atom is put at its standard length and angle from one that is placed, so that only a torsion
// angle is free, and that is scanned on a grid. A place is refused if a distance misses its bounds
// by more than the tolerance, or a signed volume has the wrong sign.
//
// Departures from the paper: rings are closed before anything hangs on them, so that a dead end is
// met soon after its cause; and the places are tried in order of their strain.
#pragma once

#include <optional>

#include "../base/random.hpp"
#include "blueprint.hpp"

namespace molgen::geometry {

class TorsionSearch {
  public:
    TorsionSearch(const Blueprint& plan, const Separations& apart);

    // Places the skeleton, with ever wider tolerances, and in the end with none to meet. `noise` is
    // the energy by which the order of the places is shaken.
    void place_skeleton(Points& x, Random& random, double noise);
    // Gives each of the other atoms its best place.
    void place_hydrogens(Points& x, Random& random, double noise);

  private:
    struct Placing {
        int atom, parent;
        // What can be judged once the atom is placed.
        std::vector<const Torsion*> torsions;
        std::vector<Four> hands;
    };
    struct Trial {
        Points& x;
        Random& random;
        double noise, tolerance;
        int budget;
    };

    void set_bounds();
    void order_atoms();
    std::vector<int> ear_from(int parent, int first) const;
    bool descend(Trial& trial, int depth, int end) const;
    Points places(const Points& x, int depth) const;
    std::optional<double> strain(const Trial& trial, int depth) const;
    double angle(int a, int apex, int b) const;

    float& least(int a, int b) { return least_[a * plan_.size() + b]; }
    float& most(int a, int b) { return most_[a * plan_.size() + b]; }

    const Blueprint& plan_;
    const Separations& apart_;
    std::vector<float> least_, most_;  // bounds on the distances
    std::vector<std::vector<Angle>> angles_at_;
    std::vector<Placing> order_;
    std::vector<int> turn_;  // each atom's index in order_
};

}  // namespace molgen::geometry
