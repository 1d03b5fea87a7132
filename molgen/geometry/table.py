"""Standard bond lengths and angles, and a user's changes to them."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from rdkit import Chem

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.reading.settings import Source, read_settings, table
from molgen.utilities.errors import InputError

VERSION = 1

_ATOM = r"([A-Z][a-z]??)(?:sp[23]?|X[1-6])?"
_KEYS = {"lengths": re.compile(f"{_ATOM}[-=#:]{_ATOM}"), "angles": re.compile(_ATOM)}
_RANGES = {"lengths": (0.5, 4), "angles": (60, 180)}
_SHRINKING = {"-": 1, ":": 0.92, "=": 0.88, "#": 0.79}
_IDEAL = {"sp": 180, "sp2": 120, "sp3": 109.47}


class Kind(NamedTuple):
    element: str
    hybridisation: str
    """Empty with more than four bonds and lone pairs."""
    neighbours: int

    def names(self) -> tuple[str, ...]:
        """The most specific first."""
        return f"{self.element}X{self.neighbours}", self.element + self.hybridisation, self.element


class StandardTable:
    def __init__(self, changes: Source | None = None) -> None:
        self._layers = [_standard()] if changes is None else [_read(changes), _standard()]
        self.length = cache(self._length)

    def _length(self, one: Kind, bond: str, other: Kind) -> float:
        pairs = sorted(product(range(3), repeat=2), key=sum)
        # The two atoms are put in order, so that a tie falls alike from either end.
        first, second = (kind.names() for kind in sorted((one, other)))
        for layer, (i, j) in product(self._layers, pairs):
            for key in (first[i] + bond + second[j], second[j] + bond + first[i]):
                if key in layer:
                    return layer[key]
        radii = (Chem.GetPeriodicTable().GetRcovalent(kind.element) for kind in (one, other))
        return float(sum(radii) * _SHRINKING[bond])

    def angle(self, kind: Kind) -> float:
        found = (layer[name] for layer in self._layers for name in kind.names() if name in layer)
        return 180 if kind.hybridisation == "sp" else next(found, _IDEAL[kind.hybridisation])


@cache
def _standard() -> dict[str, float]:
    return _read(os.path.join(os.path.dirname(__file__), "standard.toml"))


def _read(source: Source) -> dict[str, float]:
    data, name, _ = read_settings(source, VERSION)
    table(data, name, ["version", *_KEYS])
    found = {}
    for section, pattern in _KEYS.items():
        entries: Mapping[str, Any] = table(data.get(section, {}), f"{section} in {name}")
        low, high = _RANGES[section]
        for key, value in entries.items():
            match = pattern.fullmatch(key)
            if not match or not ATOMIC_NUMBER.keys() >= set(match.groups()):
                example = '"Csp2-Cl"' if section == "lengths" else "Nsp3"
                raise InputError(
                    f"{name} has {key!r} among its {section}; write a key like {example}"
                )
            if type(value) not in (int, float) or not low <= value <= high:
                raise InputError(f"in {name}, {key} must be a number from {low} to {high}")
            found[key] = float(value)
    return found
