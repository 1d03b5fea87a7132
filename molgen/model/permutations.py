"""Permutations, as sequences of images."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any


def is_odd(items: Iterable[Any]) -> bool:
    """Whether the permutation that sorts them is odd."""
    return bool(sum(a > b for a, b in combinations(items, 2)) % 2)


def group_elements(generators: Sequence[Sequence[int]], most: int) -> list[Sequence[int]]:
    """The whole group, or nothing if it has more elements than that."""
    found: list[Sequence[int]] = list(dict.fromkeys(map(tuple, generators)))
    seen = set(found)
    for element in found:
        for generator in generators:
            if (product := tuple([generator[v] for v in element])) not in seen:
                seen.add(product)
                found.append(product)
        if len(found) > most:
            return []
    return found
