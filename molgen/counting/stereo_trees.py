"""The stereoisomers of acyclic formulas, after Robinson, Harary and Balaban (Tetrahedron 32, 1976).

It is the method of trees.py, but the branches at a stereocentre are alike only under even
permutations. That adds e_j, which counts the sets of j distinct branches, to the multisets h_j.

Those that are their own mirror image are counted in the same way. A reflection permutes a centre's
branches oddly, which gives h_j - e_j. A cycle of odd length then needs an achiral branch, and one
of even length takes any.
"""

from collections.abc import Callable
from itertools import product

from molgen.atoms.stereo_geometry import Geometry, geometry_of
from molgen.counting.family import Family
from molgen.counting.trees import Series, coefficient, splits_of


def count_stereo_trees(
    family: Family, merge_enantiomers: bool, poll: Callable[[], object]
) -> list[int]:
    """For each member of the family."""
    every = _Branches(family, None, poll)
    if not merge_enantiomers:
        return every.trees()
    achiral = _Branches(family, every, poll)
    return [(a + b) // 2 for a, b in zip(every.trees(), achiral.trees(), strict=True)]


class _Branches:
    """All of them; or, if `every` is given, the achiral ones."""

    def __init__(
        self, family: Family, every: "_Branches | None", poll: Callable[[], object]
    ) -> None:
        self._family, self._every, self._sign = family, every or self, -1 if every else 1
        shapes = {4: Geometry.TETRAHEDRON, 3: Geometry.PYRAMID}
        self._is_centre = [
            bool(geometry_of(atom) & shapes.get(atom.valence, 0)) for atom in family.atoms
        ]
        self._multisets: list[Series] = [{} for _ in range(family.top_valence + 1)]
        self._sets: list[Series] = [*self._multisets[:2], *({} for _ in self._multisets[2:])]
        self.halves: Series = {}
        """The branches that start with a vertex."""
        (_, longest), *others = family.types
        for rest in product(*(range(count + 1) for _, count in others)):
            for series in (*self._multisets, *self._sets, self.halves):
                series[rest] = []
            for n in range(longest + 1):
                poll()
                self._extend(n, rest)

    def _extend(self, n: int, rest: tuple[int, ...]) -> None:
        is_filler = int(n == 0 and not any(rest))
        self._multisets[0][rest].append(is_filler)
        self._multisets[1][rest].append(is_filler + self._rooted((n, *rest), 1, 1))
        self.halves[rest].append(self._rooted((n, *rest), 1, 2))
        by_parity = self._every._multisets[1], self._multisets[1]
        for j in range(2, len(self._multisets)):
            for series, sign in (self._multisets, 1), (self._sets, -1):
                terms = (
                    sign ** (i - 1)
                    * coefficient(by_parity[i % 2], i, series[j - i], n, splits_of(rest, i))
                    for i in range(1, j + 1)
                )
                series[j][rest].append(sum(terms) // j)

    def _rooted(self, atoms: tuple[int, ...], taken: int, least_valence: int) -> int:
        """Trees with a root atom, `taken` of whose valences are left open."""
        total = 0
        for i, (valence, _) in enumerate(self._family.types):
            if valence >= least_valence and atoms[i] > 0:
                first, *less = (count - (i == j) for j, count in enumerate(atoms))
                total += self._multisets[valence - taken][tuple(less)][first]
                total += (
                    self._sign
                    * self._is_centre[i]
                    * self._sets[valence - taken][tuple(less)][first]
                )
        return total

    def trees(self) -> list[int]:
        """By Otter's formula."""
        counts = []
        for member in self._family.members:
            n, rest = member.exponents[0], tuple(member.exponents[1:])
            unequal = coefficient(self.halves, 1, self.halves, n, splits_of(rest, 1))
            if not any(count % 2 for count in member.exponents):
                unequal -= self._every.halves[tuple(count // 2 for count in rest)][n // 2]
            counts.append(self._rooted((n, *rest), 0, 2) - unequal // 2)
        return counts
