"""`Chirotope`: a sign for each four of some points, and the Grassmann–Plücker test."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from molgen._pickles import pickled_as
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import is_odd

MAX_POINTS = 24

Quadruple = tuple[int, ...]

_VALUES = {"+": 1, "-": -1, "0": 0}


@lru_cache(32)
def every_quadruple(points: int) -> tuple[Quadruple, ...]:
    """In reverse lexical order, as in the paper: 0123, 0124, 0134, 0234, 1234, 0125 and so on."""
    return tuple(sorted(combinations(range(points), 4), key=lambda four: four[::-1]))


def parity(points: Sequence[int]) -> int:
    """The sign of the permutation that sorts them."""
    return -1 if is_odd(points) else 1


def checked_quadruples(given: Iterable[Sequence[int]]) -> tuple[Quadruple, ...]:
    found = tuple(map(tuple, given))
    for four in found:
        if len(four) != 4 or len(set(four)) != 4 or min(four) < 0:
            raise InputError(f"a quadruple is four different points, numbered from 0, not {four}")
    if len(set(map(frozenset, found))) < len(found):
        raise InputError("two of the quadruples have the same points")
    return found


@pickled_as("chirotopes.Chirotope")
@dataclass(frozen=True)
class Chirotope:
    """An alternating function from quadruples of points to 1, -1 and 0.

    `signs` has one of + - 0 for each of the `quadruples`. Without those it is on all sorted ones,
    in reverse lexical order. With them it is partial, and gives None for any other.

    >>> chi = Chirotope("+-+++")
    >>> chi(0, 1, 2, 4), chi(1, 0, 2, 4), chi(0, 0, 1, 2), chi.is_valid()
    (-1, 1, 0, True)
    """

    signs: str
    quadruples: tuple[Quadruple, ...] = ()

    def __post_init__(self) -> None:
        if not self.quadruples:
            points = next((n for n in range(MAX_POINTS + 1) if comb(n, 4) >= len(self.signs)), 0)
            object.__setattr__(self, "quadruples", every_quadruple(points))
        else:
            object.__setattr__(self, "quadruples", checked_quadruples(self.quadruples))
        if len(self.signs) != len(self.quadruples) or self.signs.strip("+-0"):
            raise InputError(
                "a chirotope has one of + - 0 for each quadruple: 1, 5, 15, 35 and so on, "
                f"for up to {MAX_POINTS} points"
            )

    @classmethod
    def _unchecked(cls, signs: str, quadruples: tuple[Quadruple, ...]) -> Chirotope:
        made = object.__new__(cls)
        made.__dict__.update(signs=signs, quadruples=quadruples)
        return made

    def __call__(self, a: int, b: int, c: int, d: int) -> int | None:
        if len({a, b, c, d}) < 4:
            return 0
        value = self._sorted.get(tuple(sorted((a, b, c, d))))
        return None if value is None else value * parity((a, b, c, d))

    def __neg__(self) -> Chirotope:
        """That of the mirror image."""
        return self._unchecked(self.signs.translate(str.maketrans("+-", "-+")), self.quadruples)

    def __str__(self) -> str:
        return self.signs

    def is_valid(self) -> bool:
        """Whether it is not all zero, and meets the Grassmann–Plücker relations. It must be whole.

        For any three points A and five points B, the products (-1)^i χ(A, b_i) χ(B - b_i) must
        all be zero or have both signs. That is the paper's relation (GP), with its cases gathered.

        Returns
        -------
        bool
            True if these signs are a chirotope.
        """
        points = 1 + max(map(max, self.quadruples), default=0)
        if len(self.signs) != comb(points, 4):
            raise InputError("only a chirotope on all quadruples can be tested")
        fives = np.array(list(combinations(range(points), 5)), int).reshape(-1, 5)
        rests = np.array(
            [
                [(-1) ** i * self._sorted[*b[:i], *b[i + 1 :]] for i in range(5)]
                for b in fives.tolist()
            ],
            np.int8,
        ).reshape(-1, 5)
        for three in combinations(range(points), 3):
            products = np.array([self(*three, b) for b in range(points)], np.int8)[fives] * rests
            if ((products > 0).any(axis=1) != (products < 0).any(axis=1)).any():
                return False
        return bool(self.signs.strip("0"))

    @cached_property
    def _sorted(self) -> dict[Quadruple, int]:
        pairs = zip(self.quadruples, self.signs, strict=True)
        return {tuple(sorted(four)): _VALUES[sign] * parity(four) for four, sign in pairs}


def orientation(
    coordinates: Any, quadruples: Iterable[Sequence[int]] | None = None, *, tolerance: float = 1e-6
) -> Chirotope:
    """The orientation function of points in space.

    A quadruple a, b, c, d is positive if b - a, c - a and d - a are right-handed.

    Parameters
    ----------
    coordinates
        A row of three numbers for each point.
    quadruples
        The quadruples of points to take, by default all.
    tolerance
        A determinant no larger than this counts as zero.

    Returns
    -------
    Chirotope
        The sign of each quadruple.

    Examples
    --------
    >>> str(orientation([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)]))
    '+0-++'
    """
    points = np.asarray(coordinates, dtype=float)
    if points.ndim != 2 or points.shape[1] != 3 or not np.isfinite(points).all():
        raise InputError("the coordinates must be rows of three finite numbers")
    if quadruples is None and len(points) > MAX_POINTS:
        raise InputError(f"with more than {MAX_POINTS} points, name the quadruples")
    chosen = every_quadruple(len(points)) if quadruples is None else checked_quadruples(quadruples)
    if max(map(max, chosen), default=-1) >= len(points):
        raise InputError(f"there are only {len(points)} points, numbered from 0")
    corners = points[np.array(chosen, int).reshape(-1, 4)]
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1])
    signs = "".join("0" if abs(v) <= tolerance else "+" if v > 0 else "-" for v in volumes)
    return Chirotope._unchecked(signs, chosen)
