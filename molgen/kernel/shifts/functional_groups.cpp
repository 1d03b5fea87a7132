#include "functional_groups.hpp"

namespace molgen::spectra {

void FunctionalGroups::find(const Graph& graph, const Environments& environments) {
    graph_ = &graph, environments_ = &environments;
    const auto& atoms = environments.atoms;
    is_aromatic.assign(graph.size(), false);
    aromatic_rings.clear();
    for (const RingFacts::Ring& ring : environments.rings.rings) {
        int unsaturated = 0, lone_pairs = 0;
        for (int a : ring.atoms()) {
            unsaturated += atoms[a].raises == 1 && !atoms[a].chain_raises;
            lone_pairs += !atoms[a].raises && atoms[a].element != 6 && atoms[a].degree < 4;
        }
        if (ring.size == 6 ? unsaturated < 6 : ring.size != 5 || unsaturated != 4 || !lone_pairs)
            continue;
        aromatic_rings.push_back(ring);
        for (int a : ring.atoms()) is_aromatic[a] = true;
    }
    // A heteroatom's group depends on those of its carbons.
    of.assign(graph.size(), kOther);
    for (int a = 0; a < graph.size(); ++a) {
        if (atoms[a].element == 6) of[a] = of_carbon(a);
    }
    for (int a = 0; a < graph.size(); ++a) {
        if (atoms[a].element != 6) of[a] = of_heteroatom(a);
    }
}

Group FunctionalGroups::of_carbon(int a) const {
    const auto& atoms = environments_->atoms;
    if (is_aromatic[a]) return kAryl;
    if (!atoms[a].raises) return kAlkyl;
    int partner = 0, order = 1, oxygens = 0, nitrogens = 0, others = 0;
    for (const Graph::Link& link : graph_->atoms[a].links()) {
        const int element = atoms[link.atom].element;
        if (link.order > 1) {
            partner = element, order = link.order;
        } else {
            oxygens += element == 8, nitrogens += element == 7, others += element > 8;
        }
    }
    if (order == 3) return partner == 6 ? kAlkynyl : kNitrile;
    if (atoms[a].raises == 2) return kCumulated;
    if (partner != 8) return partner == 7 ? kImine : partner == 16 ? kThiocarbonyl : kAlkenyl;
    if (nitrogens) return kAmide;
    return oxygens || others ? kCarboxyl : atoms[a].hydrogens ? kAldehyde : kKetone;
}

Group FunctionalGroups::of_heteroatom(int a) const {
    const Environments::Atom& atom = environments_->atoms[a];
    const int valence = atom.degree + atom.raises + atom.hydrogens;
    if (!atom.is_heavy || (atom.degree == 1 && atom.raises)) return kTerminal;
    bool is_acylated = false;
    for (const Graph::Link& link : graph_->atoms[a].links()) {
        const Environments::Atom& other = environments_->atoms[link.atom];
        is_acylated |= other.element == 6 ? is_carbonyl(of[link.atom])
                                          : other.element > 8 && other.chain_raises;
    }
    switch (atom.element) {
        case 7:
            if (valence > 3) return !atom.raises ? kAmmonium : atom.chain_raises ? kNitro : kAza;
            return atom.raises ? kAza : is_acylated ? kAmido : kAmino;
        case 8:
            return valence == 1     ? kTerminal
                   : atom.hydrogens ? kHydroxy
                   : is_acylated    ? kAcyloxy
                                    : kAlkoxy;
        case 16:
        case 34: return valence < 3 ? kSulfanyl : valence < 5 ? kSulfinyl : kSulfonyl;
        case 9: return kFluoro;
        case 17: return kChloro;
        case 35: return kBromo;
        case 53: return kIodo;
        case 14:
        case 32:
        case 50: return kSilyl;
        case 15: return kPhosphorus;
        default: return kOther;
    }
}

}  // namespace molgen::spectra
