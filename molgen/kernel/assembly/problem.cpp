#include "problem.hpp"

#include <algorithm>
#include <cmath>

#include "../base/require.hpp"
#include "../symmetry/graph_labeller.hpp"

namespace molgen::assembly {
namespace {

// A conjugated bond may prove aromatic, unless it is triple. Any other may prove to lie in a ring.
Classes classes_that_may_match(BondTypes types) {
    const Classes in_chain = types & 7, in_ring = types >> 3 & 7;
    return in_chain | in_ring | (in_ring | (types & kAromaticBond ? 3 : 0)) << 3;
}

Classes classes_that_must_match(BondTypes types) {
    const Classes in_chain = types & 7, in_ring = types >> 3 & 7;
    return (in_chain & in_ring) | (in_ring & (types & kAromaticBond ? 7 : 4)) << 3;
}

Shape shape_of(const Conditions::Pattern& pattern, const std::vector<Bonding>& bondings,
               bool sure) {
    Shape shape{{}, sure ? pattern.matches.high : pattern.matches.low};
    for (const Conditions::Atom& given : pattern.atoms) {
        Shape::Atom atom;
        const std::vector<Cells>& cells = sure ? given.must : given.may;
        for (const Bonding& bonding : bondings) {
            const bool aliphatic = has(cells.at(2 * bonding.kind), bonding.cell());
            const bool aromatic = has(cells.at(2 * bonding.kind + 1), bonding.cell());
            atom.passes.push_back(aliphatic * kIfAliphatic +
                                  (bonding.conjugated() ? aromatic : aliphatic) * kIfAromatic);
        }
        for (const auto& [earlier, types] : given.bonds) {
            require(0 <= earlier && earlier < std::ssize(shape.atoms), "a pattern is malformed");
            atom.bonds.push_back(
                {earlier, sure ? classes_that_must_match(types) : classes_that_may_match(types)});
        }
        shape.atoms.push_back(std::move(atom));
    }
    const Adjacency neighbours = shape.neighbours();
    const Mask all = first_bits(shape.atoms.size());
    shape.is_connected = reached_from(1, neighbours, all) == all;
    shape.is_cyclic = shape.is_connected && !has_bridge(neighbours, all, 0);
    return shape;
}

// A bond on a cycle of aromatic atoms is conjugated.
void conjugate_aromatic_rings(Shape& shape) {
    Mask aromatic = 0;
    for (int a = 0; a < std::ssize(shape.atoms); ++a) {
        const auto aliphatic = [](int passes) { return passes & kIfAliphatic; };
        include_if(aromatic, a, std::ranges::none_of(shape.atoms[a].passes, aliphatic));
    }
    const Adjacency neighbours = shape.neighbours();
    for (int a : members(aromatic)) {
        for (Shape::Bond& bond : shape.atoms[a].bonds) {
            const Mask others = neighbours[a] & ~bit(bond.earlier);
            if (has(reached_from(others, neighbours, aromatic & ~bit(a)), bond.earlier))
                bond.classes &= kConjugated;
        }
    }
}

// An atom passes only with a bonding that can supply the bonds of the shape.
void match_bonds_to_bondings(Shape& shape, const std::vector<Bonding>& bondings) {
    std::vector<std::vector<Classes>> bonds_at(shape.atoms.size());
    for (std::size_t a = 0; a < shape.atoms.size(); ++a) {
        for (const auto [earlier, classes] : shape.atoms[a].bonds)
            bonds_at[a].push_back(classes), bonds_at[earlier].push_back(classes);
    }
    for (std::size_t a = 0; a < shape.atoms.size(); ++a) {
        for (Classes some = 0; some < 1 << kBondClasses; ++some) {
            const auto is_within = [some](Classes classes) { return !(classes & ~some); };
            const int needed = std::ranges::count_if(bonds_at[a], is_within);
            for (std::size_t b = 0; b < bondings.size() && needed > 0; ++b) {
                if (bondings[b].bonds_in(some) < needed) shape.atoms[a].passes[b] = 0;
            }
        }
    }
}

void find_rivals(Shape& shape) {
    const int size = shape.atoms.size();
    GraphLabeller labeller;
    labeller.start(size);
    for (int a = 0; a < size; ++a) {
        const auto same =
            std::ranges::find(shape.atoms, shape.atoms[a].passes, &Shape::Atom::passes);
        labeller.colours[a] = same - shape.atoms.begin();
        for (const auto [earlier, classes] : shape.atoms[a].bonds)
            labeller.add_edge(earlier, a, 1 + classes);
    }
    for (int a = 0; a < size; ++a) {
        labeller.refine();
        const Mask orbit = labeller.automorphisms().orbit_of(a);
        for (int later : members(orbit & ~bit(a))) shape.atoms[later].rivals |= bit(a);
        labeller.colours[a] = size + a;
    }
}

bool passes_within(const Passes& narrow, const Passes& wide) {
    return std::ranges::equal(narrow, wide, [](int a, int b) { return !a || b; });
}

}  // namespace

Adjacency Shape::neighbours() const {
    Adjacency found{};
    for (int a = 0; a < std::ssize(atoms); ++a) {
        for (const Bond& bond : atoms[a].bonds)
            found[a] |= bit(bond.earlier), found[bond.earlier] |= bit(a);
    }
    return found;
}

Problem::Problem(const std::vector<Kind>& kinds, const Recipe& recipe, const Conditions& conditions)
    : kinds(kinds),
      recipe(recipe),
      bondings(bondings_of(kinds, recipe)),
      longest_ring(conditions.longest_ring) {
    require(recipe.vertices >= 2 && recipe.vertices + recipe.ligands <= kMaxVertices,
            "the atoms-first search takes 2 to 64 atoms");
    const int hydrogens = recipe.univalents - recipe.ligands;
    std::erase_if(bondings, [&](const Bonding& bonding) {
        const bool is_allene = bonding.degree == 2 && bonding.multiple_bonds() == 2;
        return bonding.hydrogens > hydrogens || (is_allene && !conditions.allenes);
    });

    // The tallies of bonds count both ends of each.
    const auto twice = [](Range range) {
        const int high = range.high > kMaxEdges ? Range::kUnbounded : 2 * range.high;
        return Range{2 * std::min(range.low, kMaxEdges + 1), high};
    };
    add_tally([&](int b) { return bondings[b].hydrogens; }, {hydrogens, hydrogens});
    add_tally(
        [&](int b) { return bondings[b].raises; },
        twice({recipe.unsaturation - recipe.most_rings, recipe.unsaturation - recipe.least_rings}));
    // This follows from those two, but gives bounds of its own.
    const int tree = recipe.vertices + recipe.ligands - 1;
    add_tally([&](int b) { return bondings[b].degree; },
              twice({tree + recipe.least_rings, tree + recipe.most_rings}));
    add_tally([&](int b) { return bondings[b].bonds_in(bit(kDouble) | bit(kRingDouble)); },
              twice(conditions.double_bonds));
    add_tally([&](int b) { return bondings[b].bonds_in(bit(kTriple) | bit(kRingTriple)); },
              twice(conditions.triple_bonds));

    for (const Conditions::Pattern& pattern : conditions.patterns) add_pattern(pattern);
    std::ranges::stable_sort(required, std::greater{}, [](auto& s) { return s.atoms.size(); });
    for (const auto* shapes : {&required, &limited}) {
        for (const Shape& shape : *shapes) {
            for (const Shape::Atom& atom : shape.atoms) {
                for (int passes : atom.passes) asks_aromaticity |= passes % kEitherWay != 0;
            }
        }
    }

    int counted = 0;
    std::vector<bool> by_kind(kinds.size());
    for (int kind : conditions.counted_kinds) by_kind.at(kind) = true;
    for (const auto [kind, count] : recipe.amounts) counted += by_kind[kind] * count;
    if (conditions.orbits.high < counted) is_counted = by_kind, orbits = conditions.orbits;
}

template <class Weight>
std::vector<int> Problem::weights_by(Weight weight) const {
    std::vector<int> weights;
    for (int b = 0; b < std::ssize(bondings); ++b) weights.push_back(weight(b));
    return weights;
}

template <class Weight>
void Problem::add_tally(Weight weight, Range range) {
    if (range.low == 0 && range.high == Range::kUnbounded) return;
    std::vector<int> weights = weights_by(weight);
    const auto same = std::ranges::find(tallies, weights, &Tally::weights);
    if (same == tallies.end()) return tallies.push_back({std::move(weights), range});
    same->range = {std::max(same->range.low, range.low), std::min(same->range.high, range.high)};
}

void Problem::add_pattern(const Conditions::Pattern& pattern) {
    std::size_t bonds = 0;
    for (const Conditions::Atom& atom : pattern.atoms) bonds += atom.bonds.size();
    require(!pattern.atoms.empty() && pattern.atoms.size() <= kMaxVertices,
            "a pattern is malformed");
    if (bonds > kMaxEdges) return;  // no structure has so many, as the rules will find
    if (pattern.matches.low > 0) {
        Shape& shape = required.emplace_back(shape_of(pattern, bondings, false));
        conjugate_aromatic_rings(shape);
        match_bonds_to_bondings(shape, bondings);
        find_rivals(shape);
        tally_atoms_of(shape);
    }
    if (pattern.matches.high != Range::kUnbounded) {
        Shape& shape = limited.emplace_back(shape_of(pattern, bondings, true));
        match_bonds_to_bondings(shape, bondings);
        const Passes& passes = shape.atoms[0].passes;
        if (shape.atoms.size() == 1)
            add_tally([&](int b) { return passes[b] == kEitherWay; }, {0, shape.matches});
    }
}

// One match needs an atom for each of the shape's. Many matches need more, since each atom can take
// part in only so many.
void Problem::tally_atoms_of(const Shape& shape) {
    for (int a = 0; a < std::ssize(shape.atoms); ++a) {
        const Passes& passes = shape.atoms[a].passes;
        const int for_one = std::ranges::count_if(
            shape.atoms, [&](const auto& other) { return passes_within(other.passes, passes); });
        const double for_all = std::ceil(shape.matches / most_matches_at(shape, a));
        const int least = std::clamp<double>(for_all, for_one, kMaxVertices + 1);
        add_tally([&](int b) { return passes[b] != 0; }, {least, Range::kUnbounded});
        const std::vector<int> weights = weights_by([&](int b) { return passes[b] != 0; });
        const int apart = std::min(shape.matches, kMaxVertices) * for_one;
        if (apart > least && !std::ranges::count(likely_tallies, weights, &Tally::weights))
            likely_tallies.push_back({weights, {apart, Range::kUnbounded}});
    }
}

// A bound on the matches that put this atom of the shape on one given atom.
double Problem::most_matches_at(const Shape& shape, int atom) const {
    const Adjacency neighbours = shape.neighbours();
    double most = 1;
    Mask seen = bit(atom);
    for (Mask pending = seen; pending;) {
        const int a = lowest(pending);
        int degree = 0;
        for (std::size_t b = 0; b < bondings.size(); ++b)
            degree = std::max(degree, shape.atoms[a].passes[b] ? bondings[b].degree : 0);
        const Mask fresh = neighbours[a] & ~seen;
        for (int i = 0; i < size_of(fresh); ++i) most *= std::max(degree - (a != atom) - i, 1);
        seen |= fresh;
        pending ^= fresh | bit(a);
    }
    return shape.is_connected ? most : Range::kUnbounded;
}

}  // namespace molgen::assembly
