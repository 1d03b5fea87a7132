"""Uniform draws from an acyclic formula, by retracing the generating functions of `trees`.

A tree has one centroid, whose branches all have fewer than half the vertices, or else a bond that
halves it. A multiset of branches is drawn by its own recurrence, in which one branch is taken
several times over (Nijenhuis and Wilf). All weights are exact integers.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, product
from random import Random
from typing import Generic, TypeVar

from molgen.atoms.compositions import Composition
from molgen.atoms.spelling import smiles_atom
from molgen.atoms.types import HYDROGEN
from molgen.counting.family import Family
from molgen.counting.trees import Series, branch_series, multiset_series

MAX_DRAWN_ATOMS = 300  # a chain is drawn by recursion

_Atoms = tuple[int, ...]  # how many of each of the family's types
_Option = TypeVar("_Option")
_ANY, _SMALL, _HALF = range(3)  # the branches that a multiset may have


class Urn(Generic[_Option]):
    """Constraints with whole-number weights."""

    def __init__(self, weighted: Iterable[tuple[_Option, int]]) -> None:
        self._options, weights = zip(*(pair for pair in weighted if pair[1]), strict=True)
        self._sums = list(accumulate(weights))

    def draw(self, random: Random) -> _Option:
        option: _Option = self._options[bisect_right(self._sums, random.randrange(self._sums[-1]))]
        return option


class TreeSampler:
    def __init__(self, composition: Composition, poll: Callable[[], object]) -> None:
        self._family = family = Family([composition])
        self._whole = whole = tuple(family.members[0].exponents)
        every = branch_series(family, poll)

        def limited(most: int, fits: Callable[[int], bool]) -> list[Series]:
            def branches(n: int, rest: _Atoms, _: object) -> int:
                counts = zip((n, *rest), family.types, strict=True)
                return every[1][rest][n] * fits(sum(k for k, (valence, _) in counts if valence > 1))

            return multiset_series(family, most, branches, poll)

        self._series = (
            every,
            limited(family.top_valence, lambda vertices: 2 * vertices < family.vertices),
            limited(2, lambda vertices: 2 * vertices == family.vertices),
        )
        centroids = [(i, n) for i, n in self._roots(_SMALL, whole, 0) if family.types[i][0] > 1]
        self._centres = Urn[int | None]([*centroids, (None, self._count(_HALF, 2, whole))])
        self._root_urn = lru_cache(None)(lambda atoms: Urn(self._roots(_ANY, atoms, 1)))
        self._split_urn = lru_cache(5000)(lambda *key: Urn(self._splits(*key)))

    def draw(self, random: Random) -> str:
        """A SMILES."""
        if (centre := self._centres.draw(random)) is not None:
            return self._grown(random, centre, _SMALL, self._whole, 0)
        one, other = self._multiset(random, _HALF, 2, self._whole)
        # The second half becomes the first branch of the first half's root.
        end = one.index("]") + 1 if one[0] == "[" else 1 + one[1:2].islower()
        return f"{one[:end]}({other}){one[end:]}"

    def _count(self, limit: int, size: int, atoms: _Atoms) -> int:
        return self._series[limit][size][atoms[1:]][atoms[0]]

    def _roots(self, limit: int, atoms: _Atoms, taken: int) -> Iterator[tuple[int, int]]:
        for i, (valence, _) in enumerate(self._family.types):
            if atoms[i]:
                yield i, self._count(limit, valence - taken, _less(atoms, i))

    def _splits(
        self, limit: int, size: int, atoms: _Atoms
    ) -> Iterator[tuple[tuple[int, _Atoms, _Atoms], int]]:
        for times in range(1, size + 1):
            for part in product(*(range(count // times + 1) for count in atoms)):
                rest = tuple(count - times * k for count, k in zip(atoms, part, strict=True))
                yield (
                    (times, part, rest),
                    self._count(limit, 1, part) * self._count(limit, size - times, rest),
                )

    def _multiset(self, random: Random, limit: int, size: int, atoms: _Atoms) -> list[str]:
        """Its branches as SMILES. One of plain hydrogen is empty."""
        branches = []
        while size:
            times, part, atoms = self._split_urn(limit, size, atoms).draw(random)
            if any(part):
                branches += [
                    self._grown(random, self._root_urn(part).draw(random), _ANY, part, 1)
                ] * times
            else:
                filler = self._family.filler or HYDROGEN
                branches += ["" if filler == HYDROGEN else smiles_atom(filler, 0)] * times
            size -= times
        return branches

    def _grown(self, random: Random, root: int, limit: int, atoms: _Atoms, taken: int) -> str:
        atom = self._family.atoms[root]
        branches = self._multiset(random, limit, atom.valence - taken, _less(atoms, root))
        # Where another atom is the filler, hydrogen comes as a branch.
        *side, last = sorted((b for b in branches if b not in ("", "[H]")), key=len) or [""]
        hydrogens = branches.count("") + branches.count("[H]")
        return smiles_atom(atom, hydrogens) + "".join(f"({branch})" for branch in side) + last


def _less(atoms: _Atoms, i: int) -> _Atoms:
    return (*atoms[:i], atoms[i] - 1, *atoms[i + 1 :])
