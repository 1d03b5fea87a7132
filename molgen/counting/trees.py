"""Acyclic formulas, by generating functions for trees.

Let T count what can hang on one valence: a univalent atom, or a vertex of valence v with a
multiset of v - 1 such things on it. The multisets of j things are counted by h_j, where
j h_j(x) = sum of T(x^i) h_(j-i)(x) over i from 1 to j. Each coefficient needs only earlier ones.
Otter's formula then turns rooted trees into free ones (Otter, "The number of trees", 1948).
"""

from collections.abc import Callable
from itertools import product
from math import inf, prod
from operator import mul

from molgen.counting.family import Family

MAX_TREE_ATOMS = 3000

# A row of coefficients along the first type, for each choice of the other types' exponents.
Series = dict[tuple[int, ...], list[int]]


def seconds_for_trees(family: Family) -> float:
    """An estimate, which is infinite if the method does not apply."""
    if any(member.unsaturation for member in family.members) or family.vertices > MAX_TREE_ATOMS:
        return inf
    length, *others = (count + 1 for _, count in family.types)
    rows = length * prod(size * (size + 1) // 2 for size in others)
    each_product = 0.05 + (family.vertices / 2000) ** 2
    return 1e-6 * family.top_valence * rows * (2 + length * each_product)


def count_trees(family: Family, poll: Callable[[], object]) -> list[int]:
    """For each member of the family."""
    multisets = branch_series(family, poll)
    # Only bonds between vertices count as edges of the tree.
    halves = {
        rest: [_rooted(family, multisets, (n, *rest), 1, 2) for n in range(len(row))]
        for rest, row in multisets[0].items()
    }
    counts = []
    for member in family.members:
        n, rest = member.exponents[0], tuple(member.exponents[1:])
        unequal = coefficient(halves, 1, halves, n, splits_of(rest, 1))
        if not any(count % 2 for count in member.exponents):
            unequal -= halves[tuple(count // 2 for count in rest)][n // 2]
        counts.append(_rooted(family, multisets, (n, *rest), 0, 2) - unequal // 2)
    return counts


def branch_series(family: Family, poll: Callable[[], object]) -> list[Series]:
    """h_0, h_1 = T, and so on up to the highest valence."""

    def branches(n: int, rest: tuple[int, ...], multisets: list[Series]) -> int:
        return multisets[0][rest][n] + _rooted(family, multisets, (n, *rest), 1, 1)

    return multiset_series(family, family.top_valence, branches, poll)


def multiset_series(
    family: Family,
    most: int,
    branches: Callable[[int, tuple[int, ...], list[Series]], int],
    poll: Callable[[], object],
) -> list[Series]:
    """The multisets of 0 to `most` things. `branches` counts the things, and may use the result."""
    (_, longest), *others = family.types
    multisets: list[Series] = [{} for _ in range(most + 1)]
    for rest in product(*(range(count + 1) for _, count in others)):
        for series in multisets:
            series[rest] = []
        splits = [splits_of(rest, step) for step in range(1, most + 1)]
        for n in range(longest + 1):
            poll()
            multisets[0][rest].append(int(n == 0 and not any(rest)))
            multisets[1][rest].append(branches(n, rest, multisets))
            for j in range(2, most + 1):
                terms = (
                    coefficient(multisets[1], i, multisets[j - i], n, splits[i - 1])
                    for i in range(1, j + 1)
                )
                multisets[j][rest].append(sum(terms) // j)
    return multisets


def _rooted(
    family: Family, multisets: list[Series], atoms: tuple[int, ...], taken: int, least_valence: int
) -> int:
    """Trees with a root atom, `taken` of whose valences are left open."""
    total = 0
    for i, (valence, _) in enumerate(family.types):
        if valence >= least_valence and atoms[i] > 0:
            first, *less = (count - (i == j) for j, count in enumerate(atoms))
            total += multisets[valence - taken][tuple(less)][first]
    return total


_Splits = list[tuple[tuple[int, ...], tuple[int, ...]]]


def splits_of(whole: tuple[int, ...], step: int) -> _Splits:
    """All ways to write the exponents as `step` times one part, plus another."""
    return [
        (part, tuple(count - step * taken for count, taken in zip(whole, part, strict=True)))
        for part in product(*(range(count // step + 1) for count in whole))
    ]


def coefficient(a: Series, step: int, b: Series, n: int, splits: _Splits) -> int:
    """One of the product a(x^step) b(x)."""
    return sum(sum(map(mul, a[part], b[other][n::-step])) for part, other in splits)
