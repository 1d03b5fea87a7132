// Arithmetic modulo a prime, in machine words. Python joins several primes into the exact number.
#pragma once

#include <cstdint>
#include <vector>

namespace molgen {

// Held in Montgomery's form, as the number times 2^64, so that a product needs no division.
using Residue = std::uint64_t;
using Wide = unsigned __int128;

class PrimeField {
  public:
    // Small enough that 256 products can be added up before they are reduced.
    static constexpr std::uint64_t kPrimeBound = std::uint64_t{1} << 56;
    static constexpr int kMostInverted = 256;

    explicit PrimeField(std::uint64_t prime) : prime_(prime), inverse_(prime) {
        for (int i = 0; i < 5; ++i) inverse_ *= 2 - prime * inverse_;
        std::vector<std::uint64_t> plain{0, 1};
        for (int n = 2; n <= kMostInverted; ++n) {
            plain.push_back(Wide{prime - prime / n} * plain[prime % n] % prime);
        }
        for (std::uint64_t reciprocal : plain) reciprocals_.push_back(of(reciprocal));
    }

    Residue of(std::uint64_t number) const { return (Wide{number % prime_} << 64) % prime_; }
    std::uint64_t number(Residue a) const { return reduce(a); }

    Residue add(Residue a, Residue b) const { return a + b - (a + b >= prime_ ? prime_ : 0); }
    Residue subtract(Residue a, Residue b) const { return a - b + (a < b ? prime_ : 0); }
    Residue multiply(Residue a, Residue b) const { return reduce(Wide{a} * b); }
    Residue divide(Residue a, int small) const { return multiply(a, reciprocals_[small]); }

    Residue power(Residue a, int exponent) const {
        Residue product = reciprocals_[1];
        while (exponent-- > 0) product = multiply(product, a);
        return product;
    }

    // Adds a sum of at most 256 products to a total, and keeps that fit for reduce().
    void accumulate(Wide& total, Wide products) const {
        total += products;
        total -= Wide{total >> 64 >= prime_ ? prime_ : 0} << 64;
    }

    Residue reduce(Wide products) const {
        const std::uint64_t quotient = static_cast<std::uint64_t>(products) * inverse_;
        return subtract(products >> 64, Wide{quotient} * prime_ >> 64);
    }

  private:
    std::uint64_t prime_;
    std::uint64_t inverse_;  // of the prime, modulo 2^64
    std::vector<Residue> reciprocals_;
};

}  // namespace molgen
