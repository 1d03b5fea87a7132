"""Labellings of points up to symmetry, for SymPy's groups: counted, and constructed."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from math import comb, prod
from typing import TYPE_CHECKING, NamedTuple

from molgen._pickles import pickled_as
from molgen.groups.listed import MAX_POINTS, GroupTooLarge, ListedGroup
from molgen.groups.polya import CycleIndex, contents
from molgen.groups.rungs import LadderSearch, young_subgroups
from molgen.utilities.lazy import LazyModule

if TYPE_CHECKING:
    import sympy
    from sympy import combinatorics
else:
    sympy, combinatorics = LazyModule("sympy"), LazyModule("sympy.combinatorics")

MAX_CONTENTS = 100_000


@pickled_as("groups.Rung")
class Rung(NamedTuple):
    """One subgroup of a ladder. `transversal(group, rung.factors)` builds its double cosets."""

    factors: tuple[int, ...]
    """The subgroup is the product of the symmetric groups of these degrees."""
    double_cosets: int


def cycle_index(group: combinatorics.PermutationGroup) -> sympy.Poly:
    """The mean over the group of x1^a * x2^b * ..., for a cycles of length 1, b of length 2, ...

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.

    Returns
    -------
    sympy.Poly
        A polynomial in x1, x2, ...

    Examples
    --------
    >>> from sympy.combinatorics import CyclicGroup
    >>> cycle_index(CyclicGroup(4)).as_expr()
    x1**4/4 + x2**2/4 + x4/2
    """
    return CycleIndex(_listed(group)).polynomial()


def count_orbits(
    points: combinatorics.PermutationGroup | int,
    labels: combinatorics.PermutationGroup | int,
    *,
    wreath: bool = False,
) -> int:
    """The number of orbits on the mappings from points to labels, by Burnside's lemma.

    This covers the actions of G, of H and of H x G on Y^X (Gugisch et al. 2007, section 2).

    Parameters
    ----------
    points
        A group on the points, or their number if nothing permutes them.
    labels
        A group on the labels, or their number if nothing permutes them.
    wreath
        Permute the labels at each point independently.

    Returns
    -------
    int
        The number of orbits.

    Examples
    --------
    >>> from sympy.combinatorics import DihedralGroup, SymmetricGroup
    >>> hexagon, swap = DihedralGroup(6), SymmetricGroup(2)
    >>> count_orbits(hexagon, 2), count_orbits(6, swap), count_orbits(hexagon, swap)
    (13, 32, 8)
    """
    on_points, on_labels = _cycle_types(points), _cycle_types(labels)
    if wreath:
        orbits = sum(n * h.count(1) for h, n in on_labels.items()) // sum(on_labels.values())
        on_labels = {(1,) * orbits: 1}
    # Along a cycle of length k, the first label decides the others, and h^k must fix it.
    fixed = sum(
        m * n * prod(sum(j for j in h if k % j == 0) for k in g)
        for g, m in on_points.items()
        for h, n in on_labels.items()
    )
    return fixed // (sum(on_points.values()) * sum(on_labels.values()))


def count_content(group: combinatorics.PermutationGroup, content: Sequence[int]) -> int:
    """The number of orbits of labellings that use label i exactly content[i] times.

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.
    content
        How often each label is used.

    Returns
    -------
    int
        The number of orbits.

    Examples
    --------
    >>> from sympy.combinatorics import DihedralGroup
    >>> count_content(DihedralGroup(6), [4, 2])
    3
    """
    return CycleIndex(_listed(group)).count([(n, n) for n in _checked(content, group.degree)])


def count_by_content(
    group: combinatorics.PermutationGroup, labels: int
) -> dict[tuple[int, ...], int]:
    """`count_content` for every content with so many labels: the terms of Pólya's polynomial.

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.
    labels
        The number of labels.

    Returns
    -------
    dict
        From each content to its number of orbits.

    Examples
    --------
    >>> from sympy.combinatorics import CyclicGroup
    >>> count_by_content(CyclicGroup(4), 2)
    {(0, 4): 1, (1, 3): 1, (2, 2): 2, (3, 1): 1, (4, 0): 1}
    """
    index, labels = CycleIndex(_listed(group)), _positive(labels)
    if comb(group.degree + labels - 1, labels - 1) > MAX_CONTENTS:
        raise GroupTooLarge(f"the table would be past the limit of {MAX_CONTENTS:,} contents")
    every = contents([(0, group.degree)] * labels, group.degree)
    return {content: index.count([(n, n) for n in content]) for content in every}


def transversal(
    group: combinatorics.PermutationGroup, content: Sequence[int] | int
) -> Iterator[tuple[int, ...]]:
    """One labelling from each orbit, built lazily on the subgroup ladder.

    Two labellings are the same if an element of the group turns one into the other.

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.
    content
        How often each label is used. A single number stands for every content with so many labels.

    Returns
    -------
    Iterator[tuple[int, ...]]
        The labellings, each as the label of every point.

    Examples
    --------
    >>> from sympy.combinatorics import DihedralGroup
    >>> list(transversal(DihedralGroup(6), [4, 2]))
    [(1, 1, 0, 0, 0, 0), (1, 0, 1, 0, 0, 0), (1, 0, 0, 1, 0, 0)]
    """
    search, degree = LadderSearch(_listed(group)), group.degree
    if isinstance(content, int):
        every = contents([(0, degree)] * _positive(content), degree)
    else:
        every = iter([_checked(content, degree)])
    return (tuple(labelling) for one in every for labelling in search.transversal(one))


def ladder(group: combinatorics.PermutationGroup, content: Sequence[int]) -> list[Rung]:
    """The rungs that `transversal` climbs for this content.

    Parameters
    ----------
    group
        A SymPy `PermutationGroup` on the points.
    content
        How often each label is used.

    Returns
    -------
    list[Rung]
        The rungs, from the whole symmetric group down.

    Examples
    --------
    >>> from sympy.combinatorics import DihedralGroup
    >>> [tuple(rung) for rung in ladder(DihedralGroup(6), [4, 2])]
    [((6,), 1), ((5, 1), 1), ((4, 1, 1), 3), ((4, 2), 3)]
    """
    return counted_rungs(CycleIndex(_listed(group)), _checked(content, group.degree))


def counted_rungs(index: CycleIndex, content: Sequence[int]) -> list[Rung]:
    return [
        Rung(factors, index.count([(n, n) for n in factors]))
        for factors in young_subgroups(content)
    ]


def _listed(group: combinatorics.PermutationGroup) -> ListedGroup:
    if not hasattr(group, "generators"):
        raise TypeError(f"expected a SymPy PermutationGroup, not {type(group).__name__}")
    return ListedGroup(group.degree, (generator.array_form for generator in group.generators))


def _cycle_types(side: combinatorics.PermutationGroup | int) -> dict[tuple[int, ...], int]:
    return (
        {(1,) * _positive(side): 1} if isinstance(side, int) else CycleIndex(_listed(side)).elements
    )


def _positive(number: int) -> int:
    if not 1 <= operator.index(number) <= MAX_POINTS:
        raise ValueError(f"there must be 1 to {MAX_POINTS} points or labels, not {number}")
    return number


def _checked(content: Sequence[int], degree: int) -> tuple[int, ...]:
    counts = tuple(map(operator.index, content))
    _positive(len(counts))
    if min(counts) < 0 or sum(counts) != degree:
        raise ValueError(f"the content {counts} must share out the group's {degree} points")
    return counts
