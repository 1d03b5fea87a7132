// Atom pairs, packed into integers as by Carhart, Smith and Venkataraghavan (1985).
#pragma once

#include <cstdint>

#include "line.hpp"

namespace molgen::text {

// One key for each two atoms of the same piece, in rising order. The line is in Kekulé form. An
// element's type is its index in `elements`, whose last entry stands for all others.
std::vector<std::int64_t> atom_pairs(const Line& line, const std::vector<std::string>& elements);

}  // namespace molgen::text
