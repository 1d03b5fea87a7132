#include "shuffle.hpp"

#include <cstdlib>

#include "../base/host.hpp"
#include "../base/processor.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace molgen {

static_assert(kMostPlacements * Stencil::kMaxLength < Host::kOverrun / 2, "a batch must fit");

#ifdef __x86_64__

namespace {

template <int kHalves>
MOLGEN_AVX2 char* write_lines(char* out, const SmilesLine& line, const Stencil& stencil,
                              const Placements& placements) {
    const std::size_t length = line.length;
    const __m256i change = _mm256_broadcastsi128_si256(
        _mm_loadu_si128(reinterpret_cast<const __m128i*>(&stencil.change)));
    __m256i text[kHalves], site_at[kHalves];
    for (int i = 0; i < kHalves; ++i) {
        text[i] = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(line.text) + i);
        site_at[i] = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&stencil.site_at) + i);
    }
    const auto* pictures = reinterpret_cast<const __m128i*>(placements.pictures);
    for (int block = 0; Mask kept : placements.kept) {
        for (; kept; kept = _blsr_u64(kept), out += length) {
            const __m256i picture =
                _mm256_broadcastsi128_si256(_mm_loadu_si128(pictures + block + _tzcnt_u64(kept)));
            const __m256i by_site = _mm256_shuffle_epi8(change, picture);
            for (int i = 0; i < kHalves; ++i)
                _mm256_storeu_si256(reinterpret_cast<__m256i*>(out) + i,
                                    text[i] ^ _mm256_shuffle_epi8(by_site, site_at[i]));
        }
        block += 64;
    }
    return out;
}

}  // namespace

char* write_by_shuffles(char* out, const SmilesLine& line, const Stencil& stencil,
                        const Placements& placements) {
    return line.length <= 32 ? write_lines<1>(out, line, stencil, placements)
                             : write_lines<2>(out, line, stencil, placements);
}

#else

char* write_by_shuffles(char*, const SmilesLine&, const Stencil&, const Placements&) {
    std::abort();
}

#endif

}  // namespace molgen
