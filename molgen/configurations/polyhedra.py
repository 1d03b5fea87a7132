"""The shapes of a complex, and which arrangements of donors a chelate can reach."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from molgen.configurations.marks import LONE_PAIR, Mark, Port
from molgen.graphs.constitution import AROMATIC_ORDER, Constitution
from molgen.utilities.errors import InputError

_R = math.sqrt(3) / 2
CORNERS = {
    "SP": ((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)),
    "TB": ((0, 0, 1), (1, 0, 0), (-0.5, _R, 0), (-0.5, -_R, 0), (0, 0, -1)),
    "OH": ((0, 0, 1), (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0), (0, 0, -1)),
}
"""Directions, in the order of a mark's ports."""
OPPOSITE = {"centre": (), "SP": ({0, 2}, {1, 3}), "TB": ({0, 4},), "OH": ({0, 5}, {1, 3}, {2, 4})}

LARGEST_CHELATE_RING = 8
"""In a structure, a larger ring may span opposite sites."""


class Polyhedron(NamedTuple):
    name: str
    sites: int
    shape: str
    """That of its mark. A square pyramid is an octahedron whose last corner is vacant."""

    def mark(self, ports: Sequence[Port]) -> Mark:
        """With a port for each site."""
        vacant = [(ports[0][0], LONE_PAIR)] if (self.shape, self.sites) == ("OH", 5) else []
        return Mark(self.shape, (*ports, *vacant))

    def are_adjacent(self, a: int, b: int) -> bool:
        return {a, b} not in OPPOSITE[self.shape]


POLYHEDRA = {
    own.name: own
    for own in (
        Polyhedron("tetrahedral", 4, "centre"),
        Polyhedron("square-planar", 4, "SP"),
        Polyhedron("trigonal-bipyramidal", 5, "TB"),
        Polyhedron("square-pyramidal", 5, "OH"),
        Polyhedron("octahedral", 6, "OH"),
    )
}
_DEFAULTS = {4: "tetrahedral", 5: "trigonal-bipyramidal", 6: "octahedral"}
_EXCEPTIONS = {
    **{(metal, 4): "square-planar" for metal in ("Ni", "Pd", "Pt", "Cu", "Au", "Rh", "Ir")},
    **{(metal, 5): "square-pyramidal" for metal in ("V", "Mo", "W", "Tc", "Re", "Cu")},
}


def normal_name(text: str) -> str:
    """Of a shape or a cage, however it was typed."""
    return "-".join(text.lower().replace("_", " ").split())


def checked_polyhedra(names: str | Sequence[str] | None) -> list[Polyhedron]:
    """At most one for each number of donors."""
    found: dict[int, Polyhedron] = {}
    for name in [names] if isinstance(names, str) else names or ():
        if not (own := POLYHEDRA.get(normal_name(name))):
            raise InputError(f"unknown shape {name[:100]!r}; choose from {', '.join(POLYHEDRA)}")
        if found.setdefault(own.sites, own) != own:
            raise InputError(
                f"{found[own.sites].name} and {own.name} are both for {own.sites} donors; choose "
                "one"
            )
    return list(found.values())


def default_polyhedra(metal: str, donors: int) -> list[Polyhedron]:
    """All with so many sites, and first the one that is usual for the metal."""
    usual = _EXCEPTIONS.get((metal, donors), _DEFAULTS[donors])
    return sorted(
        (own for own in POLYHEDRA.values() if own.sites == donors),
        key=lambda own: own.name != usual,
    )


def polyhedron_of(mark: Mark) -> Polyhedron | None:
    sites = sum(w != LONE_PAIR for _, w in mark.ports)
    return next((p for p in POLYHEDRA.values() if (p.shape, p.sites) == (mark.shape, sites)), None)


def distances_around(constitution: Constitution, centre: int, start: int) -> dict[int, int]:
    """In bonds, to all that can be reached without passing the centre."""
    found = {start: 0}
    for v in (reached := [start]):
        for w in constitution.neighbours[v]:
            if w != centre and w not in found:
                found[w] = found[v] + 1
                reached.append(w)
    return found


def chelate_rings(constitution: Constitution, centre: int) -> dict[tuple[int, int], int]:
    """The size of the ring, for each two donors that follow each other along a ligand.

    They do unless a third donor lies on the shortest way between them. If their ring is a large
    one, it is enough that the third is nearer to both.
    """
    donors = constitution.neighbours[centre]
    apart = {v: distances_around(constitution, centre, v) for v in donors}

    def is_between(a: int, c: int, b: int) -> bool:
        if c in (a, b) or c not in apart[a]:
            return False
        if apart[a][b] + 2 > LARGEST_CHELATE_RING:
            return max(apart[a][c], apart[b][c]) < apart[a][b]
        return apart[a][c] + apart[b][c] == apart[a][b]

    return {
        (a, b): apart[a][b] + 2
        for a, b in combinations(donors, 2)
        if b in apart[a] and not any(is_between(a, c, b) for c in donors)
    }


def flat_spans(constitution: Constitution, centre: int) -> Iterator[tuple[int, int]]:
    """The outer donors of each flat pincer, such as terpyridine or three quarters of a porphyrin.

    Its middle donor lies in a small ring, and its two chelate rings have only unsaturated atoms.
    """
    orders, rings = constitution.orders, chelate_rings(constitution, centre)
    apart = {v: distances_around(constitution, centre, v) for v in orders[centre]}

    def is_flat(a: int, b: int) -> bool:
        between = (v for v in apart[a].keys() - {a, b} if apart[a][v] + apart[b][v] == apart[a][b])
        return all({2, AROMATIC_ORDER} & set(orders[v].values()) for v in between)

    for middle in orders[centre]:
        outer = [sum(pair) - middle for pair, size in rings.items() if middle in pair and size <= 6]
        if len(outer) == len(sides := orders[middle].keys() - {centre}) == 2:
            reached = {sides.pop()}
            for _ in range(4):
                reached |= {w for v in reached for w in orders[v]} - {middle, centre}
            if sides <= reached and all(is_flat(middle, own) for own in outer):
                yield outer[0], outer[1]


def reachable_marks(
    constitution: Constitution, centre: int, polyhedron: Polyhedron, *, formal: bool = False
) -> Iterator[Mark]:
    """Each arrangement in which no chelate ring spans opposite sites, up to rotation.

    Unless it is `formal`, a flat pincer does span them.
    """
    rings = chelate_rings(constitution, centre)
    adjacent = {pair: True for pair, size in rings.items() if size <= LARGEST_CHELATE_RING}
    adjacent |= dict.fromkeys(() if formal else flat_spans(constitution, centre), False)
    seen = set()
    for order in permutations(constitution.ligands(centre)):
        if all(
            polyhedron.are_adjacent(*map(order.index, pair)) == own
            for pair, own in adjacent.items()
        ):
            mark = polyhedron.mark([(centre, w) for w in order]).normal()
            if mark not in seen:
                seen.add(mark)
                yield mark
