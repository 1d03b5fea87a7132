"""Every way to put a formula's trailing charge on its atoms."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from molgen.atoms.compositions import Composition
from molgen.atoms.elements import default_valence, outer_electrons
from molgen.atoms.types import MAX_VALENCE, AtomType


def placements(composition: Composition, net_charge: int) -> Iterator[Composition]:
    """The distinct compositions with this net charge.

    Atoms that are already charged keep their charges. What is missing goes on neutral atoms, all
    of it with one sign, in any portions.
    """
    missing = net_charge - sum(atom.charge * count for atom, count in composition.items())
    seen = set()
    for placed in _place(Counter(composition), missing):
        if (key := frozenset(placed.items())) not in seen:
            seen.add(key)
            yield dict(placed)


def _place(counts: Counter[AtomType], missing: int) -> Iterator[Counter[AtomType]]:
    if missing == 0:
        yield counts
        return
    sign = 1 if missing > 0 else -1
    for atom in counts:
        for portion in range(sign, missing + sign, sign):
            if ion := _ionised(atom, portion):
                yield from _place(counts - Counter([atom]) + Counter([ion]), missing - portion)


@cache
def _ionised(atom: AtomType, charge: int) -> AtomType | None:
    """The neutral atom with a charge, if it can carry one."""
    if atom.charge:
        return None
    before, after = default_valence(atom.element), default_valence(atom.element, charge)
    electrons = outer_electrons(atom.element, charge)
    if before is None:
        valence = atom.valence  # outside the main groups, nothing says how it would change
    elif after is None or electrons is None:
        return None
    else:
        # The valence moves as the default does, but an atom forms no more bonds than it has
        # electrons: S[val=6] gives a cation of valence 5.
        valence = atom.valence + after - before
        if atom.valence > before:
            valence = min(valence, electrons)
    if not 0 <= valence <= MAX_VALENCE:
        return None
    return AtomType(atom.element, valence=valence, charge=charge, isotope=atom.isotope)
