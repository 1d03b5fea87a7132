// The orbits of the configuration symmetry group (Nourse 1979): counted, and one from each.
//
// The group acts by signed permutations. Those that move no unit only flip sets of them, and form a
// linear space that is divided out, never listed. What remains of the allowed configurations gets
// coordinates, in which every other element is an affine map. The coordinates are chosen so that
// the configurations that agree with the given marks are the first. So an orbit is wanted exactly
// if its least member is among those.
#pragma once

#include <functional>
#include <utility>

#include "bridges.hpp"

namespace molgen::stereo {

using Count = unsigned __int128;

class Orbits {
  public:
    // Some units with their bits.
    struct Given {
        Mask units = 0, bits = 0;
        std::vector<Mask> groups;  // disjoint sets of those units, of which each may flip as one
    };

    // With a `mirror`, mirror images count as one. Throws std::length_error for a huge group.
    void prepare(int units, const Space& space, const std::vector<SignedPerm>& generators,
                 const Given& given, Mask mirror);
    // After prepare(): which marks to leave out of a cage that has some of these units, which are
    // centres only because they are bridgeheads. They need none if another bridgehead has one, and
    // the whole cage needs none if its mirror image gives the same isomer.
    void spare_marks(const Space& space, Mask held_by_bridges, Mask given);

    // By the lemma of Cauchy and Frobenius. Many marks on a very symmetric molecule need a listing.
    Count count(const std::function<void()>& poll);

    // Goes on to the next orbit, in an orderly way. False at the end.
    bool next(const std::function<void()>& poll);
    Mask configuration() const { return configuration_; }
    // Whether flipping these units gives the same isomer.
    bool is_same_with(Mask flips) const;
    // The units that some element flips in their own places.
    Mask flipped() const;
    // The units that need a mark in it. Flipping any of the others gives the same isomer.
    Mask stereogenic() {
        Mask marked = elements_ == 0 ? always_marked_ : find_stereogenic();
        for (Mask cage : cages_) marked &= has(marked, lowest(cage)) ? ~Mask{0} : ~cage;
        return marked & ~implied_;
    }

  private:
    // The images of the unit vectors, and last that of the origin.
    using Affine = std::span<const Mask>;
    struct Pivot {
        Mask vector, coordinates;
    };

    void close(const std::vector<SignedPerm>& generators);
    void choose_coordinates(const Space& space, const Given& given);
    void note_step(Mask block);
    Pivot reduce(Mask vector) const;
    void add_map(const SignedPerm& element, Mask then_flip);
    Affine map(int i) const { return std::span(maps_).subspan(i * (size_ + 1), size_ + 1); }
    int maps() const { return maps_.size() / (size_ + 1); }
    int losing_bit(Mask x) const;
    Count count_fixed(int element, Mask landing) const;
    Mask find_stereogenic();

    int units_ = 0;
    Mask origin_ = 0;
    std::vector<Pivot> pivots_;
    std::vector<Mask> axes_;   // the units that each coordinate flips
    int size_ = 0, free_ = 0;  // the coordinates: all, and those that the given marks leave
    std::vector<SignedPerm> group_;
    std::vector<Mask> maps_;  // of all elements but the identity, and then of the reflections
    int elements_ = 0;        // the former
    Mask always_marked_ = 0, loose_ = 0;
    Mask implied_ = 0;
    std::vector<Mask> cages_;              // each is marked, or not, as its lowest unit is
    std::array<Mask, kMostUnits> step_{};  // in coordinates, for the loose units
    std::vector<Mask> images_;

    bool empty_ = false, started_ = false;
    Mask x_ = 0, configuration_ = 0;
};

}  // namespace molgen::stereo
