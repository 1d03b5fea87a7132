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
_Series = dict[tuple[int, ...], list[int]]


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
    (_, most), *others = family.types
    valences = [valence for valence, _ in family.types]
    multisets: list[_Series] = [{} for _ in range(family.top_valence + 1)]
    branches = multisets[1]

    def rooted(n: int, rest: tuple[int, ...], taken: int, least_valence: int) -> int:
        """Trees with a root atom, `taken` of whose valences are left open."""
        total = 0
        for i, valence in enumerate(valences):
            if valence >= least_valence and (n, *rest)[i] > 0:
                first, *less = (count - (i == j) for j, count in enumerate((n, *rest)))
                total += multisets[valence - taken][tuple(less)][first]
        return total

    for rest in product(*(range(count + 1) for _, count in others)):
        for series in multisets:
            series[rest] = []
        splits = [_splits(rest, step) for step in range(1, len(multisets))]
        for n in range(most + 1):
            poll()
            filler = int(n == 0 and not any(rest))
            multisets[0][rest].append(filler)
            branches[rest].append(filler + rooted(n, rest, 1, 1))
            for j in range(2, len(multisets)):
                terms = (
                    _coefficient(branches, i, multisets[j - i], n, splits[i - 1])
                    for i in range(1, j + 1)
                )
                multisets[j][rest].append(sum(terms) // j)

    # Only bonds between vertices count as edges of the tree.
    halves = {rest: [rooted(n, rest, 1, 2) for n in range(most + 1)] for rest in branches}
    counts = []
    for member in family.members:
        n, rest = member.exponents[0], tuple(member.exponents[1:])
        unequal = _coefficient(halves, 1, halves, n, _splits(rest, 1))
        if not any(count % 2 for count in member.exponents):
            unequal -= halves[tuple(count // 2 for count in rest)][n // 2]
        counts.append(rooted(n, rest, 0, 2) - unequal // 2)
    return counts


_Splits = list[tuple[tuple[int, ...], tuple[int, ...]]]


def _splits(whole: tuple[int, ...], step: int) -> _Splits:
    """All ways to write the exponents as `step` times one part, plus another."""
    return [
        (part, tuple(count - step * taken for count, taken in zip(whole, part, strict=True)))
        for part in product(*(range(count // step + 1) for count in whole))
    ]


def _coefficient(a: _Series, step: int, b: _Series, n: int, splits: _Splits) -> int:
    """One of the product a(x^step) b(x)."""
    return sum(sum(map(mul, a[part], b[other][n::-step])) for part, other in splits)
