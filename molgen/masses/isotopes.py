"""Masses and abundances of isotopes, from the package molmass."""

from collections.abc import Mapping
from functools import cache

import molmass

from molgen.utilities.errors import InputError

ELECTRON: float = molmass.ELECTRON.mass
NEUTRON_STEP = 1.003
"""About the distance between two peaks of an isotope pattern."""

_NEGLIGIBLE = 1e-4


@cache
def isotopes_of(element: str) -> tuple[tuple[int, float, float], ...]:
    """The mass number, the mass and the abundance of each, the most abundant first."""
    if element not in molmass.ELEMENTS:
        raise InputError(f"the mass of {element} is not known")
    own = molmass.ELEMENTS[element].isotopes.values()
    return tuple(sorted(((i.massnumber, i.mass, i.abundance) for i in own), key=lambda i: -i[2]))


def monoisotopic_mass(element: str) -> float:
    return isotopes_of(element)[0][1]


def mass_number(element: str) -> int:
    return isotopes_of(element)[0][0]


def offsets_of(element: str) -> list[tuple[int, float]]:
    """Each isotope's distance from the most abundant one, and its abundance."""
    return [
        (number - mass_number(element), share)
        for number, _, share in isotopes_of(element)
        if share > _NEGLIGIBLE
    ]


def pattern_of(counts: Mapping[str, int]) -> dict[int, float]:
    """Intensities by their distance from the monoisotopic peak, which has 1.

    molmass has such a function too, but takes fifty times as long, since it works out exact masses.
    """
    pattern = {0: 1.0}
    for element, count in counts.items():
        pattern = _convolved(pattern, _of_atoms(element, count))
    return {offset: share / pattern[0] for offset, share in pattern.items()}


@cache
def _of_atoms(element: str, count: int) -> dict[int, float]:
    if count < 2:
        return dict(offsets_of(element)) if count else {0: 1}
    return _convolved(_of_atoms(element, count // 2), _of_atoms(element, count - count // 2))


def _convolved(one: Mapping[int, float], other: Mapping[int, float]) -> dict[int, float]:
    both: dict[int, float] = {}
    for a, first in one.items():
        for b, second in other.items():
            both[a + b] = both.get(a + b, 0) + first * second
    least = _NEGLIGIBLE * max(both.values())
    return {offset: share for offset, share in both.items() if share > least or not offset}
