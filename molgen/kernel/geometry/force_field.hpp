// A simple force field whose ideals are those of a Blueprint, and its minimisation.
#pragma once

#include "blueprint.hpp"

namespace molgen::geometry {

class ForceField {
  public:
    // Of the first so many atoms.
    ForceField(const Blueprint& plan, const Separations& apart, int atoms);

    double energy(const Points& x, Points& gradient) const;

    // By limited-memory BFGS, until no force is greater than `force` or the search makes no
    // headway. Atoms before `first` stay. Returns the energy.
    double minimise(Points& x, int first, double force) const;

  private:
    struct Bend {
        int a, apex, b;
        double cosine, stiffness;  // no stiffness stands for a straight angle
    };

    std::vector<Bond> bonds_, contacts_;
    std::vector<Bend> bends_;
    std::vector<Torsion> torsions_;
    std::vector<Four> flat_;
    std::vector<Handedness> hands_;
};

}  // namespace molgen::geometry
