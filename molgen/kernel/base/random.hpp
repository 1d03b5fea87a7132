// Random numbers that are the same on every platform, which the standard's distributions are not.
#pragma once

#include <cstdint>
#include <random>
#include <span>

namespace molgen {

class Random {
  public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    // From 0 to n - 1. The bias is below n / 2^64.
    int below(int n) { return static_cast<unsigned __int128>(engine_()) * n >> 64; }
    // From 0 up to 1.
    double fraction() { return (engine_() >> 11) * 0x1p-53; }

    template <class T>
    void shuffle(std::span<T> items) {
        for (int i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    }

  private:
    std::mt19937_64 engine_;
};

}  // namespace molgen
