// The atoms that have been taken from the stock, and the bonds made between them so far.
#pragma once

#include <cassert>

#include "stock.hpp"

namespace molgen::assembly {

// What is known of aromaticity, or has been claimed by a pattern. A structure that belies a claim
// is dropped, so a claim is as good as knowledge.
struct Knowledge {
    Mask aromatic = 0, aliphatic = 0;
    // Atoms of finished conjugated systems. Those that are `settled` need no further check. Those
    // that are `expected` are aromatic unless another ring is closed through their system.
    Mask examined = 0, settled = 0, expected = 0;
};

class PartialGraph {
  public:
    struct Bond {
        std::uint8_t a, b, bond_class;
        bool closes_ring;
    };

    explicit PartialGraph(const Stock& stock) : stock(stock) {}

    // For a new stock. The graph must be empty.
    void prepare() {
        assert(atoms == 0 && bonds == 0);
        known = {};
        available = first_bits(stock.items.size());
        for (int i : members(available)) left[i] = stock.items[i].count;
    }

    const Bonding& bonding(int v) const { return stock.bondings[item[v]]; }
    Mask all() const { return first_bits(atoms); }
    Mask unsaturated() const {
        return lacking[0] | lacking[1] | lacking[2] | lacking[3] | lacking[4] | lacking[5];
    }
    Mask atoms_of(Mask items) const {
        Mask found = 0;
        for (int i : members(items)) found |= of_item[i];
        return found;
    }
    Mask bonded_by(int v, Classes classes) const {
        Mask found = 0;
        for (int c : members(Mask{classes})) found |= bonded[v][c];
        return found;
    }
    // The atoms must be bonded.
    int class_between(int a, int b) const {
        int c = 0;
        while (!has(bonded[a][c], b)) ++c;
        return c;
    }

    bool may_pass(int v, ItemTest test) const {
        return (has(test.aliphatic, item[v]) && !has(known.aromatic, v)) ||
               (has(test.aromatic, item[v]) && !has(known.aliphatic, v));
    }
    bool must_pass(int v, ItemTest test) const {
        return (has(test.aliphatic, item[v]) || has(known.aromatic, v)) &&
               (has(test.aromatic, item[v]) || has(known.aliphatic, v));
    }

    int add_atom(int of) {
        const int v = atoms++;
        item[v] = of;
        open[v] = stock.bondings[of].bonds;
        available ^= Mask{--left[of] == 0} << of;
        toggle_atom(v);
        return v;
    }

    void undo_atom() {
        const int v = --atoms;
        available ^= Mask{left[item[v]]++ == 0} << item[v];
        toggle_atom(v);
    }

    void add_bond(int a, int b, int c, bool closes_ring) {
        assert(open[a][c] && open[b][c] && a != b && !has(neighbours[a], b));
        bond[bonds++] = {std::uint8_t(a), std::uint8_t(b), std::uint8_t(c), closes_ring};
        rings += closes_ring;
        lacking[c] ^= Mask{--open[a][c] == 0} << a | Mask{--open[b][c] == 0} << b;
        toggle_bond(a, b, c);
    }

    void undo_bond() {
        const auto [a, b, c, closes_ring] = bond[--bonds];
        rings -= closes_ring;
        ++open[a][c], ++open[b][c];
        lacking[c] |= bit(a) | bit(b);
        toggle_bond(a, b, c);
    }

    const Stock& stock;
    int atoms = 0, bonds = 0, rings = 0;
    std::array<Bond, kMaxEdges> bond{};
    Knowledge known;

    // By item, and the items with some atoms left.
    std::array<Mask, kMaxVertices> of_item{};
    std::array<std::uint8_t, kMaxVertices> left{};
    Mask available = 0;

    // By atom. `open` has the bonds of each class that it has yet to make.
    std::array<std::uint8_t, kMaxVertices> item{};
    std::array<std::array<std::uint8_t, kBondClasses>, kMaxVertices> open{};
    std::array<std::array<Mask, kBondClasses>, kMaxVertices> bonded{};
    Adjacency neighbours{}, conjugated_neighbours{};

    // Sets of atoms. `lacking` has, for each class, those with such a bond open.
    std::array<Mask, kBondClasses> lacking{};
    Mask able = 0, conjugated = 0;

  private:
    void toggle_atom(int v) {
        flip(of_item[item[v]], v);
        for (int c = 0; c < kBondClasses; ++c) lacking[c] ^= Mask{open[v][c] > 0} << v;
        able ^= Mask{bonding(v).able} << v;
        conjugated ^= Mask{has(stock.conjugated, item[v])} << v;
    }

    void toggle_bond(int a, int b, int c) {
        flip(bonded[a][c], b), flip(bonded[b][c], a);
        flip(neighbours[a], b), flip(neighbours[b], a);
        if (is_conjugated(c)) flip(conjugated_neighbours[a], b), flip(conjugated_neighbours[b], a);
    }
};

}  // namespace molgen::assembly
