#include "raised_lines.hpp"

#include "../base/host.hpp"
#include "../base/processor.hpp"

namespace molgen {
namespace {

static_assert(kMostRaiseSets * (kTextBlock + kMostRaised) < Host::kOverrun / 2, "a batch must fit");

template <int kBlock>
[[gnu::always_inline]] inline void copy_block(char* to, const char* from) {
    using Half = char __attribute__((vector_size(32), may_alias, aligned(1)));
    *reinterpret_cast<Half*>(to) = *reinterpret_cast<const Half*>(from);
    std::memcpy(to + 32, from + 32, kBlock - 32);
}

// Symbols go in from left to right, and after each the rest of the line is copied again. A triple
// bond is two raises and one symbol. Its spare turn writes past the end, which saves a branch.
template <int kRaises, int kBlock>
[[gnu::always_inline]] inline char* write_rows(char* out, const SmilesLine& line,
                                               const Mask* places, std::span<const RaiseSet> rows) {
    const std::size_t length = line.length;
    const char* text = line.text;
    for (const RaiseSet& row : rows) {
        Mask multiple = 0, doubles = 0;
        for (int i = 0; i < kRaises; ++i) multiple |= places[row[i]], doubles ^= places[row[i]];
        copy_block<kBlock>(out, text);
        std::size_t symbols = 0;
        for (int i = 0; i < kRaises; ++i, drop_lowest(multiple)) {
            const std::size_t at = lowest(multiple | bit(length));
            symbols += multiple != 0;
            out[at + i] = '#' + has(doubles, at) * ('=' - '#');
            copy_block<kBlock>(out + at + i + 1, text + at);
        }
        out += length + symbols;
    }
    return out;
}

template <int kRaises = 2>
[[gnu::always_inline]] inline char* write_any_rows(char* out, const SmilesLine& line,
                                                   const Mask* places, const RaiseSets& sets) {
    if constexpr (kRaises < kMostRaised) {
        if (sets.raises > kRaises) return write_any_rows<kRaises + 1>(out, line, places, sets);
    }
    return line.length <= 32 ? write_rows<kRaises, 32>(out, line, places, sets.rows)
                             : write_rows<kRaises, kTextBlock>(out, line, places, sets.rows);
}

MOLGEN_AVX2 char* write_rows_with_avx2(char* out, const SmilesLine& line, const Mask* places,
                                       const RaiseSets& sets) {
    return write_any_rows(out, line, places, sets);
}

}  // namespace

char* write_raised_lines(char* out, const SmilesLine& line, const std::int16_t* marks,
                         const RaiseSets& sets) {
    std::array<Mask, kMostRaisable> places;
    for (int i = 0; int e : sets.edges) places[i++] = bit(marks[e]);
    return kHasAvx2 ? write_rows_with_avx2(out, line, places.data(), sets)
                    : write_any_rows(out, line, places.data(), sets);
}

}  // namespace molgen
