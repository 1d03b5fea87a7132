"""The configuration of one stereo unit, and the canonical form of a graph with several."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

from molgen.model.graph import Graph
from molgen.model.nauty import ColouredGraph
from molgen.model.permutations import group_elements

IMPLICIT_H, LONE_PAIR = -1, -2

Port = tuple[int, int]
"""An atom of the unit, and a neighbour of it."""

_More = Sequence[tuple[int, ...]] | None


class Mark(NamedTuple):
    """The ports in an order that shows the configuration.

    Seen from the first port of a "centre" or an "axis", the rest run anticlockwise. A "plane" has
    the first and the third on one side. The others are ordered as for @SP1, @TB1 and @OH1.
    """

    shape: str
    ports: tuple[Port, ...]

    def flipped(self, really: bool = True) -> Mark:
        """For a centre, an axis or a plane."""
        a, b, *rest = self.ports
        return Mark(self.shape, (b, a, *rest)) if really else self

    def normal(self) -> Mark:
        """The same for all orders of the ports that show one configuration."""
        return Mark(self.shape, min([turn(self.ports) for turn in _TURNERS[self.shape]]))


def _turns(*generators: tuple[int, ...]) -> list[Sequence[int]]:
    return group_elements(generators, 24)


_ROTATIONS = {
    "centre": _turns((1, 2, 0, 3), (0, 2, 3, 1)),
    "axis": _turns((1, 0, 3, 2), (2, 3, 0, 1)),
    "plane": _turns((1, 0, 3, 2), (2, 3, 0, 1)),
    "SP": _turns((1, 2, 3, 0), (2, 1, 0, 3)),
    "TB": _turns((0, 2, 3, 1, 4), (4, 2, 1, 3, 0)),
    "OH": _turns((0, 2, 3, 4, 1, 5), (1, 5, 2, 0, 4, 3)),
}
_TURNERS = {shape: [itemgetter(*turn) for turn in turns] for shape, turns in _ROTATIONS.items()}
# OpenSMILES's classes. For each order of the ligands that is the first class's, its number and that
# of its mirror image.
_CLASSES = {
    "SP": {"0123": (1, 1), "0213": (2, 2), "0132": (3, 3)},
    "TB": {
        **{"01234": (1, 2), "01243": (3, 4), "01342": (5, 6), "02341": (7, 8), "10234": (9, 11)},
        **{
            "10243": (10, 12),
            "10342": (13, 14),
            "20134": (15, 20),
            "20143": (16, 19),
            "30124": (17, 18),
        },
    },
    "OH": {
        **{
            "012345": (1, 2),
            "012354": (3, 16),
            "012453": (6, 18),
            "013452": (19, 24),
            "023451": (25, 30),
        },
        **{
            "012435": (4, 14),
            "012534": (5, 15),
            "012543": (7, 17),
            "013542": (20, 23),
            "023541": (26, 29),
        },
        **{
            "013245": (8, 10),
            "013254": (9, 11),
            "014253": (12, 13),
            "014352": (21, 22),
            "024351": (27, 28),
        },
    },
}


def metal_mark(symbol: str, ports: Sequence[Port]) -> Iterator[Mark]:
    """Nothing, unless there is a port for every corner."""
    shape, number = symbol[1:3], int(symbol[3:] or 0)
    for order, numbers in _CLASSES[shape].items():
        if number in numbers and len(order) == len(ports):
            first, *middle, last = (ports[int(i)] for i in order)
            yield Mark(
                shape, (first, *middle, last) if number == numbers[0] else (last, *middle, first)
            )


def symbols_for(shape: str) -> list[str]:
    """All that an atom with such a unit can have."""
    if shape not in _CLASSES:
        return ["@", "@@"]
    return [f"@{shape}{n}" for n in sorted({n for pair in _CLASSES[shape].values() for n in pair})]


def mirrored_symbol(symbol: str) -> str:
    if symbol in ("@", "@@"):
        return "@@@"[len(symbol) :]
    shape, number = symbol[1:3], int(symbol[3:] or 0)
    pairs = _CLASSES[shape].values() if shape in _CLASSES else [(1, 2)]
    return next((f"@{shape}{sum(pair) - number}" for pair in pairs if number in pair), symbol)


def canonical_form(graph: Graph, marks: Sequence[Mark], more: _More = None) -> Hashable:
    """Equal for two molecules exactly if an isomorphism keeps types, orders and configurations.

    `more` is as for `Graph.coloured`.
    """
    constitution = partial(graph.coloured, more)
    return with_units(constitution(), significant(marks, constitution)).certificate()


def significant(marks: Sequence[Mark], constitution: Callable[[], ColouredGraph]) -> list[Mark]:
    """The marks that say something. That on the middle carbon of arabitol does not."""
    if not marks:
        return []
    orbits = constitution().symmetry()[1]

    def has_twins(mark: Mark) -> bool:
        kinds = [(atom, other if other < 0 else orbits[other]) for atom, other in mark.ports]
        return mark.shape not in _CLASSES and len(set(kinds)) < len(kinds)

    def with_flips(*flipped: Mark) -> Hashable:
        changed = [mark.flipped(mark in flipped) for mark in marks]
        return with_units(constitution(), changed).certificate()

    if not (doubtful := list(filter(has_twins, marks))):
        return list(marks)
    form = with_flips()
    idle = [mark for mark in doubtful if with_flips(mark) == form]
    # Of some pairs, either could go but not both. These stay.
    needed = {mark for pair in combinations(idle, 2) if with_flips(*pair) != form for mark in pair}
    kept = [mark for mark in marks if mark not in idle or mark in needed]
    return kept if len(kept) == len(marks) else significant(kept, constitution)


def with_units(coloured: ColouredGraph, marks: Sequence[Mark]) -> ColouredGraph:
    """Each rotation of a unit gets a vertex, which points to its first, second and third port."""
    for shape, ports in marks:
        unit = coloured.add(("unit", shape), *{atom for atom, _ in ports})
        firsts = [
            coloured.add(("port", min(other, 0)), unit, atom, *[other] * (other >= 0))
            for atom, other in ports
        ]
        seconds, thirds = ([coloured.add(("role", i), port) for port in firsts] for i in (2, 3))
        for a, b, c, *_ in _ROTATIONS[shape]:
            coloured.add(("rotation",), firsts[a], seconds[b], thirds[c])
    return coloured
