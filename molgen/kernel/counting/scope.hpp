// What one count covers: all sub-formulas of a largest formula, numbered in mixed radix.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "series.hpp"
#include "weights.hpp"

namespace molgen {

class Scope {
  public:
    // A type of valence 1 is a ligand, which sits on a vertex. Every other type is a vertex.
    struct Type {
        int valence, most;
    };

    static constexpr int kMostCounted = 255;  // of atoms of one type, of vertices, and of bonds
    static constexpr int kMostMonomials = 1 << 20;

    // Bonds are those between vertices, by order. Hydrogens fill what bonds and ligands leave.
    // Throws std::invalid_argument past a limit.
    Scope(std::vector<Type> types, int most_bonds, int most_hydrogens);

    int monomials() const { return facts_.size(); }
    // The product of two monomials is the sum of their numbers, if they fit together.
    bool fit(int a, int b) const {
        return !((facts_[a].packed + facts_[b].packed + bias_) & guards_);
    }
    // The monomial of one atom.
    int unit(int type) const { return strides_[type]; }
    int exponent(int monomial, int type) const {
        return monomial / strides_[type] % (types[type].most + 1);
    }
    int vertices(int monomial) const { return facts_[monomial].vertices; }
    // The most bonds that can lead from a sub-formula to the rest of the largest formula.
    int most_outgoing(int monomial) const {
        return std::min(most_bonds, facts_.back().valences - facts_[monomial].valences);
    }

    // For a part with so many free valences, of which `outgoing` go to bonds with other parts.
    Band band_for(int valences, int outgoing = 0) const {
        const int rest = valences - outgoing;
        if (rest < 0) return {0, 0};
        return {std::max(0, (rest - most_hydrogens + 1) / 2),
                std::min(most_bonds - outgoing, rest / 2) + 1};
    }
    Band band(int monomial, int outgoing = 0) const {
        return band_for(facts_[monomial].valences - facts_[monomial].ligands, outgoing);
    }

    // The highest valence among the vertex types that can fill a cycle of this length, or 0.
    int top_valence(int length) const;

    const std::vector<Type> types;
    const int most_bonds, most_hydrogens;
    Weights weights;

  private:
    struct Facts {
        std::uint64_t packed;  // the exponents, each with a guard bit above it
        int vertices, valences, ligands;
    };

    std::vector<Facts> facts_;
    std::vector<int> strides_;
    std::uint64_t bias_ = 0, guards_ = 0;
};

// Called many times a second during a count. It may throw, to end the count.
using Poll = std::function<void()>;

}  // namespace molgen
