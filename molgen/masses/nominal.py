"""The whole masses that the pieces of a formula can have."""

from collections.abc import Mapping

from molgen.atoms.elements import default_valence
from molgen.masses.isotopes import offsets_of

_VISIBLE = 0.03  # the abundance of an isotope whose peaks are expected by themselves


def subformula_masses(heavy: Mapping[tuple[str, int], int], hydrogens: int) -> int:
    """As the bits of a number. `heavy` has the count of each element with its mass number.

    A piece may have as many hydrogens as if it were saturated and protonated.
    """
    by_capacity = {3: 1}
    for (element, mass), count in heavy.items():
        gain = (default_valence(element) or 4) - 2
        offsets = [
            offset
            for offset, share in offsets_of(element)
            if share > _VISIBLE and mass + offset > 0
        ]
        for _ in range(count):
            grown = dict(by_capacity)
            for capacity, masses in by_capacity.items():
                for offset in offsets:
                    grown[capacity + gain] = grown.get(capacity + gain, 0) | masses << (
                        mass + offset
                    )
            by_capacity = grown
    found = 0
    for capacity, masses in by_capacity.items():
        for count in range(min(capacity, hydrogens) + 1):
            found |= (masses & ~1) << count
    return found
