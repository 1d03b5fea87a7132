"""The molecular graph behind a `Molecule`, and its canonical form."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from molgen.model.atoms import HYDROGEN, AtomType
from molgen.model.counts import Composition
from molgen.model.errors import InputError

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

    def canonical_form(self) -> Hashable:
        """Equal for two graphs exactly if they are isomorphic, with types and orders kept.

        nauty colours only vertices, so each multiple bond is given a vertex of its own.
        """
        import pynauty

        cells = defaultdict(set)
        for index, atom in enumerate(self.atoms):
            cells[atom.element, atom.valence, atom.charge, atom.isotope or 0].add(index)
        adjacency: dict[int, list[int]] = defaultdict(list)
        size = len(self.atoms)
        for a, b, order in self.bonds:
            if order == 1:
                adjacency[a].append(b)
            else:
                adjacency[size] = [a, b]
                cells["", order, 0, 0].add(size)
                size += 1
        colours = sorted(cells)
        graph = pynauty.Graph(size, False, adjacency, [cells[colour] for colour in colours])
        return tuple((colour, len(cells[colour])) for colour in colours), pynauty.certificate(graph)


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
    if not _connected(graph):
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


def _connected(graph: Graph) -> bool:
    neighbours = defaultdict(list)
    for a, b, _ in graph.bonds:
        neighbours[a].append(b)
        neighbours[b].append(a)
    seen, stack = set(), [0]
    while stack:
        if (atom := stack.pop()) not in seen:
            seen.add(atom)
            stack += neighbours[atom]
    return len(seen) == len(graph.atoms)
