// How long a correlation is in a structure, and what that costs.
#pragma once

#include "tables.hpp"

namespace molgen::spectra {

// For each signal, the atoms that give it or that bear its protons.
struct SignalAtoms : std::vector<AtomSet> {
    void gather(const Tables& tables, const Assignment& assignment) {
        assign(tables.signals.size(), {});
        for (int a = 0; a < std::ssize(assignment.signal); ++a) {
            if (assignment.signal[a] != kNoSignal) (*this)[assignment.signal[a]] |= a;
        }
        for (std::size_t p = 0; p < tables.protons.size(); ++p)
            (*this)[tables.protons[p]] |= assignment.bearer[p];
    }

    AtomSet of(const std::vector<int>& signals) const {
        AtomSet atoms;
        for (int signal : signals) atoms |= (*this)[signal];
        return atoms;
    }
};

// The fewest bonds from an atom to a target other than itself; farthest + 1 if they are more.
inline int distance(const Neighbours& near, int atom, AtomSet targets, int farthest) {
    AtomSet seen = AtomSet::of(atom), rim = near[atom];
    for (int bonds = 1; bonds <= farthest && rim; ++bonds) {
        if (rim & targets) return bonds;
        seen |= rim, rim = around(near, rim) - seen;
    }
    return farthest + 1;
}

// The bonds between the two nearest atoms that are not too near; farthest + 1 if they are more.
inline int length_of(const Correlation& c, const Neighbours& near, AtomSet from, AtomSet to,
                     int farthest) {
    int least = farthest + 1;
    for (int a : members(from)) {
        AtomSet targets = to;
        if (c.shortest == 2 && (around(near, near[a]) - a) & to)
            return 2;  // even if they are bound
        if (c.shortest > 1) {
            AtomSet too_near = near[a];
            for (int bonds = 2; bonds < c.shortest; ++bonds) too_near |= around(near, too_near);
            targets -= too_near;
        }
        least = distance(near, a, targets, least - 1);
    }
    return least;
}

// Equivalent atoms all have a signal's correlations, unless their shifts coincide by accident.
inline constexpr float kPriceOfLoneAtom = 0.8f;

struct CorrelationFit {
    float price;
    bool is_stretched;
};

inline CorrelationFit fit_of(const Correlation& c, const Neighbours& near,
                             const SignalAtoms& atoms) {
    const AtomSet from = atoms.of(c.from), to = atoms.of(c.to);
    if (from && to && from != to && !has_several(from) && !has_several(to) && c.shortest == 1) {
        // The usual case, in which the search can go from both ends.
        const AtomSet one = near[lowest(from)], other = near[lowest(to)];
        if (one & to) return {0, false};
        if (one & other) return {c.longest == 2 ? 0 : c.prices[0], c.longest == 1};
        const AtomSet second = around(near, one);
        if (second & other) return {c.prices[2 - c.longest], true};
        return {c.prices[c.longest == 2 && second & around(near, other) ? 1 : 2], true};
    }
    const int excess = length_of(c, near, from, to, c.longest + 2) - c.longest;
    if (excess > 0) return {c.prices[excess - 1], true};
    int lone = 0;
    if ((has_several(from) || has_several(to)) && c.from.size() + c.to.size() == 2) {
        for (int a : members(from)) lone += distance(near, a, to, c.longest) > c.longest;
        for (int a : members(to)) lone += distance(near, a, from, c.longest) > c.longest;
    }
    return {std::min(lone, 2) * kPriceOfLoneAtom, false};
}

// Between unsaturated carbons, the coupling over two bonds is mostly too small to be seen.
inline constexpr float kPriceOfWeakCoupling = 0.4f, kShareIfWeak = 0.15f;

struct AtomKinds {
    AtomSet carbons, protonated, unsaturated;
};

// For the peaks that the structure leads one to expect, and that were not seen.
inline float absent_peaks_cost(const Tables& tables, const Neighbours& near, const AtomKinds& are,
                               const Assignment& assignment, const SignalAtoms& atoms) {
    float cost = 0;
    for (int a : members(tables.correlations.empty() ? AtomSet{} : are.carbons & are.protonated)) {
        const int own = assignment.signal[a];
        if (own == kNoSignal) continue;
        const Signal& signal = tables.signals[own];
        const AtomSet weak = has(are.unsaturated, a) ? near[a] & are.unsaturated : AtomSet{};
        float sum = 0;
        for (int b : members(((near[a] | around(near, near[a])) & are.carbons) - atoms[own])) {
            const int other = assignment.signal[b];
            if (other == kNoSignal || !signal.absent_hmbc) continue;
            if (tables.is_seen(false, own, other)) {
                sum += has(weak, b) * kPriceOfWeakCoupling;
            } else {
                sum += signal.absent_hmbc * (has(weak, b) ? kShareIfWeak : 1);
            }
        }
        for (int b : members((near[a] & are.carbons & are.protonated) - atoms[own])) {
            const int other = assignment.signal[b];
            if (other != kNoSignal && !tables.is_seen(true, own, other))
                sum += signal.absent_cosy / 2;
        }
        cost += has_several(atoms[own]) ? sum / size_of(atoms[own]) : sum;
    }
    return cost;
}

}  // namespace molgen::spectra
