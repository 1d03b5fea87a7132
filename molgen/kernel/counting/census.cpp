#include "census.hpp"

#include <chrono>
#include <map>
#include <numeric>
#include <stdexcept>

#include "joining.hpp"

namespace molgen {
namespace {

// The logarithm of a series that starts with 1, with each monomial's coefficient multiplied by its
// number of vertices. That weighting is a derivative D, and so DG = G * D(log G).
std::vector<Poly> weighted_logarithm(const Scope& scope, const PrimeField& field, const Series& all,
                                     const Poll& poll) {
    Sums sums(scope.monomials());
    for (const auto& [monomial, poly] : all) {
        const Band band = scope.band(monomial);
        add_multiple(field, sums.cells(monomial, band), band, poly,
                     field.of(scope.vertices(monomial)));
    }
    std::vector<Poly> logarithm(scope.monomials());
    for (int monomial = 1; monomial < scope.monomials(); ++monomial) {
        if (!sums.has(monomial)) continue;
        poll();
        const Band own = scope.band(monomial);
        Poly negative = logarithm[monomial] = reduced(field, sums.cells(monomial, own), own);
        for (Residue& term : negative.terms) term = field.subtract(0, term);
        add_products(scope, field, sums, 0, {monomial, negative}, std::span(all).subspan(1), 0);
    }
    return logarithm;
}

int moebius(int n) {
    int sign = 1;
    for (int p = 2; p <= n; ++p) {
        if (n % p) continue;
        if ((n /= p) % p == 0) return 0;
        sign = -sign;
    }
    return sign;
}

int monomial_of(const Scope& scope, const Wanted& wanted) {
    int monomial = 0;
    bool within = wanted.exponents.size() == scope.types.size();
    for (std::size_t type = 0; within && type < scope.types.size(); ++type) {
        const int exponent = wanted.exponents[type];
        within = exponent >= 0 && exponent <= scope.types[type].most;
        monomial += within ? exponent * scope.unit(type) : 0;
    }
    const Band band = scope.band(monomial);
    if (!within || !scope.vertices(monomial) || wanted.bonds < band.low || wanted.bonds >= band.end)
        throw std::invalid_argument("a formula lies outside the scope");
    return monomial;
}

}  // namespace

std::vector<std::uint64_t> count_connected(const Scope& scope, const std::vector<Wanted>& wanted,
                                           std::uint64_t prime, const Weights& weights,
                                           const Poll& poll) {
    if (prime <= PrimeField::kMostInverted || prime >= PrimeField::kPrimeBound) {
        throw std::invalid_argument("the prime is out of range");
    }
    using Clock = std::chrono::steady_clock;
    const Poll seldom = [&poll, calls = 0u, due = Clock::now()]() mutable {
        if (++calls % 16 || Clock::now() < due) return;
        poll();
        due = Clock::now() + std::chrono::milliseconds(20);
    };
    const PrimeField field(prime);
    // The term for d copies of a sub-formula needs the weights to the power d.
    std::map<int, std::pair<Scope, std::vector<Poly>>> by_power;
    const auto term_for = [&](const Wanted& one, int d) {
        const int power = weights.are_all_one() ? 1 : d;
        if (!by_power.contains(power)) {
            std::vector<Scope::Type> types = scope.types;
            for (Scope::Type& type : types) type.most = std::max(1, type.most / power);
            Scope own(types, scope.most_bonds / power, scope.most_hydrogens / power);
            own.weights = weights.to_the_power(field, power);
            by_power.try_emplace(
                power, own,
                weighted_logarithm(own, field, all_multigraphs(own, field, seldom), seldom));
        }
        const auto& [own, logarithm] = by_power.at(power);
        int monomial = 0;
        for (int type = 0; int exponent : one.exponents)
            monomial += exponent / d * own.unit(type++);
        return logarithm[monomial].at(one.bonds / d);
    };

    std::vector<std::uint64_t> counts;
    for (const Wanted& one : wanted) {
        const int monomial = monomial_of(scope, one);
        int common = one.bonds;
        for (int exponent : one.exponents) common = std::gcd(common, exponent);
        Residue sum = 0;
        for (int d = 1; d <= common; ++d) {
            if (common % d || !moebius(d)) continue;
            const Residue term = term_for(one, d);
            sum = moebius(d) > 0 ? field.add(sum, term) : field.subtract(sum, term);
        }
        counts.push_back(field.number(field.divide(sum, scope.vertices(monomial))));
    }
    return counts;
}

}  // namespace molgen
