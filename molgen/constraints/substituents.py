"""Patterns that can only match a whole substituent, such as phenyl or carboxyl.

A *substituent* is all that lies on one side of a single bond outside the rings. Its *root* is the
atom at that bond. What a pattern sees within one does not depend on the rest of the molecule.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations, product
from math import prod

from molgen.atoms.compositions import Composition
from molgen.atoms.types import AtomType
from molgen.constraints.atom_states import AtomStates, State
from molgen.constraints.compiling import certain_states, possible_states
from molgen.constraints.query_graph import AROMATIC, DOUBLE, IN_RING, SINGLE, TRIPLE, QueryGraph
from molgen.graphs.constitution import AROMATIC_ORDER
from molgen.graphs.graph import Graph, reachable

STAND_IN = AtomType("At")
"""Takes the place of the rest of the molecule."""
CHAIN_SINGLE = SINGLE & ~IN_RING

_MOST_ATOMS = 13  # no more fit in the kernel's spelling of a ligand
_MOST_TRIALS = 512  # choices of bond orders
_MOST_SUBSTITUENTS = 4  # of one pattern
_TYPES = {1: SINGLE, 2: DOUBLE, 3: TRIPLE, AROMATIC_ORDER: AROMATIC}


class Substituent:
    def __init__(self, graph: Graph) -> None:
        from molgen.smiles.rdkit_bridge import with_aromatic_bonds  # most patterns need none

        self.graph = graph
        """Its first atom is the root, and its last atom and last bond are those of STAND_IN."""
        self.size = len(graph.atoms) - 1
        self.rings = len(graph.bonds) - self.size
        self.unsaturation = sum(order for *_, order in graph.bonds) - self.size
        self.aromatic_graph = with_aromatic_bonds(graph)

    @cached_property
    def composition(self) -> Composition:
        return {atom: n for atom, n in self.graph.composition().items() if atom != STAND_IN}

    @cached_property
    def bond_types(self) -> list[dict[int, int]]:
        """For each atom, the type of its bond to each neighbour within the substituent."""
        found: list[dict[int, int]] = [{} for _ in range(self.size)]
        bonds = self.aromatic_graph.bonds[:-1]
        for index, (a, b, order) in enumerate(bonds):
            place = IN_RING if is_on_cycle(bonds, index) else ~IN_RING
            found[a][b] = found[b][a] = _TYPES[order] & place
        return found

    @cached_property
    def states(self) -> list[State]:
        found = []
        for v, atom in enumerate(self.graph.atoms[:-1]):
            orders = [order for *ends, order in self.graph.bonds if v in ends]
            aromatic = AROMATIC in self.bond_types[v].values()
            found.append(State(atom, aromatic, len(orders), sum(orders) - len(orders)))
        return found

    def atoms_for(self, shape: QueryGraph, atom_states: AtomStates) -> list[set[int]] | None:
        """Those that pass each test of the shape. None if their states do not settle that."""
        found = []
        for test, possible in zip(shape.atoms, possible_states(shape, atom_states), strict=True):
            may = set(self.states).intersection(atom_states.members(possible))
            if may.difference(atom_states.members(certain_states(test, atom_states))):
                return None
            found.append({v for v, state in enumerate(self.states) if state in may})
        return found

    def count_matches(self, shape: QueryGraph, atoms: list[set[int]]) -> int:
        """Those that lie within it, by distinct sets of atoms. `atoms` is from `atoms_for`."""

        def extended(image: list[int]) -> Iterator[frozenset[int]]:
            if (i := len(image)) == len(shape.atoms):
                yield frozenset(image)
                return
            earlier = [(min(a, b), types) for a, b, types in shape.bonds if max(a, b) == i]
            for v in atoms[i].difference(image):
                if all(self.bond_types[v].get(image[j], 0) & types for j, types in earlier):
                    yield from extended([*image, v])

        return len(set(extended([]))) if len(shape.atoms) <= self.size else 0

    def may_be_straddled(self, shape: QueryGraph, atoms: list[set[int]]) -> bool:
        """Whether a match might hold the root with atoms on both of its sides."""
        inside = self.bond_types[0]
        for i in (i for i, passing in enumerate(atoms) if 0 in passing):
            bonds = {n: (a + b - i, t) for n, (a, b, t) in enumerate(shape.bonds) if i in (a, b)}
            for leaving, (_, types) in bonds.items() if len(bonds) > 1 else ():
                if not types & CHAIN_SINGLE or is_on_cycle(shape.bonds, leaving):
                    continue
                staying = [bond for n, bond in bonds.items() if n != leaving]
                for image in permutations(inside, len(staying)):
                    pairs = zip(staying, image, strict=True)
                    if all(v in atoms[j] and inside[v] & t for (j, t), v in pairs):
                        return True
        return False


def substituents_of(shape: QueryGraph, atom_states: AtomStates) -> list[Substituent]:
    """Those that a connected shape matches, if it can match nothing else; otherwise none.

    A match that is a whole molecule is left aside. The caller must rule that out by its size.
    """
    if not 2 <= len(shape.atoms) <= _MOST_ATOMS:
        return []
    found: dict[object, Substituent] = {}
    try:
        for substituent in map(Substituent, _completions(shape, atom_states)):
            if (atoms := substituent.atoms_for(shape, atom_states)) is None:
                return []
            if substituent.count_matches(shape, atoms):
                found.setdefault(substituent.graph.coloured().certificate(), substituent)
    except _NotOnlySubstituents:
        return []
    return list(found.values()) if len(found) <= _MOST_SUBSTITUENTS else []


class _NotOnlySubstituents(Exception):
    """A match may have some other tie to the rest of the molecule, or there is too much to try."""


def _completions(shape: QueryGraph, atom_states: AtomStates) -> Iterator[Graph]:
    """Every substituent on the shape's atoms that their states allow, and perhaps a few more."""
    states = [list(atom_states.members(s)) for s in possible_states(shape, atom_states)]
    orders = [
        [n for n in (1, 2, 3) if types & _TYPES[n] or types & AROMATIC] for *_, types in shape.bonds
    ]
    # An atom that cannot have two raises has no triple bond.
    for choices, (a, b, _) in zip(orders, shape.bonds, strict=True):
        most = min(max((state.raises for state in states[v]), default=0) for v in (a, b))
        choices[:] = [order for order in choices if order <= 1 + most]
    if prod(map(len, orders)) > _MOST_TRIALS:
        raise _NotOnlySubstituents
    for chosen in product(*orders):
        bonds = [(a, b, order) for (a, b, _), order in zip(shape.bonds, chosen, strict=True)]
        # For each atom, the types that it can have, by its further neighbours and raises.
        options: list[dict[tuple[int, int], list[AtomType]]] = []
        for v, possible in enumerate(states):
            own = [order for *ends, order in bonds if v in ends]
            options.append({})
            for state in possible:
                more = state.degree - len(own), state.raises - (sum(own) - len(own))
                if 0 <= more[1] <= 2 * more[0]:
                    options[-1].setdefault(more, []).append(state.atom)
        roots = [v for v, ways in enumerate(options) if ways.keys() - {(0, 0)}]
        if not all(options) or not roots:
            continue
        root = roots[0]
        if len(roots) > 1 or options[root].keys() - {(0, 0), (1, 0)}:
            raise _NotOnlySubstituents
        order = [root, *(v for v in range(len(states)) if v != root)]
        types = [dict.fromkeys(options[v][int(v == root), 0]) for v in order]
        if prod(map(len, types)) > _MOST_TRIALS:
            raise _NotOnlySubstituents
        renumbered = [(order.index(a), order.index(b), n) for a, b, n in bonds]
        for atoms in product(*types):
            yield Graph((*atoms, STAND_IN), (*renumbered, (0, len(order), 1)))


def is_on_cycle(bonds: Sequence[tuple[int, int, int]], index: int) -> bool:
    start, end, _ = bonds[index]
    return end in reachable([*bonds[:index], *bonds[index + 1 :]], start)
