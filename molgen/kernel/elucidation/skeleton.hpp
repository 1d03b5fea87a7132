// A candidate as both searches build it: without bond orders, and with each group as one atom.
#pragma once

#include "multiple_bonds.hpp"
#include "tables.hpp"

namespace molgen::spectra {

struct Skeleton {
    Neighbours near{};
    std::array<std::uint8_t, kMaxAtoms> unit{}, hydrogens{};
    AtomSet active;  // the others are the tails of groups, and have their plain units and no bonds

    int raises(const Tables& tables, int a) const {
        return tables.formula.units[unit[a]].valence - hydrogens[a] - size_of(near[a]);
    }

    // Whether the groups have proper neighbours, and the charges add up.
    bool has_whole_groups(const Tables& tables) const {
        const auto& [kinds, units, states, counts, all_hydrogens, wanted_charge, classes] =
            tables.formula;
        int charge = 0;
        for (int a : members(active)) {
            const Unit& own = units[unit[a]];
            charge += kinds[own.kind].traits.charge;
            if (own.plain == unit[a]) continue;
            for (const Unit::Tail& tail : own.tails) charge += kinds[tail.kind].traits.charge;
            for (int b : members(near[a])) {
                if (!has(own.partners, unit[b])) return false;
            }
        }
        return charge == wanted_charge;
    }

    // As place_multiple_bonds() in general.
    int place_multiple_bonds(const Tables& tables, RaisedBonds& placed) const {
        Raises wanted;
        AtomSet unsaturated;
        for (int a : members(active)) {
            if ((wanted[a] = raises(tables, a)) > 0) unsaturated |= a;
        }
        return spectra::place_multiple_bonds(near, wanted, unsaturated, placed);
    }

    // The atoms keep their numbers.
    void expand(const Tables& tables, const RaisedBonds& placed, Graph& graph) const {
        const auto& units = tables.formula.units;
        graph.clear();
        for (int a = 0; a < tables.size; ++a)
            graph.atoms.push_back({units[unit[a]].kind, hydrogens[a]});
        AtomSet tails = AtomSet::first(tables.size) - active;
        for (int a : members(active)) {
            for (int b : members(near[a] & AtomSet::first(a))) graph.join(a, b, 1);
            for (const Unit::Tail& tail : units[unit[a]].tails) {
                AtomSet rest = tails;
                while (unit[lowest(rest)] != tail.plain) drop_lowest(rest);
                const int b = lowest(rest);
                tails -= b, graph.atoms[b].kind = tail.kind;
                graph.join(a, b, tail.order);
            }
        }
        for (const auto& [a, b] : placed) {
            for (Graph::Link& link : graph.atoms[a].link)
                link.order += link.order && link.atom == b;
            for (Graph::Link& link : graph.atoms[b].link)
                link.order += link.order && link.atom == a;
        }
    }
};

}  // namespace molgen::spectra
