#include "delocalisation.hpp"

#include <algorithm>

namespace molgen::stereo {
namespace {

constexpr int kNitrogen = 7;

}  // namespace

Delocalisation::Delocalisation(const std::vector<Kind>& kinds) : kinds_(kinds) {
    for (const Kind& kind : kinds)
        can_apply_ |= kind.traits.charge || (kind.traits.mobility & (kHypervalent | kRadical));
}

void Delocalisation::apply(Graph& graph) {
    for (Graph::Atom& atom : graph.atoms) atom.colour = atom.kind << 3 | atom.hydrogens;
    if (!can_apply_) return;
    const bool everywhere = is_ion_or_radical(graph);
    for (Graph::Atom& atom : graph.atoms) {
        const int mobility = traits(atom).mobility;
        if (!(mobility & kConjugates)) continue;
        const bool has_free_orbital =
            atom.degree + atom.hydrogens < 4 || (mobility & (kTakesProtons | kHypervalent));
        atom.delocalised |= everywhere && has_free_orbital;
        mark_acid_group(graph, atom);
        if (is_amidinium_nitrogen(graph, atom)) atom.geometry &= ~kTrigonal;
    }
    colour_systems(graph);
}

// A charge beside an opposite one, as in a nitro group, makes no ion.
bool Delocalisation::is_ion_or_radical(const Graph& graph) const {
    return std::ranges::any_of(graph.atoms, [&](const Graph::Atom& atom) {
        const int charge = traits(atom).charge;
        const auto is_opposite = [&](const Graph::Link& link) {
            return charge * traits(graph.atoms[link.atom]).charge < 0;
        };
        return (traits(atom).mobility & kRadical) ||
               (charge && std::ranges::none_of(atom.links(), is_opposite));
    });
}

// Such as a phosphate or a nitro group: the centre, and its neighbours that can take protons.
void Delocalisation::mark_acid_group(Graph& graph, Graph::Atom& centre) const {
    const auto takes_protons = [&](const Graph::Link& link) {
        return traits(graph.atoms[link.atom]).mobility & kTakesProtons;
    };
    const auto is_anion = [&](const Graph::Link& link) {
        return takes_protons(link) && traits(graph.atoms[link.atom]).charge < 0;
    };
    if (!(traits(centre).mobility & kHypervalent) &&
        !(traits(centre).charge > 0 && std::ranges::any_of(centre.links(), is_anion)))
        return;
    for (const Graph::Link& link : centre.links()) {
        if (takes_protons(link)) centre.delocalised = graph.atoms[link.atom].delocalised = true;
    }
}

bool Delocalisation::is_amidinium_nitrogen(const Graph& graph, const Graph::Atom& atom) const {
    if (traits(atom).element != kNitrogen || traits(atom).charge != 1) return false;
    const auto is_amino = [&](const Graph::Link& link) {
        const Graph::Atom& other = graph.atoms[link.atom];
        return traits(other).element == kNitrogen && !traits(other).charge && !other.aromatic &&
               kinds_[other.kind].valence == 3 && other.degree + other.hydrogens == 3;
    };
    return std::ranges::any_of(atom.links(), [&](const Graph::Link& link) {
        return link.order == 2 && std::ranges::any_of(graph.atoms[link.atom].links(), is_amino);
    });
}

// A delocalised atom is known by its nuclide, its fixed hydrogens, and one number for its whole
// system: the mobile protons less the charge, which no gain or loss of a proton changes.
void Delocalisation::colour_systems(Graph& graph) {
    constexpr int kOffset = 1024;  // keeps that number positive, within 11 bits
    reached_.assign(graph.size(), false);
    for (int start = 0; start < graph.size(); ++start) {
        if (!graph.atoms[start].delocalised || reached_[start]) continue;
        reached_[start] = true;
        system_.assign(1, start);
        int total = kOffset;
        for (std::size_t i = 0; i < system_.size(); ++i) {
            Graph::Atom& atom = graph.atoms[system_[i]];
            const Traits& own = traits(atom);
            const int mobile = own.mobility & kTakesProtons ? atom.hydrogens : 0;
            total += mobile - own.charge;
            atom.colour =
                1u << 31 | own.element << 23 | own.isotope << 14 | (atom.hydrogens - mobile);
            for (const Graph::Link& link : atom.links()) {
                if (graph.atoms[link.atom].delocalised && !reached_[link.atom])
                    reached_[link.atom] = true, system_.push_back(link.atom);
            }
        }
        for (int v : system_) graph.atoms[v].colour |= total << 3;
    }
}

}  // namespace molgen::stereo
