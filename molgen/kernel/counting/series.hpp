// Generating functions with one variable for each atom type and one for bonds.
//
// A monomial in the atom types is a sub-formula. Its coefficient is a polynomial in the number of
// bonds, of which only a band can matter: with too many bonds or too few, the sub-formula cannot
// be part of any structure that was asked for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "prime_field.hpp"

namespace molgen {

// The numbers of bonds from `low` up to, but without, `end`.
struct Band {
    int low, end;

    int size() const { return std::max(0, end - low); }
};

struct Poly {
    int low = 0;
    std::vector<Residue> terms;  // for `low` bonds and more

    int end() const { return low + terms.size(); }
    Residue at(int bonds) const { return bonds >= low && bonds < end() ? terms[bonds - low] : 0; }
};

// Adds a * b, with `shift` more bonds, to the cells of a band.
inline void add_product(const PrimeField& field, Wide* cells, Band band, const Poly& a,
                        const Poly& b, int shift) {
    const int base = a.low + b.low + shift;
    const int a_size = a.terms.size(), b_size = b.terms.size();
    const int end = std::min(band.end - base, a_size + b_size - 1);
    for (int n = std::max(band.low - base, 0); n < end; ++n) {
        Wide sum = 0;
        for (int i = std::max(0, n - b_size + 1), stop = std::min(n + 1, a_size); i < stop; ++i) {
            sum += Wide{a.terms[i]} * b.terms[n - i];
        }
        field.accumulate(cells[base + n - band.low], sum);
    }
}

// The same for a constant `factor` in place of b.
inline void add_multiple(const PrimeField& field, Wide* cells, Band band, const Poly& a,
                         Residue factor, int shift = 0) {
    const int base = a.low + shift;
    for (int n = std::max(band.low, base); n < std::min(band.end, a.end() + shift); ++n) {
        field.accumulate(cells[n - band.low], Wide{a.terms[n - base]} * factor);
    }
}

// The cells as a polynomial, without zeros at either end.
inline Poly reduced(const PrimeField& field, const Wide* cells, Band band) {
    int first = 0, end = band.size();
    while (first < end && field.reduce(cells[first]) == 0) ++first;
    while (first < end && field.reduce(cells[end - 1]) == 0) --end;
    Poly poly{band.low + first, std::vector<Residue>(end - first)};
    for (int i = first; i < end; ++i) poly.terms[i - first] = field.reduce(cells[i]);
    return poly;
}

// A series: the sub-formulas that occur in it, in rising order, each with its coefficient.
struct Row {
    int monomial;
    Poly poly;
};
using Series = std::vector<Row>;

// A series while it is being added up.
class Sums {
  public:
    explicit Sums(int monomials) : start_(monomials, kAbsent) {}

    // Valid until the next call. A monomial must always come with the same band.
    Wide* cells(int monomial, Band band) {
        if (start_[monomial] == kAbsent) {
            start_[monomial] = cells_.size();
            cells_.resize(cells_.size() + band.size());
        }
        return cells_.data() + start_[monomial];
    }

    bool has(int monomial) const { return start_[monomial] != kAbsent; }

  private:
    static constexpr std::uint32_t kAbsent = -1;

    std::vector<std::uint32_t> start_;
    std::vector<Wide> cells_;
};

}  // namespace molgen
