"""The configuration of one stereo unit, and how nauty is shown it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from molgen.graphs.nauty import ColouredGraph
from molgen.utilities.permutations import group_elements

IMPLICIT_H, LONE_PAIR = -1, -2

Port = tuple[int, int]
"""An atom of the unit, and a neighbour of it."""

COORDINATION_SHAPES = ("SP", "TB", "OH")
"""Square-planar, trigonal-bipyramidal and octahedral. A vacant corner is a LONE_PAIR."""


class Mark(NamedTuple):
    """The ports in an order that shows the configuration.

    Seen from the first port of a "centre" or an "axis", the rest run anticlockwise. A "plane" has
    the first and the third on one side. The others are ordered as for @SP1, @TB1 and @OH1.
    """

    shape: str
    ports: tuple[Port, ...]
    group: str = ""
    """The stereo group, if any: "&1" for AND, or "o1" for OR. Its marks are only relative."""

    def flipped(self, really: bool = True) -> Mark:
        """The other configuration of a plane, and the mirror image of any other shape."""
        if not really or self.shape == "SP":
            return self
        a, b, *rest = self.ports
        if self.shape in COORDINATION_SHAPES:
            return Mark(self.shape, (rest[-1], b, *rest[:-1], a), self.group)
        return Mark(self.shape, (b, a, *rest), self.group)

    def mirrored(self) -> Mark:
        return self.flipped(self.shape != "plane")

    def rotations(self) -> list[Mark]:
        """Each order of the ports that shows the same configuration, and this one first."""
        return [Mark(self.shape, turn(self.ports), self.group) for turn in _TURNERS[self.shape]]

    def normal(self) -> Mark:
        """The same for all orders of the ports that show one configuration."""
        least = min([turn(self.ports) for turn in _TURNERS[self.shape]])
        return Mark(self.shape, least, self.group)


def _turns(*generators: tuple[int, ...]) -> list[Sequence[int]]:
    return group_elements(len(generators[0]), generators, 24)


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


def corners_of(shape: str) -> int:
    return len(_ROTATIONS[shape][0])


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


def with_units(
    coloured: ColouredGraph, marks: Sequence[Mark], pinned: Collection[str] = ()
) -> ColouredGraph:
    """Each rotation of a unit gets a vertex, which points to its first, second and third port.

    A stereo group gets two like vertices: one for its marks as given, and one for them flipped. A
    `pinned` group gets only the first, so that no automorphism can flip it.
    """
    states: dict[str, list[int]] = {}
    for group in dict.fromkeys(mark.group for mark in marks if mark.group):
        whole = coloured.add(("group", group if group in pinned else group[0]))
        states[group] = [coloured.add(("state",), whole) for _ in range(2 - (group in pinned))]
    for mark in marks:
        unit = coloured.add(("unit", mark.shape), *{atom for atom, _ in mark.ports})
        firsts = [
            coloured.add(("port", min(other, 0)), unit, atom, *[other] * (other >= 0))
            for atom, other in mark.ports
        ]
        seconds, thirds = ([coloured.add(("role", i), port) for port in firsts] for i in (2, 3))
        for is_flipped, state in enumerate(states.get(mark.group, [-1])):
            numbered = Mark(mark.shape, tuple(enumerate(firsts))).flipped(bool(is_flipped))
            places = [place for place, _ in numbered.ports]
            for a, b, c, *_ in _ROTATIONS[mark.shape]:
                ends = firsts[places[a]], seconds[places[b]], thirds[places[c]]
                coloured.add(("rotation",), *ends, *[state] * (state >= 0))
    return coloured
