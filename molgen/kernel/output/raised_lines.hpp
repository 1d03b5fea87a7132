// Writes a batch of lines that differ from their template only in the symbols of multiple bonds.
#pragma once

#include "../base/batch.hpp"
#include "smiles_line.hpp"

namespace molgen {

// The line has at most kTextBlock characters, and `marks` says where each edge's symbol belongs.
// Returns the end of what it wrote.
char* write_raised_lines(char* out, const SmilesLine& line, const std::int16_t* marks,
                         const RaiseSets& sets);

}  // namespace molgen
