// Batches: the last few choices for a structure, all made at once.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <type_traits>

#include "bits.hpp"

namespace molgen {

// Two raises of bond orders: one edge, and each edge that may go with it. That may be itself.
struct RaisePairs {
    int edge;
    Mask seconds;
};

inline constexpr int kMostRaised = 8, kMostRaisable = 24;
inline constexpr int kMostRaiseSets = 4096;  // in one batch

// For each raise, an index into RaiseSets::edges. One that comes twice makes a triple bond.
using RaiseSet = std::array<std::uint8_t, kMostRaised>;

// Some ways to make the last two or more raises, on edges that are single bonds so far.
struct RaiseSets {
    int raises;
    std::span<const std::uint8_t> edges;
    std::span<RaiseSet> rows;
};

inline constexpr int kMostPlaced = 8;
inline constexpr int kMostPlacements = 2048;  // in one batch

// For each atom, an index into Sites::vertex.
using Placement = std::array<std::uint8_t, kMostPlaced>;

// The same the other way round, if there are few sites: for each, 0 or one more than its atom.
inline constexpr int kMostPictured = 16;
using Picture = std::array<std::uint8_t, kMostPictured>;

// Some rows of a table.
struct Placements {
    const Placement* rows;
    const Picture* pictures;     // if there are few enough sites
    std::span<const Mask> kept;  // a bit for each row

    int size() const {
        int total = 0;
        for (Mask word : kept) total += size_of(word);
        return total;
    }
};

// What a batch of placements refers to.
struct Sites {
    int atoms = 0;
    std::array<std::uint8_t, kMostPlaced> kind;
    int size = 0;
    std::array<std::uint8_t, kMaxVertices> vertex;
};

// Some ways to place the last atoms, by columns. Where none is placed, a vertex keeps its kind.
struct Typings {
    int layers, words, sites;
    Mask vertices;                               // the sites
    std::array<std::uint8_t, kMostPlaced> kind;  // of each layer
    const std::uint8_t* site_of;
    const Mask* columns;  // by layer and site: the rows that put that kind there

    // 64 rows: those in which a vertex, now of its `own` kind, is of one of these.
    Mask rows_with(int v, int own, Mask kinds, int word) const {
        Mask rows = all_if<Mask>(has(kinds, own));
        if (!has(vertices, v)) return rows;
        const Mask differing = kinds ^ rows;
        for (int layer = 0; layer < layers; ++layer)
            rows ^= columns[(layer * sites + site_of[v]) * words + word] &
                    all_if<Mask>(has(differing, kind[layer]));
        return rows;
    }
};

// Of 64 rows: those that are sure to be accepted, and those that may be.
struct Sifted {
    Mask sure, possible;
};

// Calls body(atoms) with a compile-time constant, so that a loop over the atoms is unrolled.
template <int kAtoms = 2, class Body>
[[gnu::always_inline]] inline auto with_constant(int atoms, Body body) {
    if constexpr (kAtoms < kMostPlaced) {
        if (atoms > kAtoms) return with_constant<kAtoms + 1>(atoms, body);
    }
    return body(std::integral_constant<int, kAtoms>{});
}

}  // namespace molgen
