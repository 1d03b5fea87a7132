"""The molecular graph behind a `Molecule`, and its canonical form."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from molgen.atoms.compositions import Composition
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    from molgen.graphs.nauty import ColouredGraph

Bond = tuple[int, int, int]
"""The indices of two atoms, and the order."""


class Graph(NamedTuple):
    """Atoms and bonds. Plain hydrogens are implicit, unless they are bound to hydrogen."""

    atoms: tuple[AtomType, ...]
    bonds: tuple[Bond, ...]

    def hydrogens(self) -> list[int]:
        """For each atom, the valence that its bonds leave over."""
        left = [atom.valence for atom in self.atoms]
        for a, b, order in self.bonds:
            left[a] -= order
            left[b] -= order
        return left

    def composition(self) -> Composition:
        return dict(Counter(self.atoms) + Counter({HYDROGEN: sum(self.hydrogens())}))

    def coloured(self, more: Sequence[tuple[int, ...]] | None = None) -> ColouredGraph:
        """Its first vertices are the atoms. `more` has further numbers for each to be told by."""
        from molgen.graphs.nauty import ColouredGraph

        graph = ColouredGraph()
        for atom, numbers in zip(self.atoms, more or [()] * len(self.atoms), strict=True):
            graph.add(
                ("atom", atom.element, atom.valence, atom.charge, atom.isotope or 0, *numbers)
            )
        for a, b, order in self.bonds:
            graph.join(a, b, order)
        return graph


def build_graph(atoms: Sequence[AtomType], bonds: Sequence[Bond]) -> Graph:
    """Checks that the parts make one molecule, and brings its hydrogens into the normal form."""
    for a, b, order in bonds:
        if a == b or order not in (1, 2, 3):
            raise InputError("a bond must join two atoms and have the order 1, 2 or 3")
    if len({frozenset(bond[:2]) for bond in bonds}) < len(bonds):
        raise InputError("two atoms are joined twice; give them one bond of a higher order")
    graph = Graph(tuple(atoms), tuple(bonds))
    for atom, left in zip(atoms, graph.hydrogens(), strict=True):
        if left < 0:
            raise InputError(f"an atom {atom} has more bonds than its valence of {atom.valence}")
    if len(reachable(bonds, 0)) != len(atoms):
        raise InputError("a molecule must be one connected piece; give each piece by itself")

    if all(atom.element == "H" for atom in atoms):
        return Graph((atoms[0], HYDROGEN), ((0, 1, 1),)) if any(graph.hydrogens()) else graph
    if HYDROGEN not in atoms:
        return graph
    kept = {old: new for new, old in enumerate(i for i, a in enumerate(atoms) if a != HYDROGEN)}
    return Graph(
        tuple(atoms[old] for old in kept),
        tuple((kept[a], kept[b], order) for a, b, order in bonds if a in kept and b in kept),
    )


def reachable(bonds: Sequence[Bond], start: int) -> set[int]:
    """The atoms of the piece that holds `start`."""
    neighbours = defaultdict(list)
    for a, b, _ in bonds:
        neighbours[a].append(b)
        neighbours[b].append(a)
    seen, stack = set(), [start]
    while stack:
        if (atom := stack.pop()) not in seen:
            seen.add(atom)
            stack += neighbours[atom]
    return seen
