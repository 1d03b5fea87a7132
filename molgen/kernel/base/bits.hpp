// Sets of vertices and of edges, held as bits.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace molgen {

inline constexpr int kMaxVertices = 64;
inline constexpr int kMaxValence = 6;
inline constexpr int kMaxEdges = kMaxVertices * kMaxValence / 2;
inline constexpr int kMaxLigands = kMaxVertices * (kMaxValence - 2) + 2;

// Any set of vertices, or a set of edges where a structure has at most 64.
using Mask = std::uint64_t;

// For treating a word as eight counters.
inline constexpr std::uint64_t kEveryByte = 0x0101010101010101;
inline constexpr std::uint64_t kGuardBits = 0x80 * kEveryByte;

constexpr Mask bit(int i) { return Mask{1} << i; }
constexpr Mask first_bits(int n) { return n < 64 ? bit(n) - 1 : ~Mask{0}; }
constexpr bool has(Mask set, int i) { return set >> i & 1; }
constexpr void flip(Mask& set, int i) { set ^= bit(i); }
constexpr void include_if(Mask& set, int i, bool yes) { set |= Mask{yes} << i; }
constexpr void drop_lowest(Mask& set) { set &= set - 1; }
// The set must not be empty.
constexpr int lowest(Mask set) { return __builtin_ctzll(set); }

constexpr int size_of(Mask set) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    // Baseline x86-64 has no such instruction, and std::popcount would be a library call.
    set -= set >> 1 & 0x5555555555555555;
    set = (set & 0x3333333333333333) + (set >> 2 & 0x3333333333333333);
    return ((set + (set >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
#else
    return std::popcount(set);
#endif
}

// Any set of edges. It offers what Mask offers, so that a loop can be compiled for both.
struct WideMask {
    std::array<Mask, 3> word;

    constexpr explicit operator bool() const { return word[0] | word[1] | word[2]; }
    constexpr bool operator==(const WideMask&) const = default;
    constexpr WideMask operator~() const { return {~word[0], ~word[1], ~word[2]}; }
    constexpr WideMask operator&(const WideMask& other) const {
        return {word[0] & other.word[0], word[1] & other.word[1], word[2] & other.word[2]};
    }
    constexpr WideMask operator|(const WideMask& other) const { return ~(~*this & ~other); }
    constexpr WideMask operator^(const WideMask& other) const {
        return {word[0] ^ other.word[0], word[1] ^ other.word[1], word[2] ^ other.word[2]};
    }
    constexpr WideMask& operator&=(const WideMask& other) { return *this = *this & other; }
};

constexpr bool has(const WideMask& set, int i) { return has(set.word[i >> 6], i & 63); }
constexpr void flip(WideMask& set, int i) { flip(set.word[i >> 6], i & 63); }
constexpr void include_if(WideMask& set, int i, bool yes) {
    include_if(set.word[i >> 6], i & 63, yes);
}
constexpr int lowest(const WideMask& set) {
    if (set.word[0]) return lowest(set.word[0]);
    return set.word[1] ? 64 + lowest(set.word[1]) : 128 + lowest(set.word[2]);
}
constexpr void drop_lowest(WideMask& set) { flip(set, lowest(set)); }
constexpr int size_of(const WideMask& set) {
    return size_of(set.word[0]) + size_of(set.word[1]) + size_of(set.word[2]);
}

// A WideMask as the kind of set that a loop was compiled for.
template <class Set>
constexpr Set as(const WideMask& set) {
    if constexpr (sizeof(Set) == sizeof(Mask)) {
        return set.word[0];
    } else {
        return set;
    }
}

// Everything or nothing, without a branch.
template <class Set>
constexpr Set all_if(bool yes) {
    return as<Set>({-Mask{yes}, -Mask{yes}, -Mask{yes}});
}

// The set {0, ..., n - 1}.
template <class Set>
constexpr Set first(int n) {
    return as<Set>(
        {first_bits(n), n > 64 ? first_bits(n - 64) : 0, n > 128 ? first_bits(n - 128) : 0});
}

// The members of a set in rising order: for (int v : members(set)).
template <class Set>
struct members {
    Set rest;

    constexpr explicit members(Set set) : rest(set) {}
    constexpr members begin() const { return *this; }
    constexpr std::nullptr_t end() const { return nullptr; }
    constexpr bool operator!=(std::nullptr_t) const { return static_cast<bool>(rest); }
    constexpr int operator*() const { return lowest(rest); }
    constexpr void operator++() { drop_lowest(rest); }
};

}  // namespace molgen
