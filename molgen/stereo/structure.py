"""One structure, as the kernel's stereo code takes it."""

from collections.abc import Iterator

from molgen import _kernel
from molgen.constraints.constraint import Check
from molgen.formats.spelling import aromatic_atom
from molgen.generation.tasks import kernel_kind, within_limits
from molgen.model.errors import InputError
from molgen.model.geometry import Geometry, geometry_of
from molgen.model.molecule import Molecule
from molgen.model.permutations import is_odd
from molgen.model.rdkit_bridge import AROMATIC_ORDER, with_aromatic_bonds
from molgen.model.shapes import IMPLICIT_H, LONE_PAIR, Mark

MAX_ATOMS = 1000

_LINES_AT_ONCE = 256


class Structure:
    """Aromatic bonds are alike, and the marks that the molecule has stay fixed.

    `check` is what each SMILES must still pass.
    """

    def __init__(
        self,
        molecule: Molecule,
        *,
        formal: bool,
        merge_enantiomers: bool,
        check: Check | None = None,
    ) -> None:
        self._check = check
        graph, self._marks = molecule._graph, molecule._marks
        if len(graph.atoms) > MAX_ATOMS:
            raise InputError(
                f"the structure has {len(graph.atoms):,} atoms, and the limit is {MAX_ATOMS:,}"
            )
        if any(mark.shape not in ("centre", "axis", "plane") for mark in self._marks):
            raise InputError(
                "only tetrahedral centres can have marks here; for metals, use substitute"
            )
        self._options = _kernel.StereoOptions(formal, merge_enantiomers)
        hydrogens = graph.hydrogens()
        aromatic_graph = with_aromatic_bonds(graph)
        aromatic = {
            end for *ends, order in aromatic_graph.bonds if order == AROMATIC_ORDER for end in ends
        }
        if all(aromatic_atom(graph.atoms[atom], 0) for atom in aromatic):
            graph = aromatic_graph
        else:
            aromatic.clear()

        geometries = list(map(geometry_of, graph.atoms))
        for mark in self._marks:
            for atom, flag in _implied_geometry(mark):
                geometries[atom] |= flag
        types = list(dict.fromkeys(graph.atoms))
        if len(types) > 256:
            raise InputError("the structure has more atom types than the limit of 256")
        self._kinds = [kernel_kind(atom, True) for atom in types]
        self._atoms = [
            (types.index(atom), hydrogens[i], int(geometries[i]), i in aromatic)
            for i, atom in enumerate(graph.atoms)
        ]
        self._bonds = graph.bonds
        generators = graph.coloured([atom[1:3] for atom in self._atoms]).symmetry()[0]
        self._generators = [images[: len(graph.atoms)] for images in generators]
        self._started()

    def count(self) -> int:
        if self._check:
            return sum(1 for _ in self.smiles())
        with within_limits():
            high, low = self._started().count()
        return high << 64 | low

    def smiles(self) -> Iterator[str]:
        isomers = self._started()
        while text := isomers.read(_LINES_AT_ONCE):
            yield from filter(self._check, text.splitlines())

    def _started(self) -> _kernel.Stereoisomers:
        with within_limits():
            isomers = _kernel.Stereoisomers(self._kinds, self._atoms, self._bonds, self._options)
            for images in self._generators:
                isomers.add_automorphism(images)
            marks = {frozenset(mark.ports): mark for mark in self._marks}
            given = bits = 0
            for i, (ends, others) in enumerate(isomers.units()):
                ports = [(ends[p // 2], other) for p, other in enumerate(others)]
                if mark := marks.get(frozenset(ports)):
                    given |= 1 << i
                    places = map(ports.index, mark.ports)
                    bits |= is_odd(places) << i
            isomers.start(given, bits)
        return isomers


def _implied_geometry(mark: Mark) -> Iterator[tuple[int, Geometry]]:
    """A mark makes a unit of what by default is none, such as an amine or an N-H imine."""
    for atom, other in mark.ports:
        if mark.shape == "centre":
            has_pair = (atom, LONE_PAIR) in mark.ports
            yield atom, Geometry.PYRAMID if has_pair else Geometry.TETRAHEDRON
        elif other == LONE_PAIR and (atom, IMPLICIT_H) in mark.ports:
            yield atom, Geometry.BENT_TO_HYDROGEN
