#include "environments.hpp"

namespace molgen {

Environments::Environments(const std::vector<Kind>& kinds) : kinds_(kinds) {
    for (const Kind& kind : kinds) {
        types_.push_back({kind.traits.element, kind.traits.charge});
        has_hydrogen_atoms_ |= !kind.traits.heavy();
    }
}

void Environments::describe(const Graph& graph) {
    graph_ = &graph;
    has_new_rings = rings.update(graph, kinds_);
    const int size = graph.size();
    atoms.resize(size);
    for (int a = 0; a < size; ++a) {
        const Graph::Atom& given = graph.atoms[a];
        const RingFacts::Atom& facts = rings.atoms[a];
        const auto [element, charge] = types_[given.kind];
        int degree = given.degree, raises = 0, chain_raises = 0;
        for (int i = 0; i < given.degree; ++i) {
            raises += given.link[i].order - 1;
            chain_raises += facts.bond_ring[i] ? 0 : given.link[i].order - 1;
            if (has_hydrogen_atoms_) degree -= !is_heavy(given.link[i].atom);
        }
        const int hydrogens = given.hydrogens + given.degree - degree;
        const Hash state = element << 20 | (charge & 15) << 16 | hydrogens << 12 | degree << 8 |
                           raises << 4 | chain_raises;
        atoms[a] = {element != 1,
                    std::uint8_t(element),
                    std::uint8_t(hydrogens),
                    std::uint8_t(degree),
                    std::uint8_t(raises),
                    std::uint8_t(chain_raises),
                    state,
                    state << 12 | facts.code(),
                    0};
    }
    for (int a = 0; a < size; ++a) {
        Hash around = 0;
        each_neighbour(a, [&](int b, int bond) { around += mix(atoms[b].state << 8 | bond); });
        atoms[a].sphere = hash_of(atoms[a].label, around);
    }
}

}  // namespace molgen
