"""How well the subformulas of an ion explain the exact masses of its fragments."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from molgen.masses.decomposition import Counts, Decomposer, Floats, unsaturations
from molgen.masses.isotopes import ELECTRON
from molgen.spectra.mass_spectrum import Peak

MOST_PEAKS = 40

_LEAST_TOLERANCE = 0.002  # Da
_LEAST_RINGS = -1.5  # a protonated ion has -0.5, and one that has gained water less
_ODD_ELECTRON = 0.3  # how much less likely such a fragment is
_UNEXPLAINED = 0.1  # the share of noise, isotopes and impurities
_INDEPENDENT_PEAKS = 20  # fragments come of each other, so any number count as no more


def fragment_peaks(peaks: Sequence[Peak], mz: float) -> list[Peak]:
    """The highest of those below the ion itself."""
    lighter = [peak for peak in peaks if 12 < peak[0] < mz - 0.5 and peak[1] > 0]
    return sorted(lighter, key=lambda peak: -peak[1])[:MOST_PEAKS]


def fragment_scores(
    elements: Sequence[str], ions: Counts, peaks: Sequence[Peak], sign: int, ppm: float
) -> tuple[Floats, NDArray[np.intp]]:
    """For each ion, a logarithm of odds and the number of peaks that it explains.

    An ion of many elements has many subformulas, and so explains many peaks by chance. Each peak
    therefore counts for less, the more subformulas there are.
    """
    highest = max(mz for mz, _ in peaks) + 1
    ranges = {
        element: (0, int(most)) for element, most in zip(elements, ions.max(axis=0), strict=True)
    }
    decomposer = Decomposer(ranges, highest)
    by_chance = np.cbrt(np.prod(ions + 1.0, axis=1))
    by_chance /= np.median(by_chance)
    packed_ions = _packed(ions) | _GUARDS
    scores, explained = np.zeros(len(ions)), np.zeros(len(ions), np.intp)
    for mz, intensity in peaks:
        mass, tolerance = mz + sign * ELECTRON, max(_LEAST_TOLERANCE, mz * ppm / 1e6)
        found = decomposer.between(mass - tolerance, mass + tolerance)
        rings = unsaturations(elements, found)
        skeleton = found[:, [i for i, e in enumerate(elements) if e in ("C", "N")]].sum(axis=1)
        is_possible = (rings >= _LEAST_RINGS) & (rings <= skeleton + 2)
        found, rings = found[is_possible], rings[is_possible]
        errors = (found @ decomposer.masses - mass) / (tolerance / 2.5)
        weights = np.where(rings % 1 == 0, _ODD_ELECTRON, 1) * np.exp(-0.5 * errors**2)
        best = _best_within(packed_ions, _packed(found), weights)
        trust = 0.4 + 0.6 * (intensity / peaks[0][1]) ** 0.25
        scores += trust * np.log1p(best / (_UNEXPLAINED * by_chance))
        explained += best > 0
    return scores / (1 + len(peaks) / _INDEPENDENT_PEAKS), explained


_GUARDS = np.uint64(0x8080_8080_8080_8080)
_BLOCK = 256


def _best_within(wholes: NDArray[np.uint64], parts: NDArray[np.uint64], weights: Floats) -> Floats:
    """For each whole, the highest weight of a part that it holds, or 0."""
    best, order = np.zeros(len(wholes)), np.argsort(-weights, kind="stable")
    waiting = np.arange(len(wholes))
    for start in range(0, len(order), _BLOCK):
        block = order[start : start + _BLOCK]
        is_within = np.ones((len(waiting), len(block)), bool)
        for whole, part in zip(wholes[waiting].T, parts[block].T, strict=True):
            is_within &= (whole[:, None] - part) & _GUARDS == _GUARDS
        is_found = is_within.any(axis=1)
        best[waiting[is_found]] = weights[block[is_within[is_found].argmax(axis=1)]]
        waiting = waiting[~is_found]
    return best


def _packed(counts: Counts) -> NDArray[np.uint64]:
    """A byte for each element. A subtraction then clears the top bit of each that falls short."""
    padded = np.zeros((len(counts), -(-counts.shape[1] // 8) * 8), np.uint8)
    padded[:, : counts.shape[1]] = np.minimum(counts, 127)
    return padded.view(np.uint64)
