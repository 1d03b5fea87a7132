"""What each atom can give to an aromatic ring, in RDKit's default model."""

from molgen.atoms.elements import ATOMIC_NUMBER, default_valence, outer_electrons
from molgen.atoms.types import AtomType

PiElectrons = tuple[int, int, int]
"""With no multiple bond outside the rings; with one; with one to a more electronegative atom."""

NEVER: PiElectrons = (-1, -1, -1)

_ELEMENTS = frozenset({"Be", "B", "C", "N", "O", "Mg", "Al", "Si", "P", "S", "Se", "Te"})


def pi_electrons(atom: AtomType, degree: int, raises: int) -> PiElectrons:
    """For an atom with so many neighbours besides hydrogen, and bond orders beyond the first.

    A negative number says that the atom keeps its rings from being aromatic.
    """
    neighbours = atom.valence - raises
    if atom.element not in _ELEMENTS or not 2 <= degree <= neighbours <= 3 or raises > 2:
        return NEVER
    if atom.valence > (default_valence(atom.element, atom.charge) or 0):
        return NEVER
    if atom.radical and (atom.element != "C" or atom.charge):
        return NEVER
    usual, outer = default_valence(atom.element) or 0, outer_electrons(atom.element, 0) or 0
    spare = usual - neighbours + max(outer - usual - atom.charge, 0) - atom.radical
    if spare < 0:
        return NEVER
    if not raises:
        given = 2 - spare % 2 if spare > 1 else 0 if spare == atom.charge == 1 else -1
        return given, -1, -1
    if spare == 0:
        return 1, 0, 0
    return (1, 1, 0) if spare == 1 or raises > 1 else (2 - spare % 2, 2 - spare % 2, 1 + spare % 2)


def is_ether(atom: AtomType) -> bool:
    """Whether it gives nothing if its smallest ring has nine atoms or more."""
    return atom.element in ("O", "S") and atom.valence == 2 and not atom.charge


def electronegativity(element: str) -> int:
    """A rank: more outer electrons first, and then the lighter element."""
    outer = outer_electrons(element, 0)
    if outer is None:
        from rdkit import Chem

        outer = Chem.GetPeriodicTable().GetNOuterElecs(element)
    return 128 * outer - ATOMIC_NUMBER[element]
