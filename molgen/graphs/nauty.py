"""A graph with coloured vertices, for nauty."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from pynauty import nautywrap

Colour = tuple[str | int, ...]
"""A word, and then numbers or words. Colours that start alike must be comparable."""


class Plain(NamedTuple):
    """What pynauty's extension reads of a `pynauty.Graph`, whose checks take longer than nauty."""

    number_of_vertices: int
    directed: bool
    adjacency_dict: dict[int, list[int]]
    vertex_coloring: list[set[int]]

    def canonical_order(self) -> list[int]:
        """The vertices, cell by cell. Isomorphic graphs are equal when numbered so."""
        order: list[int] = nautywrap.graph_canonlab(self)
        return order

    def symmetry(self) -> tuple[list[list[int]], list[int]]:
        """Generators of the automorphism group, and the least vertex in the orbit of each."""
        generators, _, _, orbits, _ = nautywrap.graph_autgrp(self)
        return generators, orbits


class ColouredGraph:
    def __init__(self) -> None:
        self._cells: defaultdict[Colour, set[int]] = defaultdict(set)
        self._adjacency: dict[int, list[int]] = {}

    @classmethod
    def of_plain(cls, plain: Plain) -> ColouredGraph:
        """Its cells come before any that are added, which must not be joined from its side."""
        graph = cls()
        graph._cells.update((("", i), cell) for i, cell in enumerate(plain.vertex_coloring))
        graph._adjacency.update(plain.adjacency_dict)
        return graph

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

    def plain(self) -> Plain:
        cells = [self._cells[colour] for colour in sorted(self._cells)]
        return Plain(len(self._adjacency), False, self._adjacency, cells)

    def certificate(self) -> Hashable:
        """Equal for two graphs exactly if they are isomorphic."""
        sizes = tuple((colour, len(self._cells[colour])) for colour in sorted(self._cells))
        return sizes, nautywrap.graph_cert(self.plain())

    def symmetry(self) -> tuple[list[list[int]], list[int]]:
        return self.plain().symmetry()

    def group_order(self) -> int:
        generators, size, exponent, _, _ = nautywrap.graph_autgrp(self.plain())
        if not exponent:
            return int(size + 0.5)
        from sympy.combinatorics import Permutation, PermutationGroup

        # Past ten digits, nauty gives only the first.
        return int(PermutationGroup(list(map(Permutation, generators))).order())
