#include "scope.hpp"

#include "../base/bits.hpp"
#include "../base/require.hpp"

namespace molgen {

Scope::Scope(std::vector<Type> given, int most_bonds, int most_hydrogens)
    : types(std::move(given)), most_bonds(most_bonds), most_hydrogens(most_hydrogens), facts_(1) {
    require(most_bonds >= 0 && most_bonds <= kMostCounted && most_hydrogens >= 0);
    int shift = 0;
    for (const auto [valence, most] : types) {
        require(valence >= 1 && valence <= kMaxValence && most >= 1 && most <= kMostCounted);
        const int stride = monomials();
        require(stride * (most + 1) <= kMostMonomials);
        strides_.push_back(stride);
        for (int i = 0; i < stride * most; ++i) {
            Facts facts = facts_[i];
            facts.packed += bit(shift);
            facts.ligands += valence == 1;
            facts.vertices += valence > 1;
            facts.valences += valence > 1 ? valence : 0;
            facts_.push_back(facts);
        }
        const int width = std::bit_width(static_cast<unsigned>(most));
        bias_ |= (first_bits(width) - most) << shift;
        guards_ |= bit(shift + width);
        shift += width + 1;
    }
    require(facts_.back().vertices <= kMostCounted);
}

int Scope::top_valence(int length) const {
    int top = 0;
    for (const auto [valence, most] : types) {
        if (valence > 1 && most >= length) top = std::max(top, valence);
    }
    return top;
}

}  // namespace molgen
