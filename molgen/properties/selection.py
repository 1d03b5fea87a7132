"""Which descriptors a model should use (Gugisch et al. 2007, sections 4.2 and 4.3)."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

import numpy as np
from numpy.typing import NDArray

from molgen.utilities.errors import InputError

SELECTIONS = ("exhaustive", "step-up")
MAX_PARTIAL_SUBSETS = 1_000_000

Array = NDArray[np.float64]

_NOTHING = 1e-14  # of a squared length that began as 1
_TIE = 1e-11  # in R²


def informative(x: Array, names: Sequence[str]) -> tuple[list[int], dict[str, str]]:
    """The columns to keep, and why each of the others is not kept."""
    kept: list[int] = []
    dropped = {}
    units = np.zeros((0, len(x)))
    for i, (name, column) in enumerate(zip(names, x.T, strict=True)):
        if not (np.abs(column) < 1e100).all():
            dropped[name] = "has no value for some structure"
        elif np.ptp(column) <= 1e-10 * np.abs(column).max():
            dropped[name] = "is constant"
        elif (twins := np.flatnonzero(np.abs(units @ (unit := _unit(column))) > 1 - 1e-12)).size:
            dropped[name] = f"is fully correlated with {names[kept[twins[0]]]}"
        else:
            kept.append(i)
            units = np.vstack([units, unit])
    return kept, dropped


def best_subsets(x: Array, y: Array, most: int, selection: str) -> list[tuple[int, ...]]:
    """For each size from 1 to `most`, the columns whose least-squares fit has the highest R²."""
    # A rotation keeps every fit, and leaves no more rows than columns.
    reduced = np.asarray(np.linalg.qr(_unit(np.column_stack([x, y])), mode="r"))
    if selection == "step-up":
        return _step_up(reduced, most)
    if sum(comb(x.shape[1] - 1, size) for size in range(most)) > MAX_PARTIAL_SUBSETS:
        raise InputError(
            f"there are too many ways to choose {most} of {x.shape[1]} descriptors; "
            "give fewer, or --selection step-up"
        )
    best: list[tuple[float, tuple[int, ...]]] = [(-1.0, ())] * most

    def extend(chosen: tuple[int, ...], explained: float, rest: Array, first: int) -> None:
        """`rest` is what the chosen columns leave of those from `first` on, and of y."""
        gains = _gains(rest)
        if explained + gains[i := _first_best(gains)] > best[len(chosen)][0] + _TIE:
            best[len(chosen)] = explained + gains[i], (*chosen, first + i)
        for i in range(len(gains) - 1) if len(chosen) + 1 < most else ():
            later = _without(rest[:, i + 1 :], rest[:, i])
            extend((*chosen, first + i), explained + gains[i], later, first + i + 1)

    extend((), 0.0, reduced, 0)
    return [subset for _, subset in best]


def _step_up(rest: Array, most: int) -> list[tuple[int, ...]]:
    chosen: list[int] = []
    for _ in range(most):
        gains = _gains(rest)
        gains[chosen] = -1
        chosen.append(_first_best(gains))
        rest = _without(rest, rest[:, chosen[-1]])
    return [tuple(sorted(chosen[:size])) for size in range(1, most + 1)]


def _unit(columns: Array) -> Array:
    centred = columns - columns.mean(axis=0)
    unit: Array = centred / np.linalg.norm(centred, axis=0)
    return unit


def _gains(rest: Array) -> Array:
    """What each column would add to R². The last column is y."""
    lengths = np.einsum("ij,ij->j", rest[:, :-1], rest[:, :-1])
    gains: Array = (rest[:, -1] @ rest[:, :-1]) ** 2 / np.where(lengths > _NOTHING, lengths, np.inf)
    return gains


def _first_best(gains: Array) -> int:
    return int((gains >= gains.max() - _TIE).argmax())


def _without(columns: Array, direction: Array) -> Array:
    if (length := direction @ direction) <= _NOTHING:
        return columns
    left: Array = columns - np.outer(direction / length, direction @ columns)
    return left
