"""A graph with coloured vertices, for nauty."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

Colour = tuple[str | int, ...]
"""A word, and then numbers or words. Colours that start alike must be comparable."""


class ColouredGraph:
    def __init__(self) -> None:
        self._cells: defaultdict[Colour, set[int]] = defaultdict(set)
        self._adjacency: dict[int, list[int]] = {}

    def add(self, colour: Colour, *neighbours: int) -> int:
        """Returns the number of the new vertex."""
        vertex = len(self._adjacency)
        self._cells[colour].add(vertex)
        self._adjacency[vertex] = list(neighbours)
        return vertex

    def join(self, a: int, b: int, kind: int = 1) -> None:
        """nauty colours only vertices, so an edge of another kind is given a vertex of its own."""
        if kind == 1:
            self._adjacency[a].append(b)
        else:
            self.add(("edge", kind), a, b)

    def certificate(self) -> Hashable:
        """Equal for two graphs exactly if they are isomorphic."""
        import pynauty

        sizes = tuple((colour, len(self._cells[colour])) for colour in sorted(self._cells))
        return sizes, pynauty.certificate(self._for_nauty())

    def symmetry(self) -> tuple[list[list[int]], list[int]]:
        """Generators of the automorphism group, and the least vertex in the orbit of each."""
        import pynauty

        generators, _, _, orbits, _ = pynauty.autgrp(self._for_nauty())
        return generators, orbits

    def group_order(self) -> int:
        import pynauty

        generators, size, exponent, _, _ = pynauty.autgrp(self._for_nauty())
        if not exponent:
            return int(size + 0.5)
        from sympy.combinatorics import Permutation, PermutationGroup

        # Past ten digits, nauty gives only the first.
        return int(PermutationGroup(list(map(Permutation, generators))).order())

    def _for_nauty(self) -> Any:
        import pynauty

        cells = [self._cells[colour] for colour in sorted(self._cells)]
        return pynauty.Graph(len(self._adjacency), False, self._adjacency, cells)
