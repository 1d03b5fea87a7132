"""Cycle indices, and counting with them (Pólya, 1937)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from math import factorial, prod
from typing import TYPE_CHECKING

from molgen.groups.listed import GroupTooLarge, ListedGroup

if TYPE_CHECKING:
    import sympy

MAX_CYCLE_TYPES = 20_000
MAX_STATES = 300_000
_MAX_TWINS = 36  # the largest symmetric group within MAX_CYCLE_TYPES

CycleType = tuple[int, ...]
"""The lengths of the cycles, in falling order."""

Bounds = tuple[int, int]
"""The least and the greatest number of points that may get a label."""


class CycleIndex:
    """How many elements of a group have each cycle type."""

    def __init__(self, group: ListedGroup) -> None:
        self.degree = group.degree
        self.elements: Counter[CycleType] = Counter()
        sizes = list(map(len, group.blocks))
        for cycles, times in Counter(_block_cycles(g, sizes) for g in group.elements).items():
            types = Counter[CycleType]({(): times})
            for length, size in cycles:
                types = _with_block_cycle(types, length, size)
            self.elements += types
        self.order = self.elements.total()
        self._known: dict[tuple[CycleType, tuple[Bounds, ...]], int] = {}

    def polynomial(self) -> sympy.Poly:
        """In x1, x2, ..., where xk stands for a cycle of length k."""
        import sympy

        lengths = sorted({length for cycles in self.elements for length in cycles})
        terms = {
            tuple(map(cycles.count, lengths)): sympy.Rational(count, self.order)
            for cycles, count in self.elements.items()
        }
        return sympy.Poly.from_dict(terms, *(sympy.Symbol(f"x{k}") for k in lengths), domain="QQ")

    def count(self, bounds: Sequence[Bounds]) -> int:
        """The orbits of labellings in which each label is used a number of times within bounds."""
        if len(self._known) > MAX_STATES // 2:
            self._known.clear()
        start = _clipped(bounds, self.degree)
        fixed = sum(count * self._fixed(cycles, start) for cycles, count in self.elements.items())
        return fixed // self.order

    def _fixed(self, cycles: CycleType, bounds: tuple[Bounds, ...]) -> int:
        """A labelling is fixed if it is constant on each cycle. Labels with equal bounds merge."""
        points = sum(cycles)
        if sum(low for low, _ in bounds) > points or sum(high for _, high in bounds) < points:
            return 0
        if all(bound == (0, points) for bound in bounds):
            return int(len(bounds) ** len(cycles))
        if (cycles, bounds) not in self._known:
            if len(self._known) > MAX_STATES:
                raise GroupTooLarge(
                    f"the count needs more than {MAX_STATES:,} partial results, which is the "
                    "limit; use fewer different ranges"
                )
            total, length = 0, cycles[0]
            for (low, high), times in Counter(bounds).items():
                if high >= length:
                    rest = list(bounds)
                    rest[bounds.index((low, high))] = max(0, low - length), high - length
                    total += times * self._fixed(cycles[1:], _clipped(rest, points - length))
            self._known[cycles, bounds] = total
        return self._known[cycles, bounds]


def contents(bounds: Sequence[Bounds], points: int) -> Iterator[tuple[int, ...]]:
    """Every choice of counts within the bounds that adds up to `points`, in rising order."""
    if not bounds:
        yield from [()] if points == 0 else []
        return
    (low, high), *rest = bounds
    least = max(low, points - sum(high for _, high in rest))
    for count in range(least, min(high, points - sum(low for low, _ in rest)) + 1):
        for others in contents(rest, points - count):
            yield count, *others


def _clipped(bounds: Sequence[Bounds], points: int) -> tuple[Bounds, ...]:
    return tuple(sorted((low, min(high, points)) for low, high in bounds if high > 0))


def _block_cycles(element: bytes, sizes: list[int]) -> tuple[tuple[int, int], ...]:
    """The length of each cycle of blocks, and the size of its blocks."""
    cycles, unseen = [], set(element)
    while unseen:
        block, length = unseen.pop(), 1
        while (block := element[block]) in unseen:
            unseen.remove(block)
            length += 1
        cycles.append((length, sizes[block]))
    return tuple(sorted(cycles))


def _with_block_cycle(types: Counter[CycleType], length: int, size: int) -> Counter[CycleType]:
    """Going once round the cycle permutes the first block, in each way equally often."""
    if size > _MAX_TWINS:
        raise GroupTooLarge(f"the group has {size} twin points, and the limit is {_MAX_TWINS}")
    longer: Counter[CycleType] = Counter()
    for partition in _partitions(size, size):
        centraliser = prod(k**m * factorial(m) for k, m in Counter(partition).items())
        ways = factorial(size) ** length // centraliser
        added = tuple(length * part for part in partition)
        for cycles, count in types.items():
            longer[tuple(sorted(cycles + added, reverse=True))] += count * ways
        if len(longer) > MAX_CYCLE_TYPES:
            raise GroupTooLarge(f"the group is past the limit of {MAX_CYCLE_TYPES:,} cycle types")
    return longer


@cache
def _partitions(total: int, largest: int) -> list[CycleType]:
    if total == 0:
        return [()]
    return [
        (part, *rest)
        for part in range(1, min(total, largest) + 1)
        for rest in _partitions(total - part, part)
    ]
