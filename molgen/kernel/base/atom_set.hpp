// A set of up to 128 atoms. It offers what Mask offers.
#pragma once

#include "bits.hpp"

namespace molgen::spectra {

inline constexpr int kMaxAtoms = 100;

struct AtomSet {
    Mask low = 0, high = 0;

    static constexpr AtomSet of(int a) {
        return {Mask{a < 64} << (a & 63), Mask{a >= 64} << (a & 63)};
    }
    static constexpr AtomSet first(int n) {
        return {first_bits(n), n > 64 ? first_bits(n - 64) : 0};
    }

    constexpr explicit operator bool() const { return low | high; }
    constexpr bool operator==(const AtomSet&) const = default;
    constexpr AtomSet operator&(AtomSet other) const {
        return {low & other.low, high & other.high};
    }
    constexpr AtomSet operator|(AtomSet other) const {
        return {low | other.low, high | other.high};
    }
    constexpr AtomSet operator-(AtomSet other) const {
        return {low & ~other.low, high & ~other.high};
    }
    constexpr AtomSet operator-(int a) const { return *this - of(a); }
    constexpr AtomSet operator|(int a) const { return *this | of(a); }
    constexpr void operator&=(AtomSet other) { *this = *this & other; }
    constexpr void operator|=(auto other) { *this = *this | other; }
    constexpr void operator-=(auto other) { *this = *this - other; }
};

using molgen::drop_lowest, molgen::has, molgen::lowest, molgen::size_of;

constexpr bool has(AtomSet set, int a) { return has(a < 64 ? set.low : set.high, a & 63); }
constexpr int lowest(AtomSet set) { return set.low ? lowest(set.low) : 64 + lowest(set.high); }
constexpr int size_of(AtomSet set) { return size_of(set.low) + (set.high ? size_of(set.high) : 0); }
constexpr void drop_lowest(AtomSet& set) {
    set.high &= set.high - !set.low;
    set.low &= set.low - 1;
}
constexpr bool has_several(AtomSet set) {
    drop_lowest(set);
    return static_cast<bool>(set);
}

// Each atom's neighbours.
using Neighbours = std::array<AtomSet, kMaxAtoms>;

inline AtomSet around(const Neighbours& near, AtomSet atoms) {
    AtomSet found;
    for (int a : members(atoms)) found |= near[a];
    return found;
}

// The connected piece that holds an atom.
inline AtomSet piece_of(const Neighbours& near, int atom) {
    AtomSet piece;
    for (AtomSet rim = AtomSet::of(atom); rim; rim = around(near, rim) - piece) piece |= rim;
    return piece;
}

}  // namespace molgen::spectra
