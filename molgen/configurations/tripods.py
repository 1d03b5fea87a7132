"""A stereocentre with three arms that bind one metal, as the α carbon of a bound aspartate has.

It is the bridgehead of a small cage, and points outwards. So its configuration goes with the sense
in which its three donors run round their face of the polyhedron.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from molgen.configurations.marks import Mark
from molgen.configurations.polyhedra import CORNERS, LARGEST_CHELATE_RING, distances_around
from molgen.configurations.significance import centre_ports
from molgen.graphs.constitution import Constitution

_CORNERS = {**CORNERS, "centre": ((1, 1, 1), (1, -1, -1), (-1, -1, 1), (-1, 1, -1))}


class Tripod(NamedTuple):
    mark: Mark
    """That which its apex has if the donors run anticlockwise, seen from outside."""
    donors: tuple[int, ...]

    def mark_for(self, arrangement: Mark) -> Mark | None:
        """None if the donors lie in one plane with the metal."""
        sites = [w for _, w in arrangement.ports]
        sense = sense_of(arrangement.shape, list(map(sites.index, self.donors)))
        return self.mark.flipped(sense < 0) if sense else None


def sense_of(shape: str, sites: Sequence[int]) -> int:
    """1 if three sites run anticlockwise, seen from outside; -1 if clockwise; and otherwise 0."""
    return int(np.sign(round(np.linalg.det([_CORNERS[shape][site] for site in sites]), 6)))


def tripods_at(constitution: Constitution, centre: int) -> Iterator[Tripod]:
    donors = constitution.neighbours[centre]
    near = {
        v for w in donors for v, n in distances_around(constitution, centre, w).items() if 0 < n < 4
    }
    for apex in sorted(near.difference(donors)):
        if len(arms := _arms(constitution, apex, centre)) == 3 and (
            ports := centre_ports(constitution, apex)
        ):
            lengths = sorted(length for _, length in arms.values())
            if lengths[1] + lengths[2] + 2 <= LARGEST_CHELATE_RING:
                order = [*(w for w in ports if w not in arms), *arms]
                yield Tripod(
                    Mark("centre", tuple((apex, w) for w in order)),
                    tuple(w for w, _ in arms.values()),
                )


def _arms(constitution: Constitution, apex: int, centre: int) -> dict[int, tuple[int, int]]:
    """For each neighbour that has a way of its own to a donor: the nearest, and its distance."""
    arm_of = {w: (w, 1) for w in constitution.neighbours[apex]}
    found: dict[int, tuple[int, int]] = {}
    for v in (reached := list(arm_of)):
        arm, length = arm_of[v]
        if centre in constitution.orders[v]:
            found.setdefault(arm, (v, length))
            continue
        for w in constitution.neighbours[v]:
            if w != apex and w not in arm_of:
                arm_of[w] = arm, length + 1
                reached.append(w)
    return found
