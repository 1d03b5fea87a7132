"""The bridgeheads of small bicycles, which all point outwards, so that one mark implies the rest.

The kernel finds the bicycles. Its stereo/bicycles.hpp says which are small.
"""

from collections.abc import Callable, Sequence

from molgen import _kernel
from molgen.configurations.marks import Mark
from molgen.utilities.permutations import is_odd

Neighbours = Sequence[Sequence[int]]
FourPorts = Callable[[int], Sequence[int] | None]
"""For a centre, its neighbours with any hydrogen or lone pair, in any order. None for others."""


def is_bridgehead(neighbours: Neighbours, v: int, *, or_fused: bool = False) -> bool:
    if len(neighbours[v]) < 3:
        return False
    return any(bridged or or_fused for *_, bridged in _kernel.small_bicycles(neighbours, v))


def outward_marks(neighbours: Neighbours, mark: Mark, four_ports: FourPorts) -> dict[int, Mark]:
    """For each centre of the marked atom's cage, the mark that follows from this one.

    The atom is alone in the result if it is no bridgehead, or if its cage cannot be built at all.
    """
    start = mark.ports[0][0]
    found, reached = {start: mark}, [start]
    for near in reached if len(neighbours[start]) > 2 else ():
        ports = [w for _, w in found[near].ports]
        for far, first_atoms, last_atoms, _ in _kernel.small_bicycles(neighbours, near):
            if not (far_ports := four_ports(far)):
                continue
            # Seen from outside, the three paths turn opposite ways round the two bridgeheads.
            is_clockwise = is_odd(map(ports.index, _from_outside(ports, first_atoms)))
            ordered = tuple((far, w) for w in _from_outside(far_ports, last_atoms))
            implied = Mark("centre", ordered, mark.group).flipped(not is_clockwise)
            if far not in found:
                found[far] = implied
                reached.append(far)
            elif found[far].normal() != implied.normal():
                return {start: mark}
    return found


def _from_outside(ports: Sequence[int], within: Sequence[int]) -> list[int]:
    return [*(w for w in ports if w not in within), *within]
