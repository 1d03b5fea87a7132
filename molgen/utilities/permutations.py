"""Permutations, as sequences of images."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from typing import Any, TypeVar

_Thing = TypeVar("_Thing", bound=Hashable)
_Mover = TypeVar("_Mover")


def is_odd(items: Iterable[Any]) -> bool:
    """Whether the permutation that sorts them is odd."""
    return bool(sum(a > b for a, b in combinations(items, 2)) % 2)


def group_elements(
    degree: int, generators: Iterable[Sequence[int]], most: int
) -> list[Sequence[int]]:
    """The whole group, the identity first; or nothing if it has more than `most` elements.

    This is Dimino's algorithm: each new generator extends the subgroup so far by whole cosets.
    """
    # Bytes are composed many times as fast as tuples, but can number only 256 points.
    pack: Callable[[Iterable[int]], Any] = bytes if degree <= 256 else tuple

    def each_then(elements: list[Any], last: Any) -> list[Any]:
        if degree > 256:
            return [tuple(map(last.__getitem__, element)) for element in elements]
        table = last.ljust(256)
        return [element.translate(table) for element in elements]

    elements, used = [pack(range(degree))], []
    known = set(elements)
    for generator in map(pack, generators):
        if generator in known:
            continue
        used.append(generator)
        subgroup, leaders = elements.copy(), elements[:1]
        for leader in leaders:
            for mover in used:
                if (product := each_then([leader], mover)[0]) in known:
                    continue
                if len(elements) + len(subgroup) > most:
                    return []
                leaders.append(product)
                elements += (coset := each_then(subgroup, product))
                known.update(coset)
    return elements


def orbit(
    start: _Thing,
    movers: Sequence[_Mover],
    action: Callable[[_Mover, _Thing], _Thing],
    most: int | None = None,
) -> set[_Thing]:
    """All that the movers make of `start`; or nothing, if that is more than `most` things."""
    found, fresh = {start}, {start}
    while fresh:
        fresh = {action(mover, thing) for thing in fresh for mover in movers} - found
        found |= fresh
        if most is not None and len(found) > most:
            return set()
    return found
