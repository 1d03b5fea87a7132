// The one structure that a walk builds up and takes down again.
//
// Its vertices are the atoms of valence 2 or more. Univalent atoms are not vertices: hydrogen is
// implicit, and the others are listed as ligands.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>

#include "bits.hpp"

namespace molgen {

struct Structure {
    struct Edge {
        std::uint8_t a, b;
    };
    struct Ligand {
        std::uint8_t vertex, kind;
    };

    int vertices = 0;
    // The finished skeleton has this many edges. They are numbered downwards as they arrive, so
    // that a pass in rising order starts at the leaves, where bond orders have least freedom.
    int edges = 0;
    int newest_edge = 0;

    std::array<std::uint8_t, kMaxVertices> load{};  // bond orders at a vertex, ligands included
    std::array<std::uint8_t, kMaxVertices> kind{};
    std::array<WideMask, kMaxVertices> incident{};
    std::array<Edge, kMaxEdges> ends{};
    std::array<std::uint8_t, kMaxEdges> order{};
    std::array<Ligand, kMaxLigands> ligand{};

    void clear(int edges_when_finished) {
        vertices = 0;
        edges = newest_edge = edges_when_finished;
    }

    int add_vertex() {
        assert(vertices < kMaxVertices);
        const int v = vertices++;
        load[v] = 0;
        incident[v] = {};
        return v;
    }

    int add_edge(int a, int b) {
        assert(newest_edge > 0 && a != b);
        const int e = --newest_edge;
        ends[e] = {static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b)};
        order[e] = 1;
        ++load[a];
        ++load[b];
        flip(incident[a], e);
        flip(incident[b], e);
        return e;
    }

    int add_leaf(int parent) {
        assert(vertices < kMaxVertices && newest_edge > 0);
        const int leaf = vertices++, e = --newest_edge;
        incident[leaf] = {};
        incident[leaf].word[e >> 6] = bit(e & 63);
        flip(incident[parent], e);
        ends[e] = {static_cast<std::uint8_t>(parent), static_cast<std::uint8_t>(leaf)};
        order[e] = load[leaf] = 1;
        ++load[parent];
        return leaf;
    }

    void undo_leaf() {
        const int e = newest_edge++;
        const int parent = ends[e].a;
        assert(ends[e].b == vertices - 1 && load[vertices - 1] == 1);
        --vertices;
        --load[parent];
        flip(incident[parent], e);
    }

    // A vertex as it is before some vertices are hung on it and on each other.
    struct Stem {
        int vertex, load;
        WideMask incident;
    };
    Stem stem(int v) const { return {v, load[v], incident[v]}; }

    void undo_twig(const Stem& stem, int added) {
        vertices -= added;
        newest_edge += added;
        load[stem.vertex] = stem.load;
        incident[stem.vertex] = stem.incident;
    }

    // Turns edge e = (a, b) into a new edge (a, x) and e = (x, b), and returns x.
    int subdivide(int e) {
        const int x = add_leaf(ends[e].a);
        move_first_end(e, x);
        return x;
    }

    void undo_subdivide(int e) {
        move_first_end(e, ends[newest_edge].a);
        undo_leaf();
    }

    void change_order(int e, int by) {
        const auto [a, b] = ends[e];
        order[e] += by;
        assert(order[e] >= 1 && order[e] <= 3);
        load[a] += by;
        load[b] += by;
    }

    // The vertices whose load is at most `most`, found eight at a time.
    Mask loaded_up_to(int most) const {
        static_assert(std::endian::native == std::endian::little);
        Mask found = 0;
        for (int v = 0; v < vertices; v += 16) {
            std::uint64_t words[2];
            std::memcpy(words, &load[v], sizeof words);
            for (int half = 0; half < 2; ++half) {
                const std::uint64_t low = ((0x80 + most) * kEveryByte - words[half]) & kGuardBits;
                found |= low * 0x0002040810204081 >> 56 << (v + 8 * half);
            }
        }
        return found & first_bits(vertices);
    }

    Mask of_kind(int wanted) const { return equal_bytes(kind.data(), vertices, wanted); }

    WideMask of_order(int wanted) const {
        WideMask found{};
        for (int e = 0; e < edges; e += 64)
            found.word[e / 64] = equal_bytes(&order[e], std::min(edges - e, 64), wanted);
        return found;
    }

    // The vertices must be adjacent.
    template <class Set = WideMask>
    int edge_between(int a, int b) const {
        return lowest(as<Set>(incident[a]) & as<Set>(incident[b]));
    }

  private:
    static Mask equal_bytes(const std::uint8_t* bytes, int count, int wanted) {
        Mask found = 0;
        for (int i = 0; i < count; i += 8) {
            std::uint64_t word;
            std::memcpy(&word, bytes + i, sizeof word);
            word ^= wanted * kEveryByte;
            const std::uint64_t zero = ~(((word & ~kGuardBits) + ~kGuardBits) | word) & kGuardBits;
            found |= zero * 0x0002040810204081 >> 56 << i;
        }
        return found & first_bits(count);
    }

    void move_first_end(int e, int to) {
        const int from = ends[e].a;
        --load[from];
        ++load[to];
        flip(incident[from], e);
        flip(incident[to], e);
        ends[e].a = to;
    }
};

}  // namespace molgen
