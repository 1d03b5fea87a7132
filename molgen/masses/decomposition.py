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

_TOO_MANY = (
    f"the elements make more combinations than the limit of {MAX_COMBINATIONS:,}; narrow "
    "--elements or the tolerance"
)


class _Half(NamedTuple):
    elements: list[int]
    codes: NDArray[np.int64]
    """The counts of its elements, as the digits of one number."""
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
        self._spans, self._halves = spans, [self._combinations(own, spans, highest) for own in sets]

    def _combinations(self, chosen: list[int], spans: list[range], highest: float) -> _Half:
        chosen = sorted(chosen, key=lambda i: -self.masses[i])
        if math.prod(len(spans[i]) for i in chosen) >= 2**63:
            raise InputError(_TOO_MANY)
        codes, masses = np.zeros(1, np.int64), np.zeros(1)
        for i in chosen:
            span, mass = spans[i], self.masses[i]
            sizes = np.clip(
                (highest + 1e-9 - masses) // mass + 1 - span.start, 0, len(span)
            ).astype(int)
            rows, digits = _each_below(sizes)
            codes, masses = (
                codes[rows] * len(span) + digits,
                masses[rows] + (span.start + digits) * mass,
            )
        order = np.argsort(masses)
        return _Half(chosen, codes[order], masses[order])

    def between(self, low: float, high: float) -> Counts:
        few, many = sorted(self._halves, key=lambda half: len(half.masses))
        own = few.masses[: np.searchsorted(few.masses, high, "right")]
        starts = np.searchsorted(many.masses, low - own, "left")
        rows, steps = _each_below(np.searchsorted(many.masses, high - own, "right") - starts)
        pairs = few.codes[rows], many.codes[starts[rows] + steps]
        order = np.lexsort(pairs)  # equal masses come in any order
        counts = np.zeros((len(order), len(self.elements)), np.int16)
        for half, codes in zip((few, many), pairs, strict=True):
            left = codes[order]
            for i in reversed(half.elements if len(order) else []):
                left, digits = np.divmod(left, len(self._spans[i]))
                counts[:, i] = self._spans[i].start + digits
        return counts


def _each_below(sizes: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The pairs of an index, and a number below the size at that index."""
    if (total := sizes.sum()) > MAX_COMBINATIONS:
        raise InputError(_TOO_MANY)
    rows = np.repeat(np.arange(len(sizes)), sizes)
    return rows, np.arange(total) - (np.cumsum(sizes) - sizes)[rows]


def unsaturations(elements: Sequence[str], counts: Counts) -> Floats:
    """Rings and double bonds, with each element at its lowest usual valence."""
    valences = np.array([default_valence(element) or 2 for element in elements])
    found: Floats = 1 + counts @ (valences - 2) / 2
    return found


def molecules_among(elements: Sequence[str], counts: Counts) -> Counts:
    """Those that have a structure with all electrons paired."""
    rings = unsaturations(elements, counts)
    found: Counts = counts[(rings >= 0) & (rings % 1 == 0) & counts.any(axis=1)]
    return found
