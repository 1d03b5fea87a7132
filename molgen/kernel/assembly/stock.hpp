// The atoms of one inventory, and the problem's shapes as they apply to those.
#pragma once

#include <vector>

#include "problem.hpp"

namespace molgen::assembly {

// Atoms that the search does not tell apart.
struct Item {
    int bonding, count;
    int orbit;  // the size of their orbits, where the problem needs symmetry
};

// The items whose atoms pass a test if they are aliphatic, and if they are aromatic.
struct ItemTest {
    Mask aliphatic = 0, aromatic = 0;

    Mask any() const { return aliphatic | aromatic; }
    bool asks_aromaticity() const { return aliphatic != aromatic; }
};

// One atom of a shape, in a list that may hold several shapes.
struct Target {
    ItemTest test;
    const Shape* shape;
    int first;  // where its shape begins in the list
    std::span<const Shape::Bond> bonds;
    Mask rivals;  // see Shape::Atom
    bool ends_piece, ends_shape;
};

struct Stock {
    // False if the items plainly make no structure.
    bool assign(const Problem& problem, std::span<const Item> given);

    std::vector<Item> items;
    std::vector<Bonding> bondings;  // by item
    int atoms, bonds, rings;
    Mask conjugated;  // items
    // By class and item: the items that it may have such a bond to.
    std::array<std::array<Mask, kMaxVertices>, kBondClasses> partners;

    // The required shapes of several atoms, some more than once. The search places these first.
    std::vector<Target> placed;
    // By whether a bond closes a ring, by its class and by the item at one end: the items at the
    // other end with which it may complete a new match of those shapes.
    std::array<std::array<std::array<Mask, kMaxVertices>, kBondClasses>, 2> new_matches;
    // The limited shapes of several atoms.
    struct Limit {
        std::vector<Target> targets;
        Mask items;  // that any of its atoms may have

        const Shape& shape() const { return *targets[0].shape; }
    };
    std::vector<Limit> limits;
    // The shapes of one atom that depend on aromaticity.
    struct Quota {
        ItemTest test;
        Range atoms;
    };
    std::vector<Quota> quotas;

    int atoms_of(Mask some_items) const {
        int total = 0;
        for (int i : members(some_items)) total += items[i].count;
        return total;
    }

  private:
    ItemTest test_of(const Passes& passes) const;
    void add_targets(std::vector<Target>& targets, const Shape& shape) const;
    void find_new_matches();
    void add_limit(const Shape& shape);
    void forbid_bond(ItemTest a, ItemTest b, Classes classes);
    void find_partners(bool with_orbits);
    bool can_pair_bonds() const;
};

}  // namespace molgen::assembly
