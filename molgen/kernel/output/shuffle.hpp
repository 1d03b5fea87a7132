// Writes a batch of placements with AVX2, where the processor has it.
//
// A line differs from its template only in the letters of the placed atoms. One byte shuffle turns
// a Picture into the change at each site, and a second spreads those changes over the line.
#pragma once

#include "../base/batch.hpp"
#include "smiles_line.hpp"

namespace molgen {

struct Stencil {
    static constexpr int kMaxLength = 64;

    Stencil() { site_at.fill(-1); }

    std::array<std::int8_t, kMaxLength> site_at;  // for each character
    std::array<char, 16> change{};                // by a Picture's byte: the bits to flip
};

// Needs kHasAvx2. Returns the end of what it wrote.
char* write_by_shuffles(char* out, const SmilesLine& line, const Stencil& stencil,
                        const Placements& placements);

}  // namespace molgen
