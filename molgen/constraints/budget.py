"""Whether a formula can meet the constraints' demands at all, and with how many rings."""

from collections import Counter
from typing import NamedTuple

from molgen.constraints.constraint import Demand, Span
from molgen.constraints.palette import Palette
from molgen.model.atoms import HYDROGEN, AtomType
from molgen.model.counts import Composition


class _Need(NamedTuple):
    label: str
    atoms: dict[frozenset[AtomType], int]  # at least so many of these types
    hydrogens: int
    rings: Span
    raises: int


class Budget:
    def __init__(self, palette: Palette, demands: list[tuple[str, Demand]]) -> None:
        self._needs = []
        # Matches may overlap, but an aromatic carbon, say, never serves as an aliphatic one.
        apart = Counter[tuple[AtomType, bool]]()
        for label, demand in demands:
            options = [list(palette.members(states)) for states in demand.atoms]
            types = [frozenset(state.atom for state in states) for states in options]
            sets = sorted({*types, frozenset(palette.types)}, key=lambda s: (len(s), _spelled(s)))
            atoms = {wider: sum(own <= wider for own in types) for wider in sets}
            hydrogens, ends, own_ends = 0, 0, Counter[tuple[AtomType, bool]]()
            rings = demand.rings
            for states in filter(None, options):
                hydrogens += min(state.hydrogens for state in states)
                ends += (raises := min(state.raises for state in states))
                if len(classes := {(state.atom, state.aromatic) for state in states}) == 1:
                    own_ends[classes.pop()] += raises
                if all(state.aromatic for state in states):
                    rings = rings._replace(low=max(rings.low, 1))
            apart |= own_ends
            raises = max(demand.raises, (ends + 1) // 2)
            self._needs.append(_Need(label, atoms, hydrogens, rings, raises))
        together = Span(
            max((need.rings.low for need in self._needs), default=0),
            min((need.rings.high for need in self._needs), default=Span().high),
        )
        raises = max([(apart.total() + 1) // 2, *(need.raises for need in self._needs)])
        self._needs.append(_Need("the mix of constraints", {}, 0, together, raises))

    def rings_for(self, composition: Composition) -> Span | str:
        """The numbers of rings that are left, or the reason that there is none."""
        unsaturation = 1 + sum((atom.valence - 2) * n for atom, n in composition.items()) // 2
        for label, atoms, hydrogens, rings, raises in self._needs:
            for types, needed in atoms.items():
                if not types:
                    return f"{label} needs an atom that the formula cannot supply"
                if needed > (present := sum(composition.get(atom, 0) for atom in types)):
                    return f"{label} needs {needed} of {_spelled(types)}, and there are {present}"
            if hydrogens > (present := composition.get(HYDROGEN, 0)):
                return f"{label} needs {hydrogens} hydrogens, and there are {present}"
            if rings.low + raises > unsaturation:
                return (
                    f"{label} needs an unsaturation (rings and double-bond equivalents) of "
                    f"{rings.low + raises}, and the formula has {unsaturation}"
                )
            if rings.low > rings.high:
                return f"{label} needs {rings.low} or more rings, and allows {rings.high}"
        return Span(rings.low, min(rings.high, unsaturation - raises))


def _spelled(types: frozenset[AtomType]) -> str:
    return " or ".join(sorted(map(str, types)))
