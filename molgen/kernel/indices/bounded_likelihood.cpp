#include "bounded_likelihood.hpp"

namespace molgen {
namespace {

// Odd factors that look random: one for each sort of bond, and one for each kind.
constexpr auto factors(Hash salt) {
    std::array<Hash, 256> found{};
    for (int i = 0; i < 256; ++i) found[i] = mix(mix(hash_of(salt, i))) | 1;
    return found;
}
constexpr auto kBondFactor = factors(1), kKindFactor = factors(2);

}  // namespace

double BoundedLikelihood::score(const Structure& s, const Recipe& recipe, double floor) {
    bool knows_spheres = knows_core_;
    if (knows_core_) {
        if (!knows_bonds_) learn_bonds(s, recipe);
        find_spheres(s);
        int most = core_score_;
        for (int v = 0; v < s.vertices; ++v) {
            most += entry_of(v).score;
            knows_spheres &= entry_of(v).sphere == spheres_[v];
        }
        if (knows_spheres && most * FeatureWeights::kUnit <= floor) return floor;
    }
    graph_.assign(s, recipe, kinds_);
    graph_.expand_macroatoms(kinds_);
    const double found = likelihood_.score(graph_, weights_, floor);
    if (!knows_core_) learn_core(s), learn_bonds(s, recipe), find_spheres(s);
    if (!knows_spheres) learn_spheres(s);
    return found;
}

// From the graph that has just been scored.
void BoundedLikelihood::learn_core(const Structure& s) {
    const Environments& environments = likelihood_.environments();
    knows_core_ = true;
    core_score_ = likelihood_.ring_systems_and_cap();
    for (int v = 0; v < s.vertices; ++v) {
        rings_[v] = mix(hash_of(3, environments.rings.atoms[v].code())) | 1;
        environments.each_neighbour(v, [&](int u, int bond) {
            const bool is_in_ring = bond > Environments::kRingBond;
            if (u < v) ring_of_edge_[s.edge_between(u, v)] = is_in_ring ? bond : 0;
        });
    }
}

void BoundedLikelihood::learn_bonds(const Structure& s, const Recipe& recipe) {
    knows_bonds_ = true;
    for (int v = 0; v < s.vertices; ++v) state_[v] = (s.load[v] + 1) << 8;
    for (int e = 0; e < s.edges; ++e) {
        const Hash raises = (s.order[e] - 1) << (ring_of_edge_[e] ? 4 : 0);
        state_[s.ends[e].a] += raises, state_[s.ends[e].b] += raises;
        bond_[e] = kBondFactor[ring_of_edge_[e] ? ring_of_edge_[e] : s.order[e]];
    }
    for (int i = 0; i < recipe.ligands; ++i)
        state_[s.ligand[i].vertex] += kKindFactor[s.ligand[i].kind];
    for (int v = 0; v < s.vertices; ++v) state_[v] = mix(mix(state_[v])) | 1;
}

// These hashes tell apart all that the features of a first sphere do.
void BoundedLikelihood::find_spheres(const Structure& s) {
    std::array<Hash, kMaxVertices> typed;
    for (int v = 0; v < s.vertices; ++v) {
        typed[v] = state_[v] * kKindFactor[s.kind[v]];
        spheres_[v] = typed[v] * rings_[v];
    }
    for (int e = 0; e < s.edges; ++e) {
        const auto [a, b] = s.ends[e];
        spheres_[a] += typed[b] * bond_[e], spheres_[b] += typed[a] * bond_[e];
    }
}

void BoundedLikelihood::learn_spheres(const Structure& s) {
    std::array<int, kMaxVertices> score{};
    for (int a = 0; a < graph_.size(); ++a) {
        int v = a;
        while (v >= s.vertices) v = graph_.atoms[v].link[0].atom;
        score[v] += likelihood_.first_sphere_score(a);
    }
    for (int v = 0; v < s.vertices; ++v) entry_of(v) = {spheres_[v], score[v]};
}

}  // namespace molgen
