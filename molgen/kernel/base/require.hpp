// A check on arguments. Python sees a ValueError.
#pragma once

#include <stdexcept>

namespace molgen {

inline void require(bool condition, const char* complaint = "the arguments are malformed") {
    if (!condition) throw std::invalid_argument(complaint);
}

}  // namespace molgen
