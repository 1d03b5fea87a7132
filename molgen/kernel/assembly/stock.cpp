#include "stock.hpp"

#include <algorithm>
#include <numeric>

namespace molgen::assembly {
namespace {

// Each further copy multiplies the symmetry that the test for the first path must go through.
constexpr int kMostCopies = 5;

}  // namespace

bool Stock::assign(const Problem& problem, std::span<const Item> given) {
    items.assign(given.begin(), given.end());
    bondings.clear();
    atoms = 0, conjugated = 0;
    int ends = 0, conjugated_ends = 0;
    for (const Item& item : items) {
        const Bonding& bonding = problem.bondings[item.bonding];
        include_if(conjugated, bondings.size(), bonding.conjugated());
        bondings.push_back(bonding);
        atoms += item.count;
        ends += item.count * bonding.degree;
        conjugated_ends += item.count * bonding.bonds_in(kConjugated);
    }
    bonds = ends / 2;
    rings = bonds - atoms + 1;
    if (conjugated && conjugated_ends / 2 - atoms_of(conjugated) >= rings) return false;

    find_partners(problem.needs_symmetry());
    placed.clear(), limits.clear(), quotas.clear();
    for (const Shape& shape : problem.limited) add_limit(shape);
    if (!can_pair_bonds()) return false;
    for (const Shape& shape : problem.required) {
        if (shape.atoms.size() > 1) {
            const int copies = shape.is_connected ? std::min(shape.matches, kMostCopies) : 1;
            for (int i = 0; i < copies; ++i) add_targets(placed, shape);
        } else if (const ItemTest test = test_of(shape.atoms[0].passes); test.asks_aromaticity()) {
            quotas.push_back({test, {shape.matches, Range::kUnbounded}});
        }
    }
    find_new_matches();
    return true;
}

void Stock::find_new_matches() {
    const Mask all = first_bits(items.size());
    const auto allow = [&](Mask one, Mask other, Classes classes, bool only_in_rings) {
        for (int closes_ring = only_in_rings; closes_ring < 2; ++closes_ring) {
            for (int c : members(Mask{classes})) {
                for (int i : members(one)) new_matches[closes_ring][c][i] |= other;
                for (int i : members(other)) new_matches[closes_ring][c][i] |= one;
            }
        }
    };
    for (auto& by_class : new_matches) {
        for (auto& by_item : by_class) std::fill_n(by_item.begin(), items.size(), 0);
    }
    for (const Target& target : placed) {
        for (const auto [earlier, classes] : target.bonds) {
            allow(target.test.any(), placed[target.first + earlier].test.any(), classes,
                  target.shape->is_cyclic);
        }
        // A piece of one atom needs no bond at all.
        if (target.bonds.empty() && target.ends_piece)
            allow(target.test.any(), all, first_bits(kBondClasses), false);
    }
}

ItemTest Stock::test_of(const Passes& passes) const {
    ItemTest test;
    for (int i = 0; i < std::ssize(items); ++i) {
        include_if(test.aliphatic, i, passes[items[i].bonding] & kIfAliphatic);
        include_if(test.aromatic, i, passes[items[i].bonding] & kIfAromatic);
    }
    return test;
}

void Stock::add_targets(std::vector<Target>& targets, const Shape& shape) const {
    const int first = targets.size(), size = shape.atoms.size();
    for (int a = 0; a < size; ++a) {
        const bool is_last = a + 1 == size;
        targets.push_back({test_of(shape.atoms[a].passes), &shape, first, shape.atoms[a].bonds,
                           shape.atoms[a].rivals, is_last || shape.atoms[a + 1].bonds.empty(),
                           is_last});
    }
}

void Stock::add_limit(const Shape& shape) {
    Limit limit{{}, 0};
    add_targets(limit.targets, shape);
    const std::vector<Target>& targets = limit.targets;
    bool asks_aromaticity = false;
    for (const Target& target : targets) {
        if (!target.test.any()) return;
        limit.items |= target.test.any();
        asks_aromaticity |= target.test.asks_aromaticity();
    }
    if (targets.size() == 1) {
        if (asks_aromaticity) quotas.push_back({targets[0].test, {0, shape.matches}});
        return;
    }
    if (targets.size() == 2 && shape.matches == 0 && !targets[1].bonds.empty()) {
        forbid_bond(targets[0].test, targets[1].test, targets[1].bonds[0].classes);
        if (!asks_aromaticity) return;
    }
    limits.push_back(std::move(limit));
}

void Stock::forbid_bond(ItemTest a, ItemTest b, Classes classes) {
    const Mask one = a.aliphatic & a.aromatic, other = b.aliphatic & b.aromatic;
    for (int c : members(Mask{classes})) {
        for (int i : members(one)) partners[c][i] &= ~other;
        for (int i : members(other)) partners[c][i] &= ~one;
    }
}

// The bonds between two orbits are shared equally by the atoms of each, so their number is a common
// multiple of both sizes. Conjugated bonds of different orders may be alike.
void Stock::find_partners(bool with_orbits) {
    for (int c = 0; c < kBondClasses; ++c) {
        Mask having = 0;
        for (int i = 0; i < std::ssize(items); ++i) include_if(having, i, bondings[i].bonds[c]);
        const Classes alike = is_conjugated(c) ? kConjugated : bit(c);
        for (int i = 0; i < std::ssize(items); ++i) {
            partners[c][i] = has(having, i) ? having : 0;
            for (int j : members(with_orbits ? partners[c][i] : 0)) {
                const int least = std::lcm(items[i].orbit, items[j].orbit);
                if (least > items[i].orbit * bondings[i].bonds_in(alike) ||
                    least > items[j].orbit * bondings[j].bonds_in(alike))
                    flip(partners[c][i], j);
            }
        }
    }
}

bool Stock::can_pair_bonds() const {
    Adjacency touching{};
    for (int i = 0; i < std::ssize(items); ++i) {
        for (int c = 0; c < kBondClasses; ++c) {
            // Two atoms with no other bond would make a molecule by themselves.
            Mask others = partners[c][i];
            int ends = 0, distinct = -has(others, i);
            for (int j : members(others)) {
                if (atoms > 2 && bondings[i].degree + bondings[j].degree == 2) {
                    flip(others, j);
                    distinct += i == j;
                } else {
                    ends += items[j].count * bondings[j].bonds[c];
                    distinct += items[j].count;
                }
            }
            const int own = bondings[i].bonds[c];
            if (own > distinct || own * items[i].count > ends) return false;
            touching[i] |= others;
        }
    }
    const Mask all = first_bits(items.size());
    return reached_from(1, touching, all) == all;
}

}  // namespace molgen::assembly
