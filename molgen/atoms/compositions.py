"""Numbers of atoms by type, exact or as ranges, and their normal spelling."""

from collections.abc import Mapping

from molgen.atoms.types import HYDROGEN, AtomType, hill_order

Composition = dict[AtomType, int]
"""One exact formula. Every count is positive."""

Ranges = dict[AtomType, tuple[int, int]]
"""The least and the greatest count of each type."""


def heavy_atoms(composition: Composition) -> int:
    return sum(count for atom, count in composition.items() if atom.element != "H")


def vertices_of(composition: Composition) -> int:
    """The atoms of valence 2 or more."""
    return sum(count for atom, count in composition.items() if atom.valence >= 2)


def explicit_atoms(composition: Composition) -> int:
    """All but plain hydrogen, so with D and T."""
    return sum(count for atom, count in composition.items() if atom != HYDROGEN)


def unsaturation_of(composition: Composition) -> int:
    """Rings, plus bond orders beyond the first."""
    return 1 + sum((atom.valence - 2) * n for atom, n in composition.items()) // 2


def spell(counts: Mapping[AtomType, int | tuple[int, int]]) -> str:
    """In Hill order, such as `C2H6O2S[val=6]` or `C1-2H3-8`."""
    terms = []
    for atom in hill_order(counts):
        count = counts[atom]
        low, high = count if isinstance(count, tuple) else (count, count)
        terms.append(f"{atom}{low}-{high}" if low < high else f"{atom}{low if low > 1 else ''}")
    return "".join(terms)


def spell_number(number: int) -> str:
    """For a person to read. It may be past the range of a float."""
    from decimal import Decimal

    return f"{number:,}" if number < 10**15 else f"about {Decimal(number):.2e}"
