// Two bounds that tell, long before atoms are placed, whether they can be.
//
// A vertex's load is the sum of the orders of its bonds so far. Both bounds keep one counter for
// each level of load, a byte each in one word, so that they are passed by value and never undone.
#pragma once

#include <cstdint>

#include "bits.hpp"

namespace molgen {

// A one in each of the bytes 0 to level - 1.
constexpr std::uint64_t levels_below(int level) {
    return kEveryByte & ((std::uint64_t{1} << 8 * level) - 1);
}

// Against too many bonds. Byte d counts the atoms of valence d or more that no vertex of load d or
// more has claimed. By Hall's theorem the atoms fit the vertices exactly if no counter is negative.
// Every skeleton atom can carry two bonds, so claims at levels 1 and 2 may be left out.
class ValenceCapacity {
  public:
    constexpr void add_atoms(int valence, int count) {
        counters_ += count * levels_below(valence + 1);
    }

    constexpr bool fits() const { return (counters_ & kGuardBits) == kGuardBits; }

    // After a vertex of this load has gained a bond.
    constexpr ValenceCapacity raised(int load) const {
        return minus(std::uint64_t{0x100} << 8 * load);
    }

    // After a vertex has gone from one load to another, or has been given an atom of that valence.
    constexpr ValenceCapacity raised(int from, int to) const {
        return minus(levels_below(to + 1) - levels_below(from + 1));
    }

    using Claim = std::uint64_t;
    static constexpr Claim claim_at(int level, int count) { return Claim(count) << 8 * level; }

    constexpr ValenceCapacity minus(Claim claim) const {
        ValenceCapacity rest = *this;
        rest.counters_ -= claim;
        return rest;
    }
    constexpr ValenceCapacity plus(Claim claim) const { return minus(-claim); }

  private:
    std::uint64_t counters_ = kGuardBits;
};

// Against too few bonds. Byte d counts the finished vertices of load d or less, beyond the atoms
// of valence d or less. Each of those needs a hydrogen to get from level d to the next.
class HydrogenDemand {
  public:
    constexpr void add_atoms(int valence, int count) {
        counters_ -= count * (kEveryByte - levels_below(valence));
    }

    // Records that a vertex of this load gains no more bonds.
    constexpr void finish(int load, bool really = true) {
        counters_ += std::uint64_t{really} * kEveryByte << 8 * load;
    }

    // The least number of univalent atoms, hydrogens or ligands, on the finished vertices. The sum
    // is taken in one byte. Past 255 it comes out too low, which prunes less and loses nothing.
    constexpr int hydrogens() const {
        const std::uint64_t positive = counters_ & kGuardBits;
        return (counters_ & (positive - (positive >> 7))) * kEveryByte >> 56;
    }

  private:
    std::uint64_t counters_ = kGuardBits;
};

}  // namespace molgen
