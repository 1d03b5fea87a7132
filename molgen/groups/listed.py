"""A permutation group in the form that this package computes with."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from molgen.utilities.permutations import group_elements

MAX_POINTS = 256
MAX_ENTRIES = 2_000_000


class GroupTooLarge(ValueError):
    """The work would be past a limit, which the message names."""


class ListedGroup:
    """A group as blocks of twins, and a list of the ways in which it permutes the blocks.

    Twins are points that can be swapped while all others stay, like the hydrogens of a methyl
    group. They make most large groups large, and need no listing. They are found from the
    generators that are transpositions. A block that is missed only makes the list longer.
    """

    def __init__(self, degree: int, generators: Iterable[Sequence[int]]) -> None:
        if degree > MAX_POINTS:
            raise GroupTooLarge(f"the group has {degree:,} points, and the limit is {MAX_POINTS}")
        generators = list(generators)
        self.degree = degree
        self.blocks = _twins(degree, generators)
        block_of = {point: i for i, block in enumerate(self.blocks) for point in block}
        on_blocks = {bytes(block_of[g[block[0]]] for block in self.blocks) for g in generators}
        most = MAX_ENTRIES // max(len(self.blocks), 1)
        if not (elements := group_elements(len(self.blocks), sorted(on_blocks), most)):
            raise GroupTooLarge(
                f"the group has more than {most:,} elements, swaps of twin points aside, which is "
                f"the limit for {len(self.blocks)} points"
            )
        self.elements = list(map(bytes, elements))
        """Each as the images of the blocks. The identity is first."""


def _twins(degree: int, generators: list[Sequence[int]]) -> list[list[int]]:
    """The conjugates of a transposition are transpositions, so twins map to twins."""
    moved = ([point for point in range(degree) if g[point] != point] for g in generators)
    pairs = [points for points in moved if len(points) == 2]
    leader = list(range(degree))
    while pairs:
        a, b = pairs.pop()
        if (old := leader[a]) != (new := leader[b]):
            leader = [new if point == old else point for point in leader]
            pairs += ([g[a], g[b]] for g in generators)
    blocks = defaultdict(list)
    for point in range(degree):
        blocks[leader[point]].append(point)
    return list(blocks.values())
