#include "conjugated_systems.hpp"

#include <algorithm>

namespace molgen::assembly {
namespace {

constexpr int kSystemWork = 40;

}  // namespace

bool ConjugatedSystems::examine() {
    PartialGraph& g = graph_;
    const Mask pending = g.conjugated & ~g.known.examined;
    const Mask unfinished = reached_from(g.lacking[kRingSingle], g.conjugated_neighbours, pending);
    if (pending == unfinished) return true;
    if (!has_rings_left(unfinished)) return false;
    for (Mask finished = pending & ~unfinished; finished;) {
        const Mask system = reached_from(bit(lowest(finished)), g.conjugated_neighbours, finished);
        finished &= ~system;
        g.known.examined |= system;
        if (problem_.asks_aromaticity) examine_system(system);
    }
    if (!problem_.asks_aromaticity) return true;
    if (!unfinished && !(g.available & g.stock.conjugated)) settle_if_no_other_rings();
    return !(g.known.aromatic & g.known.aliphatic) && keeps_quotas();
}

// The conjugated bonds to come close at least as many rings as they would in one single system.
bool ConjugatedSystems::has_rings_left(Mask unfinished) const {
    const PartialGraph& g = graph_;
    int ends = 0, pieces = 0;
    for (int v : members(unfinished)) ends += g.open[v][kRingSingle];
    for (; unfinished; ++pieces)
        unfinished &= ~reached_from(bit(lowest(unfinished)), g.conjugated_neighbours, unfinished);
    for (int i : members(g.available & g.stock.conjugated)) {
        ends += g.left[i] * g.stock.bondings[i].bonds_in(kConjugated);
        pieces += g.left[i];
    }
    return pieces == 0 || g.rings + ends / 2 - pieces + 1 <= g.stock.rings;
}

void ConjugatedSystems::examine_system(Mask system) {
    PartialGraph& g = graph_;
    host_.work += kSystemWork;
    std::array<std::uint8_t, kMaxVertices> atom_of;
    const auto vertex_of = [system](int v) { return size_of(system & first_bits(v)); };
    int ends = 0, exits = 0;  // the latter are other bonds, through which a ring may pass
    for (int v : members(system)) ends += size_of(g.conjugated_neighbours[v]);
    system_.clear(ends / 2);
    for (int v : members(system)) {
        const int vertex = system_.add_vertex();
        atom_of[vertex] = v;
        for (int u : members(g.conjugated_neighbours[v] & first_bits(v)))
            system_.order[system_.add_edge(vertex_of(u), vertex)] = order_of(g.class_between(u, v));
        exits += g.open[v][kSingle];
        for (int u : members(g.neighbours[v] & ~g.conjugated_neighbours[v]))
            exits += g.bonding(u).degree > 1;
    }
    rings_.update();
    const std::vector<Cycle>& rings = rings_.relevant().cycles;

    // An atom gives other electrons if its outward double bond proves to lie in a ring.
    AromaticityModel::Electrons electrons;
    bool is_exact = true;
    for (int vertex = 0; vertex < system_.vertices; ++vertex) {
        const int v = atom_of[vertex];
        const Traits& traits = problem_.kinds[g.bonding(v).kind].traits;
        const PiElectrons given = traits.electrons_in(g.bonding(v).cell());
        int least = given[0], most = given[0];
        for (int u : members(g.bonded[v][kDouble])) {
            const Traits& partner = problem_.kinds[g.bonding(u).kind].traits;
            least = most = given[1 + (partner.electronegativity > traits.electronegativity)];
            if (g.bonding(u).degree > 1)
                least = std::min(least, given[0]), most = std::max(most, given[0]);
        }
        electrons.add(vertex, least, most);
        is_exact &= least == most && !(traits.ether && is_only_in_macrocycles(rings, vertex));
    }
    Mask hopeful = 0;
    for (int vertex : members(model_.perceive(system_, rings, electrons).atoms))
        hopeful |= bit(atom_of[vertex]);

    g.known.aliphatic |= system & ~hopeful;
    g.known.settled |= system & ~hopeful;
    if (is_exact) g.known.expected |= hopeful;
    if (is_exact && exits <= 1) g.known.aromatic |= hopeful, g.known.settled |= hopeful;
}

void ConjugatedSystems::settle_if_no_other_rings() {
    PartialGraph& g = graph_;
    int ends = 0, systems = 0;
    for (int v : members(g.conjugated)) ends += size_of(g.conjugated_neighbours[v]);
    for (Mask rest = g.conjugated; rest; ++systems)
        rest &= ~reached_from(bit(lowest(rest)), g.conjugated_neighbours, rest);
    if (ends / 2 - size_of(g.conjugated) + systems < g.stock.rings) return;
    g.known.aromatic |= g.known.expected;
    g.known.settled |= g.known.expected;
}

bool ConjugatedSystems::keeps_quotas() const {
    const PartialGraph& g = graph_;
    return std::ranges::all_of(g.stock.quotas, [&](const Stock::Quota& quota) {
        const auto [aliphatic, aromatic] = quota.test;
        int least = g.stock.atoms_of(aliphatic & aromatic),
            most = g.stock.atoms_of(quota.test.any());
        for (int v : members(g.atoms_of(aliphatic ^ aromatic))) {
            least += g.must_pass(v, quota.test);
            most -= !g.may_pass(v, quota.test);
        }
        return least <= quota.atoms.high && most >= quota.atoms.low;
    });
}

}  // namespace molgen::assembly
