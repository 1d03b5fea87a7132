// Assigns correlated signals to a given structure, by beam search.
//
// Swapping two carbons breaks many correlations at once, so single changes soon get stuck. This
// places one signal after the other, each correlated with earlier ones, and keeps the cheapest
// partial assignments.
#pragma once

#include "scoring.hpp"

namespace molgen::spectra {

// Of the structure that the scorer has predicted. Extra carbons are left without a signal. Returns
// false if no partial assignment could be completed.
bool assign_by_beam(const Scorer& scorer, Assignment& assignment);

}  // namespace molgen::spectra
