// The hash of atom environments. Stored models are keyed by it, so it must never change.
#pragma once

#include <cstdint>

namespace molgen {

using Hash = std::uint64_t;

// Sums of mixed values stand for multisets.
constexpr Hash mix(Hash x) {
    x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + 1;
    return x ^ x >> 29;
}

// Of a sequence.
constexpr Hash hash_of(Hash first) { return mix(first); }
constexpr Hash hash_of(Hash first, Hash second, auto... rest) {
    return hash_of(first * 0xd6e8feb86659fd93 + second, rest...);
}

}  // namespace molgen
