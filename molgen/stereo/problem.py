"""One compound, as the kernel's stereo code takes it."""

import warnings
from collections.abc import Iterator, Sequence

from rdkit import Chem

from molgen import _kernel
from molgen.atoms.spelling import aromatic_atom
from molgen.atoms.stereo_geometry import Geometry
from molgen.atoms.types import HYDROGEN, MAX_VALENCE
from molgen.configurations.marks import COORDINATION_SHAPES, IMPLICIT_H, LONE_PAIR, Mark, with_units
from molgen.configurations.significance import significant
from molgen.constraints.constraint import Check
from molgen.generation.kernel_input import kernel_kind, within_limits
from molgen.graphs.constitution import AROMATIC_ORDER, Constitution
from molgen.molecules.parsed import ParsedSmiles
from molgen.smiles.rdkit_bridge import read_constitution, written_order
from molgen.smiles.reader import Line, read_line
from molgen.smiles.stereo_reader import renumbered
from molgen.smiles.writer import Parts, write_line
from molgen.utilities.errors import InputError, in_callers_terms
from molgen.utilities.permutations import is_odd

MAX_ATOMS = 1000

_LINES_AT_ONCE = 256


class StereoProblem:
    """Aromatic bonds are alike. The molecule's marks stay fixed, but a stereo group may flip.

    `check` is what each SMILES must still pass. The kernel spells an ordinary molecule. For a salt
    or a complex it only chooses the configurations, and they are spelled here, more slowly.
    """

    def __init__(
        self,
        molecule: ParsedSmiles,
        *,
        formal: bool,
        merge_enantiomers: bool,
        check: Check | None = None,
    ) -> None:
        self._check, self._smiles = check, molecule.smiles
        self._options = _kernel.StereoOptions(formal, merge_enantiomers)
        self._line: Line | None = None
        kinds = self._read(molecule)
        self._check_limits()
        constitution = self._constitution

        geometries = self._geometries()
        for mark in self._marks:
            for atom, flag in _implied_geometry(mark):
                geometries[atom] |= flag
        colours = constitution.colours()
        numbers = {colour: number for number, colour in enumerate(dict.fromkeys(colours))}
        self._atoms = [
            (
                kinds[v],
                site.hydrogens,
                int(geometries[v]),
                constitution.is_aromatic(v),
                numbers[colours[v]],
                v in constitution.delocalised,
            )
            for v, site in enumerate(constitution.sites)
        ]
        self._bonds = [(a, b, n if n <= AROMATIC_ORDER else 1) for a, b, n in constitution.bonds]
        self._pieces = len(constitution.pieces())
        with within_limits():
            self._units = [
                Mark(shape, tuple((ends[p // 2], other) for p, other in enumerate(others)))
                for shape, ends, others in self._unstarted().units()
            ]
        """Each in the configuration for which the kernel has the bit 0."""
        self._generators = self._symmetry()
        self._started(self._generators)

    def count(self) -> int:
        if self._check:
            return sum(1 for _ in self.smiles())
        with within_limits():
            high, low = self._started(self._generators).count()
        return high << 64 | low

    def smiles(self) -> Iterator[str]:
        return filter(
            self._check, self._spelled_here(self._line) if self._line else self._spelled()
        )

    def shapes_taken(self, *, only_defaults: bool = False) -> list[str]:
        """For each metal whose arrangements are told apart, a sentence on its shape."""
        return []

    def warn_of_what_is_left_out(self) -> None:
        constitution = self._constitution
        for v in self._left_open():
            site = constitution.sites[v]
            kind = "the metal centre" if site.is_metal else "the centre"
            message = (
                f"the arrangements of the {constitution.coordination(v)} ligands at {kind} "
                f"{site.element} in {self._smiles[:100]} are not told apart, unless --shape names "
                "its shape"
            )
            warnings.warn(in_callers_terms(message), stacklevel=1)
        if constitution.delocalised and any(unit.shape != "centre" for unit in self._units):
            size = len(constitution.sites)
            if any(not self._keeps_units(g[:size]) for g in constitution.coloured().symmetry()[0]):
                warnings.warn(
                    f"E and Z are told apart only for the double bonds as drawn in "
                    f"{self._smiles[:100]}, though another resonance form has them elsewhere",
                    stacklevel=1,
                )

    def _left_open(self) -> list[int]:
        marked = {mark.ports[0][0] for mark in self._marks}
        atoms = range(len(self._constitution.sites))
        return [v for v in atoms if v not in marked and self._may_have_arrangements(v)]

    def _keeps_units(self, image: list[int]) -> bool:
        ends = {v for unit in self._units if unit.shape != "centre" for v, _ in unit.ports}
        return all(image[v] in ends for v in ends)

    def _may_have_arrangements(self, v: int) -> bool:
        constitution = self._constitution
        site, ligands = constitution.sites[v], constitution.coordination(v)
        if ligands < 4 or (ligands == 4 and not site.is_transition_metal):
            return False
        if site.is_metal:
            return True
        ports = [(v, w) for w in constitution.ligands(v)]
        trial = Mark("TB" if ligands == 5 else "OH", tuple(ports))
        return ligands > 6 or bool(significant(constitution, [trial]))

    def _read(self, molecule: ParsedSmiles) -> list[int]:
        """Returns the number of each atom's kind."""
        return (self._read_compound if molecule.is_foreign else self._read_molecule)(molecule)

    def _geometries(self) -> list[Geometry]:
        return list(self._constitution.geometries)

    def _read_molecule(self, molecule: ParsedSmiles) -> list[int]:
        graph, self._marks = molecule.graph, molecule.marks
        _check_size(len(graph.atoms))
        self._constitution = constitution = molecule.constitution()
        aromatic = filter(constitution.is_aromatic, range(len(graph.atoms)))
        if not all(aromatic_atom(graph.atoms[atom], 0) for atom in aromatic):
            self._constitution = molecule.constitution(aromatic=False)
        types = list(dict.fromkeys(graph.atoms))
        if len(types) > 256:
            raise InputError("the structure has more atom types than the limit of 256")
        self._kinds = [kernel_kind(atom, True) for atom in types]
        return list(map(types.index, graph.atoms))

    def _read_compound(self, molecule: ParsedSmiles) -> list[int]:
        """The kernel spells nothing of it, so any one kind will do for all atoms."""
        mol = read_constitution(molecule.smiles)
        self._line = read_line(Chem.MolToSmiles(mol, canonical=False))
        order = written_order(mol)
        self._constitution = Constitution.of_rdkit(mol, order)
        self._numbers = {old: new for new, old in enumerate(order)}
        self._marks = renumbered(molecule.marks, self._numbers)
        self._kinds = [kernel_kind(HYDROGEN, True)]
        return [0] * len(order)

    def _check_limits(self) -> None:
        constitution = self._constitution
        if max(map(len, constitution.orders)) > MAX_VALENCE:
            raise InputError(f"an atom has more neighbours than the limit of {MAX_VALENCE}")
        # Others that say something have been taken by a ComplexProblem.
        if any(mark.shape in COORDINATION_SHAPES for mark in self._marks) and any(
            mark.shape in COORDINATION_SHAPES for mark in significant(constitution, self._marks)
        ):
            raise InputError("a complex with marks must have ordinary valences on H, C, O and F")
        self._marks = [mark for mark in self._marks if mark.shape not in COORDINATION_SHAPES]

    def _symmetry(self, arrangement: Sequence[Mark] = ()) -> list[list[int]]:
        """Generators of the automorphisms that take units to units, whatever is delocalised."""
        if not self._units:
            return []
        graph = with_units(self._constitution.coloured(), arrangement)
        for shape, ports, _ in self._units:
            unit = graph.add(("open unit", shape))
            for v in {v for v, _ in ports}:
                graph.add(("end", self._constitution.sites[v].hydrogens), unit, v)
        return [image[: len(self._atoms)] for image in graph.symmetry()[0]]

    def _unstarted(self) -> _kernel.Stereoisomers:
        return _kernel.Stereoisomers(
            self._kinds, self._atoms, self._bonds, self._pieces, self._options
        )

    def _started(self, generators: list[list[int]]) -> _kernel.Stereoisomers:
        marks = {frozenset(mark.ports): mark for mark in self._marks}
        given = bits = 0
        groups: dict[str, int] = {}
        for i, unit in enumerate(self._units):
            if mark := marks.get(frozenset(unit.ports)):
                given |= 1 << i
                bits |= is_odd(map(unit.ports.index, mark.ports)) << i
                if mark.group:
                    groups[mark.group] = groups.get(mark.group, 0) | 1 << i
        with within_limits():
            isomers = self._unstarted()
            for image in generators:
                isomers.add_automorphism(image)
            isomers.start(given, bits, list(groups.values()))
        return isomers

    def _spelled(self) -> Iterator[str]:
        isomers = self._started(self._generators)
        while text := isomers.read(_LINES_AT_ONCE):
            yield from text.splitlines()

    def _spelled_here(self, line: Line) -> Iterator[str]:
        for marks in self._configurations(self._generators):
            yield write_line(Parts(line.atoms, line.bonds, marks))

    def _configurations(self, generators: list[list[int]]) -> Iterator[list[Mark]]:
        isomers = self._started(generators)
        while batch := isomers.configurations(_LINES_AT_ONCE):
            for bits, marked in batch:
                yield [
                    unit.flipped(bool(bits >> i & 1))
                    for i, unit in enumerate(self._units)
                    if marked >> i & 1
                ]


def _check_size(atoms: int) -> None:
    if atoms > MAX_ATOMS:
        raise InputError(f"the structure has {atoms:,} atoms, and the limit is {MAX_ATOMS:,}")


def _implied_geometry(mark: Mark) -> Iterator[tuple[int, Geometry]]:
    """A mark makes a unit of what by default is none, such as an amine or an N-H imine."""
    for atom, other in mark.ports:
        has_pair = (atom, LONE_PAIR) in mark.ports
        if mark.shape == "centre":
            yield atom, Geometry.PYRAMID if has_pair else Geometry.TETRAHEDRON
        elif not has_pair:
            yield atom, Geometry.TRIGONAL
        elif other == IMPLICIT_H:
            yield atom, Geometry.BENT_TO_HYDROGEN
