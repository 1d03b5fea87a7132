"""The states that the atoms of one formula can be in, and sets of them as bits of an integer.

All that a pattern can ask of an atom by itself is a set of states. So `[C,N;H1;!a]` is worked out
here, once, and the kernel only looks it up.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from molgen.atoms.aromaticity import NEVER, pi_electrons
from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.atoms.types import AtomType

States = int

_CELLS = 64


class State(NamedTuple):
    atom: AtomType
    aromatic: bool
    degree: int  # its neighbours, implicit hydrogens aside
    raises: int  # the orders of its bonds beyond the first

    @property
    def hydrogens(self) -> int:
        return self.atom.valence - self.degree - self.raises


PROPERTIES: dict[str, Callable[[State], int]] = {
    "element": lambda s: ATOMIC_NUMBER[s.atom.element],
    "isotope": lambda s: s.atom.isotope or 0,
    "charge": lambda s: s.atom.charge,
    "valence": lambda s: s.atom.valence,
    "aromatic": lambda s: s.aromatic,
    "degree": lambda s: s.degree,
    "raises": lambda s: s.raises,
    "neighbours": lambda s: s.degree + s.hydrogens,
    "implicit hydrogens": lambda s: s.hydrogens,
    # These differ from the implicit ones only where there is deuterium or the like.
    "hydrogens": lambda s: s.hydrogens,
}


class AtomStates:
    """For the types that the kernel gets, in its order. Implicit hydrogen is not among them."""

    def __init__(self, types: tuple[AtomType, ...]) -> None:
        self.types = types
        self._states = {
            1 << (2 * kind + aromatic) * _CELLS + 8 * degree + raises: State(
                atom, aromatic, degree, raises
            )
            for kind, atom in enumerate(types)
            for degree in range(atom.valence + 1)
            for raises in range(min(atom.valence - degree, 2 * degree) + 1)
            for aromatic in (False, True)
            if not aromatic or pi_electrons(atom, degree, raises) != NEVER
        }
        self.everything: States = sum(self._states)
        self._known: dict[tuple[str, int, int], States] = {}

    def where(self, name: str, low: int, high: int) -> States:
        """Those in which one of the PROPERTIES lies within bounds."""
        if (key := (name, low, high)) not in self._known:
            value = PROPERTIES[name]
            self._known[key] = sum(b for b, s in self._states.items() if low <= value(s) <= high)
        return self._known[key]

    def members(self, states: States) -> Iterator[State]:
        return (state for b, state in self._states.items() if states & b)

    def cells(self, states: States) -> list[int]:
        """As the kernel takes them: for each type, the aliphatic and the aromatic."""
        return [states >> i * _CELLS & (1 << _CELLS) - 1 for i in range(2 * len(self.types))]
