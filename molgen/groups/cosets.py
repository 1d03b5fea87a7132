"""Orbits of any action, and double cosets."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

from molgen.groups.listed import GroupTooLarge
from molgen.utilities.lazy import LazyModule
from molgen.utilities.permutations import orbit

if TYPE_CHECKING:
    from sympy import combinatorics
else:
    combinatorics = LazyModule("sympy.combinatorics")

MAX_COSETS = 200_000

_Thing = TypeVar("_Thing", bound=Hashable)
_Mover = TypeVar("_Mover")


def orbit_representatives(
    group: combinatorics.PermutationGroup,
    things: Iterable[_Thing],
    action: Callable[[combinatorics.Permutation, _Thing], _Thing],
) -> list[_Thing]:
    """One thing from each orbit of any action.

    All orbits are held in memory. For labellings, `transversal` needs none.

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.
    things
        Hashable objects on which the group acts.
    action
        `action(g, thing)` is the image of a thing under the permutation g.

    Returns
    -------
    list
        The first of the things from each orbit.

    Examples
    --------
    >>> from itertools import combinations
    >>> from sympy.combinatorics import DihedralGroup
    >>> pairs = map(frozenset, combinations(range(6), 2))
    >>> found = orbit_representatives(DihedralGroup(6), pairs, lambda g, s: frozenset(map(g, s)))
    >>> [sorted(pair) for pair in found]
    [[0, 1], [0, 2], [0, 3]]
    """
    return _firsts(things, group.generators, action)


def double_cosets(
    left: combinatorics.PermutationGroup,
    group: combinatorics.PermutationGroup,
    right: combinatorics.PermutationGroup,
) -> list[combinatorics.Permutation]:
    """One g from each double coset {u * g * v} of `group`, with u in `left` and v in `right`.

    Products are SymPy's, in which the left factor acts first. The double cosets are found as the
    orbits of the smaller subgroup on the cosets of the larger.

    Parameters
    ----------
    left
        A subgroup of `group`.
    group
        A SymPy `PermutationGroup` on the points.
    right
        Another subgroup, or the same.

    Returns
    -------
    list
        A SymPy `Permutation` for each double coset.

    Examples
    --------
    >>> from sympy.combinatorics import DihedralGroup, SymmetricGroup
    >>> len(double_cosets(DihedralGroup(5), SymmetricGroup(5), DihedralGroup(5)))
    4
    """
    from sympy.combinatorics import Permutation

    if not all(side.degree == group.degree and side.is_subgroup(group) for side in (left, right)):
        raise ValueError("left and right must be subgroups of the group, with the same degree")
    if left.order() < right.order():
        return [~g for g in double_cosets(right, group, left)]
    if (index := group.order() // left.order()) > MAX_COSETS:
        raise GroupTooLarge(f"there are {index:,} cosets, and the limit is {MAX_COSETS:,}")
    chain = [
        {image: element.array_form for image, element in level.items()}
        for level in ([] if left.is_trivial else left.basic_transversals)
    ]

    def moved(mover: list[int], coset: tuple[int, ...]) -> tuple[int, ...]:
        """A coset is named by its element with the least images of the base points of `left`."""
        element = [mover[point] for point in coset]
        for level in chain:
            element = [element[point] for point in level[min(level, key=element.__getitem__)]]
        return tuple(element)

    identity = list(range(group.degree))
    cosets = orbit(moved(identity, tuple(identity)), _arrays(group), moved)
    return [Permutation(list(g)) for g in _firsts(sorted(cosets), _arrays(right), moved)]


def _arrays(group: combinatorics.PermutationGroup) -> list[list[int]]:
    return [generator.array_form for generator in group.generators]


def _firsts(
    things: Iterable[_Thing], movers: Sequence[_Mover], action: Callable[[_Mover, _Thing], _Thing]
) -> list[_Thing]:
    firsts, seen = [], set[_Thing]()
    for thing in things:
        if thing not in seen:
            firsts.append(thing)
            seen |= orbit(thing, movers, action)
    return firsts
