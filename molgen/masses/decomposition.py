"""All formulas within some ranges that have a mass.

The elements are parted into two sets, and all combinations of each are listed with their masses.
A binary search in one list then finds the partners of each entry of the other.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from molgen.atoms.elements import default_valence
from molgen.masses.isotopes import monoisotopic_mass
from molgen.utilities.errors import InputError

Counts = NDArray[np.int16]
"""A row for each formula, and a column for each element."""
Floats = NDArray[np.float64]
ElementRanges = Mapping[str, tuple[int, int]]

MAX_COMBINATIONS = 10_000_000

_TOO_MANY = f"the elements make more combinations than the limit of {MAX_COMBINATIONS:,}; narrow --elements or the tolerance"


class _Half(NamedTuple):
    counts: Counts
    masses: Floats
    """In rising order."""


class Decomposer:
    def __init__(
        self, ranges: ElementRanges, highest: float, masses: Sequence[float] | None = None
    ) -> None:
        """For masses up to the highest. `masses` stands in for the monoisotopic ones."""
        self.elements = list(ranges)
        self.masses = np.array(masses or list(map(monoisotopic_mass, ranges)))
        spans = [
            range(low, min(high, int(highest / mass)) + 1)
            for (low, high), mass in zip(ranges.values(), self.masses, strict=True)
        ]
        sets: tuple[list[int], list[int]] = [], []
        for i in sorted(range(len(spans)), key=lambda i: -len(spans[i])):
            min(sets, key=lambda own: math.prod(len(spans[j]) for j in own)).append(i)
        self._halves = [self._combinations(own, spans, highest) for own in sets]

    def _combinations(self, chosen: list[int], spans: list[range], highest: float) -> _Half:
        counts, masses = np.zeros((1, len(spans)), np.int16), np.zeros(1)
        for i in sorted(chosen, key=lambda i: -self.masses[i]):
            if len(masses) * len(spans[i]) > MAX_COMBINATIONS:
                raise InputError(_TOO_MANY)
            numbers = np.array(spans[i], np.int16)
            sums = masses[:, None] + numbers * self.masses[i]
            rows, columns = np.nonzero(sums <= highest)
            counts, masses = counts[rows], sums[rows, columns]
            counts[:, i] = numbers[columns]
        order = np.argsort(masses, kind="stable")
        return _Half(counts[order], masses[order])

    def between(self, low: float, high: float) -> Counts:
        few, many = sorted(self._halves, key=lambda half: len(half.masses))
        own = few.masses[: np.searchsorted(few.masses, high, "right")]
        starts = np.searchsorted(many.masses, low - own, "left")
        sizes = np.searchsorted(many.masses, high - own, "right") - starts
        if (total := sizes.sum()) > MAX_COMBINATIONS:
            raise InputError(_TOO_MANY)
        rows = np.repeat(np.arange(len(own)), sizes)
        partners = np.arange(total) + np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
        found: Counts = few.counts[rows] + many.counts[partners]
        return found


def unsaturations(elements: Sequence[str], counts: Counts) -> Floats:
    """Rings and double bonds, with each element at its lowest usual valence."""
    valences = np.array([default_valence(element) or 2 for element in elements])
    found: Floats = 1 + counts @ (valences - 2) / 2
    return found


def molecules_among(elements: Sequence[str], counts: Counts) -> Counts:
    """Those that have a structure with all electrons paired."""
    rings = unsaturations(elements, counts)
    return counts[(rings >= 0) & (rings % 1 == 0) & counts.any(axis=1)]
