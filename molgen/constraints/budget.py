"""Whether a formula can meet the constraints' demands at all, and which skeletons are left."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from molgen.atoms.compositions import Composition, unsaturation_of, vertices_of
from molgen.atoms.types import HYDROGEN, MAX_VALENCE, AtomType
from molgen.constraints.atom_states import AtomStates, State, States
from molgen.constraints.constraint import Demand, Span
from molgen.constraints.implied import Unsettled, extremes, tallies_of
from molgen.constraints.query_graph import UNBOUNDED

_WORTH_IMPLYING = 12  # vertices; a smaller search is over sooner than its bounds are found


class Skeletons(NamedTuple):
    """Bounds that every skeleton must keep."""

    rings: Span
    most_leaves: int
    reserved: list[int]
    """For each degree: the atoms whose valence would allow it, but which must have less."""
    may_be_twice_raised: bool = True
    """Whether some atom may have a triple bond, or two double bonds."""


class _Need(NamedTuple):
    label: str
    atoms: dict[frozenset[AtomType], int]  # at least so many of these types
    hydrogens: int
    rings: Span
    raises: int


class Budget:
    def __init__(self, atom_states: AtomStates, demands: list[tuple[str, Demand]]) -> None:
        self._atom_states = atom_states
        self._tallies = tallies_of(demand for _, demand in demands)
        self._known: dict[frozenset[tuple[AtomType, int]], Skeletons | str] = {}
        self._needs = [_need(atom_states, label, demand) for label, demand in demands]
        # Matches may overlap, but an aromatic carbon, say, never serves as an aliphatic one.
        pooled: list[States] = []
        for _, demand in sorted(demands, key=lambda entry: -len(entry[1].atoms)):
            taken = union(pooled)
            pooled += [states for states in demand.atoms if not states & taken]
        rings = Span(
            max((need.rings.low for need in self._needs), default=0),
            min((need.rings.high for need in self._needs), default=Span().high),
        )
        raises = max((need.raises for need in self._needs), default=0)
        self._needs.append(
            _need(atom_states, "the mix of constraints", Demand(pooled, rings, raises))
        )

        options = [list(atom_states.members(states)) for states in pooled]
        aromatic = [states for states in options if states and all(s.aromatic for s in states)]
        self.aromatic_atoms = len(aromatic)
        """At least. The next is for those of them that have only their two ring neighbours."""
        self.unbranched_aromatic_atoms = sum(
            all(s.degree == 2 for s in states) for states in aromatic
        )
        self._reserved = [
            sum(all(s.degree < degree <= s.atom.valence for s in states) for states in options)
            for degree in range(MAX_VALENCE + 1)
        ]
        # By type, what limits the saturated ends of chains, such as CH3: a cap, or other duties.
        ends = {atom: State(atom, False, 1, 0) for atom in atom_states.types if atom.valence >= 2}
        caps = [demand.cap for _, demand in demands if demand.cap]
        self._most_ends = {
            atom: min(
                (n for states, n in caps if end in atom_states.members(states)), default=Span().high
            )
            for atom, end in ends.items()
        }
        self._busy = Counter(
            states[0].atom
            for states in options
            if len({s.atom for s in states}) == 1 and ends.get(states[0].atom) not in states
        )

    def skeletons_for(self, composition: Composition) -> Skeletons | str:
        """A string is the reason that there is none."""
        unsaturation = unsaturation_of(composition)
        for need in self._needs:
            if shortfall := _shortfall(need, composition, unsaturation):
                return f"{need.label} needs {shortfall}"
        rings, raises = self._needs[-1].rings, self._needs[-1].raises
        # Any other leaf has a multiple bond or a ligand.
        ligands = sum(
            n for atom, n in composition.items() if atom.valence == 1 and atom != HYDROGEN
        )
        leaves = unsaturation - rings.low + ligands
        for atom, most in self._most_ends.items():
            leaves += min(most, composition[atom] - self._busy[atom])
        rings = Span(rings.low, min(rings.high, unsaturation - raises))
        skeletons = Skeletons(rings, leaves, self._reserved)
        if (
            vertices_of(composition) < _WORTH_IMPLYING
            or sum(0 < s.high < UNBOUNDED for s in self._tallies.values()) < 2
        ):
            return skeletons
        if (key := frozenset(composition.items())) not in self._known:
            self._known[key] = self._narrowed(skeletons, composition, unsaturation, ligands)
        return self._known[key]

    def _narrowed(
        self, skeletons: Skeletons, composition: Composition, unsaturation: int, ligands: int
    ) -> Skeletons | str:
        """By what the numbers of atoms in given states imply together."""
        try:
            found = extremes(composition, self._atom_states, self._tallies)
        except Unsettled:
            return skeletons
        rings = found and Span(
            max(skeletons.rings.low, unsaturation - found.raises.high),
            min(skeletons.rings.high, unsaturation - found.raises.low),
        )
        if not found or not rings or rings.low > rings.high:
            return "the numbers of atoms that are asked for do not fit the formula together"
        reserved = list(skeletons.reserved)
        for degree, most in found.branched.items():
            able = sum(n for atom, n in composition.items() if atom.valence >= degree)
            reserved[degree] = max(reserved[degree], able - most)
        # A ligand may make a leaf of a vertex that has a second neighbour.
        leaves = min(skeletons.most_leaves, found.ends + ligands)
        return Skeletons(rings, leaves, reserved, found.twice_raised > 0)


def union(sets: Iterable[States]) -> States:
    return reduce(or_, sets, 0)


def _need(atom_states: AtomStates, label: str, demand: Demand) -> _Need:
    options = [list(atom_states.members(states)) for states in demand.atoms]
    types = [frozenset(state.atom for state in states) for states in options]
    sets = sorted({*types, frozenset(atom_states.types)}, key=lambda s: (len(s), _spelled(s)))
    possible: Sequence[list[State]] = list(filter(None, options))
    ends = sum(min(state.raises for state in states) for states in possible)
    has_ring = any(all(state.aromatic for state in states) for states in possible)
    return _Need(
        label,
        {wider: sum(own <= wider for own in types) for wider in sets},
        sum(min(state.hydrogens for state in states) for states in possible),
        demand.rings._replace(low=max(demand.rings.low, int(has_ring))),
        max(demand.raises, (ends + 1) // 2),
    )


def _shortfall(need: _Need, composition: Composition, unsaturation: int) -> str | None:
    for types, needed in need.atoms.items():
        if not types:
            return "an atom that the formula cannot supply"
        if needed > (present := sum(composition.get(atom, 0) for atom in types)):
            return f"{needed} of {_spelled(types)}, and the formula has {present}"
    if need.hydrogens > (present := composition.get(HYDROGEN, 0)):
        return f"{need.hydrogens} of H, and the formula has {present}"
    if (needed := need.rings.low + need.raises) > unsaturation:
        return f"{needed} double-bond equivalents, and the formula has {unsaturation}"
    if need.rings.low > need.rings.high:
        return f"{need.rings.low} or more rings, and allows {need.rings.high}"
    return None


def _spelled(types: frozenset[AtomType]) -> str:
    return " or ".join(sorted(map(str, types)))
