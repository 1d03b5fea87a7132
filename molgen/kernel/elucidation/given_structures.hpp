// Fitting structures that come from elsewhere: a file of candidates, or a formula's isomers.
#pragma once

#include <string_view>

#include "workbench.hpp"

namespace molgen::spectra {

// Assigns the workbench's graph and offers it. It is passed over if its hydrogens do not fit, or if
// `within_ranges` and its shifts do not.
void fit_structure(Workbench& bench, bool within_ranges);

// The same within the ranges, for lines of SMILES as the kernel writes them, in Kekulé form.
void fit_lines(Workbench& bench, std::string_view lines);

}  // namespace molgen::spectra
