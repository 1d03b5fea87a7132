// The bonds within one layer: the multigraphs that a permutation fixes if all its cycles have the
// same length.
//
// Between two such cycles lie as many orbits of atom pairs as the cycles are long, and a unit of
// bond order on one of them takes one valence from every atom of both. So only the number of
// cycles with each free valence matters. One cycle is removed at a time, with memoisation. Taking
// the one of lowest valence first keeps both the choices and the states few.
#pragma once

#include <array>
#include <unordered_map>

#include "../base/bits.hpp"
#include "scope.hpp"

namespace molgen {

// A byte for each of the numbers 1 to 6: how often it occurs.
using Tally = std::uint64_t;

constexpr Tally tally_of(int number) { return number ? Tally{1} << 8 * (number - 1) : 0; }
constexpr int occurrences(Tally tally, int number) { return tally >> 8 * (number - 1) & 255; }
constexpr int sum_of(Tally tally) {
    int sum = 0;
    for (int number = 1; number <= kMaxValence; ++number)
        sum += number * occurrences(tally, number);
    return sum;
}

class InnerBonds {
  public:
    InnerBonds(const Scope& scope, const PrimeField& field, int length, const Poll& poll);

    // By number of bonds, for cycles with these free valences.
    const Poly& count(Tally valences);

  private:
    struct Removal {
        int valence;  // of the removed cycle
        Band band;
        std::vector<Wide> cells;
    };

    void bond(Removal& removal, int to, int order, int spare, Tally untouched, Tally left,
              Residue ways);

    const Scope& scope_;
    const PrimeField& field_;
    const int length_;
    const Poll& poll_;
    // By the valences used: the ways to bond two cycles, and to bond one to itself.
    std::array<Residue, kMaxValence + 1> between_{}, within_{};
    std::vector<Residue> numbers_;
    std::unordered_map<Tally, Poly> known_;
};

}  // namespace molgen
