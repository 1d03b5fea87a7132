"""What a file in LSD's language says beyond signals and cross peaks."""

from typing import NamedTuple

from molgen.atoms.types import AtomType
from molgen.spectra.lsd_substructures import Filter


class LsdAtom(NamedTuple):
    atom: AtomType
    raises: frozenset[int]
    hydrogens: frozenset[int]
    """pyLSD lets both of these have several values."""


class NeighbourLimit(NamedTuple):
    atom: int
    among: frozenset[int]
    least: int
    most: int


class LsdStatements(NamedTuple):
    """Atoms go by their indices, which are also those of their signals."""

    atoms: list[LsdAtom]
    bonds: list[tuple[int, int]]
    limits: list[NeighbourLimit]
    filter: Filter
    most_stretched: int
    longest_coupling: int | None
    """Of a stretched HMBC correlation, in bonds. That of a COSY correlation may have one more."""
    time_limit: int | None


def has_symbol(atom: AtomType, symbol: AtomType) -> bool:
    """N and N5 are two symbols, but a charge does not make another."""
    return (
        atom.element == symbol.element
        and symbol.valence == (AtomType(atom.element) if atom.charge else atom).valence
    )
