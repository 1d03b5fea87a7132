"""Uniform chirotopes on chosen quadruples, one from each orbit of a group."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from molgen import _kernel
from molgen.geometry.signs import Quadruple, every_quadruple, parity
from molgen.graphs.nauty import ColouredGraph
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import group_elements

MAX_QUADRUPLES = 20
MAX_ENTANGLED_POINTS = 10
MAX_POINTS_FOR_ALL = 7
MAX_SYMMETRIES = 50_000

_Term = tuple[int, int, int]
_SPELLING = str.maketrans("01", "+-")


class Orbits:
    """Of the signs on some quadruples that a uniform chirotope can have.

    The group is that part of the given one which maps the quadruples onto each other. With `free`,
    any signs will do. With `acyclic`, the chirotope must also be one that points could have.
    """

    def __init__(
        self,
        quadruples: Sequence[Quadruple],
        symmetries: Sequence[Sequence[int]],
        *,
        negation: bool,
        acyclic: bool = False,
        free: bool = False,
    ) -> None:
        self._size = len(quadruples)
        points = sorted({point for four in quadruples for point in four})
        if len(points) > MAX_POINTS_FOR_ALL and self._size > MAX_QUADRUPLES:
            raise InputError(
                f"on more than {MAX_POINTS_FOR_ALL} atoms there may be {MAX_QUADRUPLES} "
                f"quadruples at most, not {self._size}; choose some with --quadruples"
            )
        variables = {frozenset(four): (parity(four), i) for i, four in enumerate(quadruples)}

        def term(*fours: Sequence[int], sign: int = 1) -> _Term:
            found = [variables[frozenset(four)] for four in fours]
            for four, (own, _) in zip(fours, found, strict=True):
                sign *= own * parity(four)
            return sign, found[0][1], found[1][1] if found[1:] else -1

        moved = ([[image[p] for p in four] for four in quadruples] for image in symmetries)
        images = {
            tuple(term(four, sign=sign) for four in fours)
            for fours in moved
            if all(frozenset(four) in variables for four in fours)
            for sign in (1, -1)[: 1 + negation]
        }
        relations: list[list[_Term]] = []
        if not free and not _are_independent(quadruples, acyclic):
            if len(points) > MAX_ENTANGLED_POINTS:
                raise InputError(
                    f"quadruples that share so many atoms may have {MAX_ENTANGLED_POINTS} atoms "
                    f"in all, not {len(points)}; choose fewer"
                )
            for four in every_quadruple(len(points)):
                variables.setdefault(frozenset(points[i] for i in four), (1, len(variables)))
            # For signs that are never zero, the three-term relations imply all the others.
            for x, y in combinations(points, 2):
                for a, b, c, d in combinations([p for p in points if p not in (x, y)], 4):
                    splits = (a, b, c, d), (a, c, d, b), (a, d, b, c)
                    relations.append([term((x, y, *s[:2]), (x, y, *s[2:])) for s in splits])
            for five in combinations(points, 5) if acyclic else ():
                relations.append([term(five[:i] + five[i + 1 :], sign=(-1) ** i) for i in range(5)])
        found = _kernel.sign_vectors(len(variables), self._size, relations, sorted(images))
        self._words = memoryview(found).cast("Q")

    def __len__(self) -> int:
        return len(self._words)

    def __iter__(self) -> Iterator[str]:
        top = 1 << self._size
        return (bin(top | word)[:2:-1].translate(_SPELLING) for word in self._words)


def symmetries_of(graph: ColouredGraph | None, size: int) -> list[Sequence[int]]:
    """Every automorphism, as the images of the first `size` vertices."""
    generators = graph.symmetry()[0] if graph else []
    # Each of nauty's generators at least doubles the order.
    if graph and (2 ** len(generators) > MAX_SYMMETRIES or graph.group_order() > MAX_SYMMETRIES):
        raise InputError(f"it has more symmetries than the limit of {MAX_SYMMETRIES:,}")
    return group_elements(size, [g[:size] for g in generators], MAX_SYMMETRIES)


def _are_independent(quadruples: Sequence[Quadruple], affine: bool) -> bool:
    """Whether any signs can be had by placing the points one by one, which spares the search.

    A point can be put on any sides of planes whose normals are independent. They are so for nearly
    all configurations if they are for one at random.
    """
    left = list(quadruples)
    places = np.random.default_rng(0).normal(
        size=(1 + max(map(max, left), default=0), 3 if affine else 4)
    )

    def is_free(point: int) -> bool:
        planes = places[[[p for p in four if p != point] for four in left if point in four]]
        spans = planes[:, 1:] - planes[:, :1] if affine else planes
        normals = np.linalg.svd(spans)[2][:, -1]
        return bool(np.linalg.matrix_rank(normals, tol=1e-9) == len(normals))

    while left:
        point = next(filter(is_free, {p for four in left for p in four}), None)
        if point is None:
            return False
        left = [four for four in left if point not in four]
    return True
