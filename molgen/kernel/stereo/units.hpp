// Stereo units, and how an automorphism acts on their configurations.
//
// Each unit has four *ports*, and a configuration is one bit for each unit. For a centre or an
// axis, 0 says that ports 1 to 3 run anticlockwise as seen from port 0. For a plane it says that
// ports 0 and 2 are on one side. In all three, an odd permutation of the ports flips the bit.
//
// Most candidates are no units, since two of their branches are alike. So branches without units
// are peeled off first, and known by a code from then on. Little is then left to have a symmetry.
#pragma once

#include <optional>

#include "bicycles.hpp"
#include "geometry.hpp"

namespace molgen::stereo {

inline constexpr int kMostUnits = 64;

struct Unit {
    enum class Shape { kCentre, kPlane, kAxis };  // planes have an odd number of double bonds

    Shape shape;
    std::array<int, 2> ends;   // a centre's atom twice, or the ends of the double bonds
    int middle;                // the centre's atom, or an axis's
    std::array<int, 4> ports;  // two at each end
    bool alive = true;
};

// Configuration x goes to the one in which unit image[i] has bit i of x, and then `flips` apply.
struct SignedPerm {
    std::array<std::uint8_t, kMostUnits> image{};
    Mask flips = 0;

    Mask moved(Mask x) const {
        Mask y = 0;
        for (int i : members(x)) y |= bit(image[i]);
        return y;
    }
    Mask operator()(Mask x) const { return moved(x) ^ flips; }
};

class Units {
  public:
    // Throws std::length_error if there are more than kMostUnits. If the atoms of the units are
    // `known`, no others are tried, and nothing is peeled.
    void find(const Graph& graph, std::optional<Mask> known = {});

    const std::vector<Unit>& all() const { return units_; }
    // The atoms that were not peeled off. Automorphisms keep their codes.
    const std::vector<int>& kept() const { return kept_; }
    bool is_kept(int atom) const { return atom >= 0 && !peeled_[atom]; }
    int code(int atom) const { return atom < 0 ? atom : codes_[atom]; }
    // The unit that an atom is the centre or an end of, or -1.
    int unit_at(int atom) const { return unit_at_[atom]; }
    // What a reflection flips.
    Mask mirror() const;
    // The centres that would invert, if they were not bridgeheads.
    Mask held_by_bridges() const;
    // The order of a bond as symmetry sees it. A unit's double bonds count even if delocalised.
    int order_for_symmetry(int atom, const Graph::Link& link) const;

    // `image` has the image of each kept atom.
    SignedPerm action_of(std::span<const int> image) const;

  private:
    // An atom's colour, its part in a unit, and its peeled branches.
    using Key = std::array<std::uint32_t, kMaxValence + 2>;

    void add_centre(int v);
    bool is_bridgehead(int v);
    void add_double_bonds(int v);
    bool is_end(int v, bool of_cumulene) const;
    bool is_in_small_ring(const Unit& unit, int first_step, int length) const;
    void peel();
    bool has_twin_ports(const Unit& unit) const;
    int encode(int v);

    const Graph* graph_ = nullptr;
    std::vector<Unit> units_;
    std::vector<int> unit_at_, codes_, kept_, degrees_, leaves_;
    std::vector<char> peeled_;
    std::vector<Key> keys_;  // by code
    BicycleFinder bicycles_;
};

}  // namespace molgen::stereo
