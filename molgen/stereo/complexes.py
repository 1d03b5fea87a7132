"""The stereoisomers of a complex: the arrangements at its metals, and then its other units.

The arrangements are found first, one from each orbit of the constitution's symmetry. The kernel
then configures the other units under the symmetry that each arrangement leaves.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from molgen.atoms.stereo_geometry import Geometry
from molgen.configurations.labels import label_of
from molgen.configurations.marks import COORDINATION_SHAPES, Mark, with_units
from molgen.configurations.polyhedra import (
    Polyhedron,
    chelate_rings,
    default_polyhedra,
    polyhedron_of,
    reachable_marks,
)
from molgen.configurations.significance import significant, stereo_form
from molgen.configurations.tripods import tripods_at
from molgen.constraints.constraint import Check
from molgen.generation.kernel_input import within_limits
from molgen.graphs.constitution import Constitution
from molgen.molecules.parsed import ParsedSmiles
from molgen.smiles.donors import may_have_metal, warn_of_unmeant_hydrogens, with_dative_bonds
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import read_marks, renumbered, without_marks
from molgen.smiles.suffix import split_suffix
from molgen.smiles.writer import Parts, write_line
from molgen.stereo.problem import StereoProblem
from molgen.utilities.errors import InputError, in_callers_terms

MAX_ARRANGEMENTS = 5000

_BARE_CLASS = re.compile(r"(@(?:SP|TB|OH))(?!\d)")
_BY_MARK, _BY_REQUEST, _BY_DEFAULT = "as its mark says", "as --shape says", "by default"


class _Centre(NamedTuple):
    atom: int
    polyhedron: Polyhedron | None
    """None for a mark with a vacant corner, other than a square pyramid."""
    reason: str
    marks: list[Mark]
    """Those that it may have."""


def stereo_problem(
    molecule: ParsedSmiles,
    *,
    formal: bool,
    merge_enantiomers: bool,
    check: Check | None = None,
    shapes: Sequence[Polyhedron] = (),
) -> StereoProblem:
    """`shapes` are for the unmarked atoms with so many ligands."""
    warn_of_unmeant_hydrogens(split_suffix(molecule.smiles)[0])
    if is_complex(molecule.smiles, shapes):
        return ComplexProblem(molecule, formal, merge_enantiomers, check, shapes)
    _warn_of_unused(shapes, [], molecule.smiles)
    return StereoProblem(molecule, formal=formal, merge_enantiomers=merge_enantiomers, check=check)


def is_complex(smiles: str, shapes: Sequence[Polyhedron]) -> bool:
    if not (shapes or may_have_metal(smiles) or re.search("[^C@]@", smiles)):
        return False
    try:
        constitution = Constitution.of_rdkit(read_constitution(smiles))
    except InputError:  # it has a valence that only a formula can ask for
        return False
    return any(_centres(constitution, read_marks(smiles), smiles, shapes, True))


def arrangement_label(smiles: str) -> str:
    if not re.search("@(SP|OH)", smiles):
        return ""
    return label_of(Constitution.of_rdkit(read_constitution(smiles)), read_marks(smiles))


class ComplexProblem(StereoProblem):
    def __init__(
        self,
        molecule: ParsedSmiles,
        formal: bool,
        merge_enantiomers: bool,
        check: Check | None,
        shapes: Sequence[Polyhedron],
    ) -> None:
        self._shapes, self._merges, self._formal = shapes, merge_enantiomers, formal
        super().__init__(molecule, formal=formal, merge_enantiomers=False, check=check)
        _warn_of_unused(shapes, self._centres, molecule.smiles)
        for centre in self._centres:
            if not centre.marks:
                raise InputError(
                    in_callers_terms(
                        f"the chelates fit no arrangement, if {self._sentence(centre)}; try "
                        "another --shape, or --formal"
                    )
                )
        # Two arrangements are sure to give other isomers only if no mark has told them apart.
        self._may_repeat = merge_enantiomers or bool(self._marks)

    def count(self) -> int:
        if self._check or self._may_repeat:
            return sum(1 for _ in (self.smiles() if self._check else self._isomers()))
        with within_limits():
            counts = [self._started(self._symmetry(own)).count() for own in self._arrangements]
        return sum(high << 64 | low for high, low in counts)

    def smiles(self) -> Iterator[str]:
        return filter(self._check, map(self._written, self._isomers()))

    def shapes_taken(self, *, only_defaults: bool = False) -> list[str]:
        chosen = [own for own in self._centres if own.reason == _BY_DEFAULT or not only_defaults]
        return list(dict.fromkeys(self._sentence(own) for own in chosen if own.polyhedron))

    def _sentence(self, centre: _Centre) -> str:
        assert centre.polyhedron
        name, sites, _ = centre.polyhedron
        element = self._constitution.sites[centre.atom].element
        hint = "; --shape chooses another" * (
            centre.reason == _BY_DEFAULT and sites < 6 and bool(centre.marks)
        )
        return in_callers_terms(
            f"{element} with {sites} donors is taken as {name}, {centre.reason}{hint}"
        )

    def _read(self, molecule: ParsedSmiles) -> list[int]:
        kinds = self._read_compound(molecule)
        text = with_dative_bonds(split_suffix(molecule.smiles)[0])
        constitution = Constitution.of_rdkit(read_constitution(text))
        centres = list(
            _centres(constitution, molecule.marks, molecule.smiles, self._shapes, self._formal)
        )
        if len((line := read_line(without_marks(text))).atoms) == len(kinds):
            self._line, self._constitution, self._marks = line, constitution, molecule.marks
        else:  # it has hydrogen as atoms, and so RDKit's spelling is kept
            centres = [
                own._replace(
                    atom=self._numbers[own.atom], marks=renumbered(own.marks, self._numbers)
                )
                for own in centres
            ]
        self._centres = centres
        metals = {centre.atom for centre in centres}
        self._marks = [mark for mark in self._marks if mark.ports[0][0] not in metals]
        self._tripods = {
            v: [] if self._formal else list(tripods_at(self._constitution, v)) for v in metals
        }
        return kinds

    def _geometries(self) -> list[Geometry]:
        """A bound nitrogen is no centre, however its charge is drawn, unless it has a mark."""
        found = super()._geometries()
        for centre in self._centres:
            for v in centre.atom, *(own.mark.ports[0][0] for own in self._tripods[centre.atom]):
                found[v] = Geometry(0)
            for w in self._constitution.neighbours[centre.atom]:
                if self._constitution.sites[w].element == "N":
                    found[w] &= ~(Geometry.TETRAHEDRON | Geometry.INVERTING_PYRAMID)
        return found

    def _left_open(self) -> list[int]:
        return sorted(set(super()._left_open()) - {centre.atom for centre in self._centres})

    @cached_property
    def _arrangements(self) -> list[list[Mark]]:
        """One metal after another, so that few are tried in vain."""
        colours = [0] * len(self._constitution.sites)
        for centre in self._centres:
            own = [own for own in self._centres if own.polyhedron == centre.polyhedron]
            colours[centre.atom] = 1 + own[0].atom
        flipped = {mark.flipped().normal() for mark in self._marks if not mark.group}
        found: list[list[Mark]] = [[]]
        for centre in sorted(self._centres, key=lambda own: own.reason != _BY_MARK):
            possible = [mark for mark in centre.marks if flipped.isdisjoint(self._apexes([mark]))]
            longer: dict[Hashable, list[Mark]] = {}
            for marks in ([*earlier, mark] for earlier in found for mark in possible):
                graph = with_units(self._constitution.coloured(more=colours), self._marks + marks)
                longer.setdefault(graph.certificate(), marks)
                if len(longer) > MAX_ARRANGEMENTS:
                    raise InputError(
                        f"its metals have more arrangements than the limit of {MAX_ARRANGEMENTS:,}"
                    )
            found = list(longer.values())
        return found

    def _apexes(self, arrangement: list[Mark]) -> list[Mark]:
        """The marks that it gives to tripods."""
        marks = (
            own.mark_for(mark) for mark in arrangement for own in self._tripods[mark.ports[0][0]]
        )
        return [mark.normal() for mark in marks if mark]

    @cached_property
    def _open_apexes(self) -> set[int]:
        """Those that have no mark yet, and are stereocentres in the free ligand too."""
        orbits = self._constitution.coloured().symmetry()[1]
        found = {
            tripod.mark.ports[0][0]
            for own in self._tripods.values()
            for tripod in own
            if len({orbits[w] for _, w in tripod.mark.ports[1:]}) == 3
        }
        return found - {mark.ports[0][0] for mark in self._marks}

    def _isomers(self) -> Iterator[list[Mark]]:
        seen = set[Hashable]()
        for arrangement in self._arrangements:
            apexes = [
                own for own in self._apexes(arrangement) if own.ports[0][0] in self._open_apexes
            ]
            for others in self._configurations(self._symmetry(arrangement)):
                marks = arrangement + apexes + others
                if self._may_repeat:
                    if (form := stereo_form(self._constitution, marks)) in seen:
                        continue
                    seen.add(form)
                    if self._merges:
                        seen.add(stereo_form(self._constitution, [m.mirrored() for m in marks]))
                yield marks

    def _written(self, marks: list[Mark]) -> str:
        """A tetrahedral metal has a mark only if that says something. Others show their shape."""
        metals = {centre.atom for centre in self._centres}
        if doubtful := {m for m in marks if m.shape == "centre" and m.ports[0][0] in metals}:
            idle = doubtful - set(significant(self._constitution, marks))
            marks = [mark for mark in marks if mark not in idle]
        assert self._line
        return write_line(Parts(self._line.atoms, self._line.bonds, marks))


def _centres(
    constitution: Constitution,
    marks: list[Mark],
    smiles: str,
    shapes: Sequence[Polyhedron],
    formal: bool,
) -> Iterator[_Centre]:
    given = {mark.ports[0][0]: mark for mark in marks if mark.shape not in ("plane", "axis")}
    # A class without a number, such as @SP, gives only the shape.
    numbered = _BARE_CLASS.sub(r"\g<1>1", smiles)
    classes = {m.ports[0][0]: m for m in (read_marks(numbered) if numbered != smiles else ())}
    for v, site in enumerate(constitution.sites):
        donors = constitution.coordination(v)
        # Tin and its like are centres as carbon is.
        is_ordinary = donors == 4 and constitution.geometries[v] & Geometry.TETRAHEDRON
        is_metal = site.is_metal and 4 <= donors <= 6 and not is_ordinary
        if mark := given.get(v):
            if is_metal or (
                mark.shape in COORDINATION_SHAPES and mark in significant(constitution, marks)
            ):
                own = mark._replace(group="")
                yield _Centre(
                    v, polyhedron_of(own), _BY_MARK, [own, own.flipped()] if mark.group else [own]
                )
            continue
        asked = [shape for shape in shapes if shape.sites == donors]
        if v in classes and (polyhedron := polyhedron_of(classes[v])):
            reason = _BY_MARK
        elif asked and (site.is_metal or donors > 4):
            polyhedron, reason = asked[0], _BY_REQUEST
        elif is_metal and 3 not in chelate_rings(constitution, v).values():
            usual = default_polyhedra(site.element, donors)
            polyhedron = next(
                (own for own in usual if any(reachable_marks(constitution, v, own, formal=formal))),
                usual[0],
            )
            reason = _BY_DEFAULT
        else:  # the shape is in doubt, as it is with a ligand that binds side-on
            continue
        yield _Centre(
            v, polyhedron, reason, list(reachable_marks(constitution, v, polyhedron, formal=formal))
        )


def _warn_of_unused(shapes: Sequence[Polyhedron], centres: list[_Centre], smiles: str) -> None:
    for shape in shapes:
        if all(centre.polyhedron != shape for centre in centres):
            message = (
                f"{smiles[:100]} has no unmarked metal with {shape.sites} donors, so it is not "
                f"taken as {shape.name}"
            )
            warnings.warn(message, stacklevel=1)
