"""A permutation group in the form that this package computes with."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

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
        self.elements = _closure(len(self.blocks), sorted(on_blocks))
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


def _closure(degree: int, generators: list[bytes]) -> list[bytes]:
    """Dimino's algorithm: each new generator extends the subgroup so far by whole cosets."""
    elements = [bytes(range(degree))]
    known = set(elements)
    tables = []
    for generator in generators:
        if generator in known:
            continue
        tables.append(generator.ljust(256))
        subgroup = elements.copy()
        leaders = elements[:1]
        for leader in leaders:
            for table in tables:
                if (product := leader.translate(table)) in known:
                    continue
                if (len(elements) + len(subgroup)) * degree > MAX_ENTRIES:
                    raise GroupTooLarge(
                        f"the group has more than {MAX_ENTRIES // degree:,} elements, swaps of "
                        f"twin points aside, which is the limit for {degree} points"
                    )
                leaders.append(product)
                onward = product.ljust(256)
                coset = [element.translate(onward) for element in subgroup]
                elements += coset
                known.update(coset)
    return elements
