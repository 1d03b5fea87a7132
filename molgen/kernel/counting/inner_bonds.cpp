#include "inner_bonds.hpp"

namespace molgen {
namespace {

using Ways = std::array<Residue, kMaxValence + 1>;

// Adds an orbit of so many atom pairs, whose bond order of 0 to 3 takes `step` valences a unit.
void add_orbit(const PrimeField& field, const Weights& weights, Ways& ways, int pairs, int step) {
    for (int used = kMaxValence; used > 0; --used) {
        for (int order = 1; order <= 3 && order * step <= used; ++order) {
            const Residue weight = weights.of_bonds(field, order, pairs);
            ways[used] = field.add(ways[used], field.multiply(weight, ways[used - order * step]));
        }
    }
}

}  // namespace

InnerBonds::InnerBonds(const Scope& scope, const PrimeField& field, int length, const Poll& poll)
    : scope_(scope), field_(field), length_(length), poll_(poll) {
    for (int n = 0; n <= Scope::kMostCounted; ++n) numbers_.push_back(field.of(n));
    between_[0] = within_[0] = numbers_[1];
    for (int i = 0; i < length; ++i) add_orbit(field, scope.weights, between_, length, 1);
    for (int i = 0; i < (length - 1) / 2; ++i) add_orbit(field, scope.weights, within_, length, 2);
    if (length % 2 == 0) add_orbit(field, scope.weights, within_, length / 2, 1);
    known_[0] = {0, {numbers_[1]}};
}

const Poly& InnerBonds::count(Tally valences) {
    if (const auto found = known_.find(valences); found != known_.end()) return found->second;
    if (known_.size() % 1024 == 0) poll_();
    const int valence = lowest(valences) / 8 + 1;
    const Band band = scope_.band_for(length_ * sum_of(valences));
    Removal removal{valence, band, std::vector<Wide>(band.size())};
    const Tally others = valences - tally_of(valence);
    if (band.size() > 0) bond(removal, valence, 1, valence, others, others, numbers_[1]);
    return known_[valences] = reduced(field_, removal.cells.data(), band);
}

// Chooses how many cycles of valence `to` give `order` valences to the removed one, and goes on to
// the next order or valence. The removed one has `spare` left. `left` is what the others have.
void InnerBonds::bond(Removal& removal, int to, int order, int spare, Tally untouched, Tally left,
                      Residue ways) {
    if (to > kMaxValence || spare == 0) {
        const Poly& rest = count(left);
        for (int own = 0; own <= spare; ++own) {
            if (within_[own] == 0) continue;
            const int bonds = length_ * (removal.valence - spare) + length_ * own / 2;
            add_multiple(field_, removal.cells.data(), removal.band, rest,
                         field_.multiply(ways, within_[own]), bonds);
        }
        return;
    }
    if (order > spare || occurrences(untouched, to) == 0) {
        return bond(removal, to + 1, 1, spare, untouched, left, ways);
    }
    for (int chosen = 1; ways != 0; ++chosen) {
        bond(removal, to, order + 1, spare, untouched, left, ways);
        if ((spare -= order) < 0) break;
        ways = field_.multiply(
            ways, field_.multiply(between_[order], numbers_[occurrences(untouched, to)]));
        ways = field_.divide(ways, chosen);
        untouched -= tally_of(to);
        left += tally_of(to - order) - tally_of(to);
    }
}

}  // namespace molgen
