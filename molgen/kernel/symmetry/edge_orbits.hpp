// What canonical augmentation asks about the bundles of a frame.
#pragma once

#include "../base/frame.hpp"
#include "group.hpp"

namespace molgen {

// Orders the bundles by the numbers that their ends have.
template <class Numbers>
std::uint64_t pair_key(const Frame& frame, int i, const Numbers& numbers) {
    const auto [low, high] = std::minmax(numbers[frame.bundle[i].a], numbers[frame.bundle[i].b]);
    return std::uint64_t{high} << 32 | low;
}

inline bool in_one_orbit(const Frame& frame, const Group& group, int from, int to) {
    WideMask seen{}, fresh{};
    for (flip(fresh, from); fresh && !has(fresh, to);) {
        const int i = lowest(fresh);
        flip(fresh, i);
        flip(seen, i);
        for (const Perm& perm : group.perms) {
            const int image =
                frame.bundle_between(perm[frame.bundle[i].a], perm[frame.bundle[i].b]);
            include_if(fresh, image, !has(seen, image));
        }
    }
    return has(fresh, to);
}

}  // namespace molgen
