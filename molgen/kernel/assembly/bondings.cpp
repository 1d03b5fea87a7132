#include "bondings.hpp"

#include <algorithm>

namespace molgen::assembly {
namespace {

// Adds all bondings that have the bonds of `bonding` in the classes before `next`.
void add_bondings(std::vector<Bonding>& found, const Kind& kind, Bonding bonding, int next) {
    if (next == kBondClasses) {
        bonding.able = bonding.multiple_bonds() <= 1 &&
                       std::ranges::max(kind.traits.electrons_in(bonding.cell())) >= 0;
        const int in_rings = bonding.bonds_in(kConjugated);
        if (bonding.degree > 0 && (in_rings == 0 || (in_rings >= 2 && bonding.able)))
            found.push_back(bonding);
        return;
    }
    while (bonding.hydrogens >= 0) {
        add_bondings(found, kind, bonding, next + 1);
        ++bonding.bonds[next];
        ++bonding.degree;
        bonding.raises += order_of(next) - 1;
        bonding.hydrogens -= order_of(next);
    }
}

}  // namespace

double abundance_of(const Bonding& bonding, const Kind& kind) {
    const auto& bonds = bonding.bonds;
    if (bonding.conjugated()) {
        const double fused = bonding.bonds_in(kConjugated) > 2 ? 0.25 : 1;
        const double substituted = bonds[kSingle] ? 0.5 : 1;
        if (bonds[kRingTriple]) return 0.001;
        if (bonds[kDouble]) return 0.05;
        return (bonds[kRingDouble] ? 2 : 0.15) * fused * substituted;
    }
    if (bonding.multiple_bonds() > 1 && bonding.degree == 2) return 0.002;
    if (bonds[kTriple]) return 0.01;
    if (bonds[kDouble]) return kind.valence == 2 ? 1 : bonding.degree == 1 ? 0.02 : 0.12;
    return bonding.degree <= 2 ? 1 : bonding.degree == 3 ? 0.5 : 0.1;
}

std::vector<Bonding> bondings_of(const std::vector<Kind>& kinds, const Recipe& recipe) {
    std::vector<Amount> amounts = recipe.amounts;
    std::ranges::stable_sort(amounts, std::greater{}, &Amount::count);
    std::vector<Bonding> found;
    for (const auto [index, count] : amounts) {
        const Kind& kind = kinds[index];
        const auto first = found.size();
        add_bondings(found, kind, {index, {}, 0, 0, kind.valence, false}, 0);
        std::ranges::stable_sort(found.begin() + first, found.end(), {}, &Bonding::hydrogens);
    }
    return found;
}

}  // namespace molgen::assembly
