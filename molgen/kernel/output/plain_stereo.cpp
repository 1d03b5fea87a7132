#include "plain_stereo.hpp"

namespace molgen {

PlainStereo::PlainStereo(const Structure& structure, const std::vector<Kind>& kinds)
    : s_(structure) {
    using namespace stereo;
    for (const Kind& kind : kinds) {
        auto& roles = roles_.emplace_back();
        for (int cell = 0; cell < 64; ++cell) {
            const int degree = cell / 8, raises = cell % 8,
                      hydrogens = kind.valence - degree - raises;
            const int neighbours = degree + hydrogens,
                      geometry = hydrogens == 0 || hydrogens == 1 ? kind.traits.geometry : 0;
            const auto allow = [&](Role role, bool condition, int shape) {
                roles[cell] |= (condition && (geometry & shape)) << role;
            };
            allow(kCentre, neighbours == 4, kTetrahedron),
                allow(kCentre, neighbours == 3, kPyramid);
            allow(kBridgehead, degree == 3, kInvertingPyramid);
            allow(kEnd, neighbours == 3, kTrigonal),
                allow(kCumuleneEnd, neighbours == 3, kTrigonal);
            allow(kEnd, neighbours == 2, hydrogens ? kBentToHydrogen : kBent);
            allow(kMiddle, neighbours == 2, kLinear);
        }
    }
}

void PlainStereo::read_loads(const Recipe& recipe) {
    const int n = s_.vertices;
    if (!std::exchange(has_skeleton_, true)) {
        rings.update(s_);
        for (int v = 0; v < n; ++v) degrees_[v] = size_of(rings.neighbours(v));
    }
    // For each vertex, its ligands in the order of their kinds, as bytes.
    std::array<Mask, kMaxVertices> ligands;
    for (int v = 0; v < n; ++v)
        ligands[v] = doubled_[v] = 0, cells_[v] = cell_of(degrees_[v], s_.load[v] - degrees_[v]);
    Mask with_twins = 0, twice = 0;
    for (const auto [v, kind] : std::span(s_.ligand).first(recipe.ligands)) {
        include_if(with_twins, v, (ligands[v] & 255) == kind + 1u);
        ligands[v] = ligands[v] << 8 | (kind + 1);
        cells_[v] += cell_of(1, -1);
    }
    once_doubled_ = 0;
    const Mask multiple = first_bits(s_.edges) & ~s_.of_order(1).word[0];
    for (int e : members(multiple & s_.of_order(2).word[0])) {
        const auto [a, b] = s_.ends[e];
        doubled_[a] |= bit(b), doubled_[b] |= bit(a);
        twice |= once_doubled_ & (bit(a) | bit(b));
        once_doubled_ |= bit(a) | bit(b);
    }
    once_doubled_ &= ~twice & ~with_twins;
    candidates_ = 0;
    for (int v = 0; v < n; ++v) include_if(candidates_, v, cells_[v] >= cell_of(2, 0));
    candidates_ &= ~with_twins;

    symmetries_.clear();
    for (const Perm& perm : group_->perms) {
        Mask moved = 0;
        bool holds = true;
        for (int v = 0; v < n; ++v)
            include_if(moved, v, perm[v] != v),
                holds &= cells_[perm[v]] == cells_[v] && ligands[perm[v]] == ligands[v];
        for (int e : members(holds ? multiple : 0))
            holds &= s_.order[e] ==
                     s_.order[s_.edge_between<Mask>(perm[s_.ends[e].a], perm[s_.ends[e].b])];
        if (holds) symmetries_.push_back({&perm, moved});
    }
}

PlainStereo::Found PlainStereo::find(const Recipe& recipe) {
    if (!group_ || !group_->sufficient || s_.edges > 64) return Found::kNothing;
    if (!std::exchange(has_loads_, true)) read_loads(recipe);
    Mask inverting = 0;
    centres_ = 0;
    for (int v : members(candidates_))
        include_if(centres_, v, plays(v, kCentre)), include_if(inverting, v, plays(v, kBridgehead));
    atoms_ = centres_ |= rings.held(inverting);
    chains_.clear();
    for (int v : members(once_doubled_ & candidates_)) add_chain(v);

    pending_.clear(), automorphisms_.clear();
    for (const auto [perm, moved] : symmetries_) {
        bool holds = true;
        for (int v : members(moved)) holds &= s_.kind[(*perm)[v]] == s_.kind[v];
        if (holds) pending_.push_back(moved), automorphisms_.push_back(perm);
    }
    // Striking out one unit may leave a further symmetry with nothing to move.
    while (!pending_.empty()) {
        if (!std::erase_if(pending_, [&](Mask moved) { return strike_out(moved); }))
            return Found::kSymmetry;
    }
    return Found::kUnits;
}

// Each is taken from its lower end. See Units::add_double_bonds.
void PlainStereo::add_chain(int v) {
    if (!plays(v, kEnd)) return;
    const int second = lowest(doubled_[v]);
    Chain chain{v, second, bit(v) | bit(second)};
    int length = 1;
    for (; plays(chain.last, kMiddle) && (doubled_[chain.last] & ~chain.atoms); ++length)
        chain.atoms |= bit(chain.last = lowest(doubled_[chain.last] & ~chain.atoms));
    const Role end = length > 1 ? kCumuleneEnd : kEnd;
    if (chain.last < v || !has(once_doubled_, chain.last) || !plays(v, end) ||
        !plays(chain.last, end))
        return;
    if (rings.is_in_ring_below(v, second, length % 2 ? kLeastRingForTrans : length + 3)) return;
    chains_.push_back(chain), atoms_ |= chain.atoms;
}

// For a symmetry that moves these vertices. False if it does more than flip one untied unit.
bool PlainStereo::strike_out(Mask moved) {
    if (moved & atoms_) return false;
    Mask flipped = 0;
    for (int v : members(atoms_)) {
        const int ports = size_of(rings.neighbours(v) & moved);
        if (ports > 2) return false;
        include_if(flipped, v, ports);
    }
    if (!flipped) return true;
    if ((flipped & (flipped - 1)) || rings.bridgeheads(flipped & centres_)) return false;
    atoms_ &= ~flipped, centres_ &= ~flipped;
    std::erase_if(chains_, [&](const Chain& chain) {
        if (chain.atoms & flipped) atoms_ &= ~chain.atoms;
        return chain.atoms & flipped;
    });
    return true;
}

bool PlainStereo::is_chiral() const {
    return centres_ || std::ranges::any_of(
                           chains_, [](const Chain& chain) { return size_of(chain.atoms) % 2; });
}

}  // namespace molgen
