// What all code that reads or writes SMILES agrees on.
#pragma once

#include <array>
#include <string>

namespace molgen {

// In a stereo unit, in place of a neighbour's number.
inline constexpr int kHydrogen = -1, kLonePair = -2;

inline constexpr int kLeastRingForTrans = 8;

inline std::string label_text(int label) {
    const std::string digits = std::to_string(label);
    return label < 10 ? digits : label < 100 ? '%' + digits : "%(" + digits + ')';
}

// Whether the permutation that sorts four things is odd.
template <class Key>
bool is_odd(const std::array<Key, 4>& keys) {
    bool odd = false;
    for (int i = 1; i < 4; ++i) {
        for (int j = 0; j < i; ++j) odd ^= keys[j] > keys[i];
    }
    return odd;
}

}  // namespace molgen
