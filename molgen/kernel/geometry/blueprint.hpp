// What a molecule's model should be like: standard lengths and angles, and what its stereo asks.
// Lengths are in ångströms, angles in radians, and energies in about kcal/mol.
#pragma once

#include "space.hpp"

namespace molgen::geometry {

struct Bond {
    int a, b;
    double length;
};

constexpr double kStraight = 3.04;  // a wider angle is taken to be straight

struct Angle {
    int a, apex, b;
    double size;
};

// Those about one axis are listed together.
struct Torsion {
    Four at;
    double twofold;    // the barrier: positive if it should be flat, negative if at right angles
    double threefold;  // the barrier between staggered forms
    bool rigid;        // whether it is about a double or an aromatic bond
    int side;          // 1 for cis, -1 for trans, or 0

    // The energy for this cosine, and its slope.
    std::array<double, 2> energy(double cosine) const;
    // How far it is from flat, or from right angles, with a sign.
    double twist(const Points& x) const;
};

// The signed volume of the four atoms must be positive.
struct Handedness {
    Four at;
    double least;  // to which it is restrained. With 0, it only guides the search
};

struct Blueprint {
    int size() const { return static_cast<int>(radii.size()); }

    int skeleton;  // the atoms before this are placed first. The others have one bond each
    std::vector<double> radii;
    std::vector<Bond> bonds;
    std::vector<Angle> angles;
    std::vector<Torsion> torsions;
    std::vector<Four> flat;  // an atom and its three neighbours
    std::vector<Handedness> hands;
};

// For each two atoms, the bonds between them, or 4 if there are more.
class Separations {
  public:
    explicit Separations(const Blueprint& plan);
    int operator()(int a, int b) const { return bonds_[a * around.size() + b]; }

    std::vector<std::vector<int>> around;

  private:
    std::vector<char> bonds_;
};

// The worst departures of a model from its blueprint.
struct Faults {
    double length = 0, angle = 0;
    double bend = 0;   // of an angle that should be straight
    double twist = 0;  // of a rigid bond; half the fold of one, if that is more
    double contact =
        1;  // the least distance of two atoms three or more bonds apart, over their radii
    bool keeps_stereo = true;
};

Faults faults_of(const Blueprint& plan, const Separations& apart, const Points& x);

}  // namespace molgen::geometry
