"""A checked skeleton with ligands, and everything that can be asked of the two."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from molgen.groups.labellings import MAX_CONTENTS, Rung, counted_rungs
from molgen.groups.listed import GroupTooLarge, ListedGroup
from molgen.groups.polya import CycleIndex, contents
from molgen.groups.rungs import LadderSearch
from molgen.smiles.lone_pairs import has_unusual_centre
from molgen.smiles.stereo_reader import has_marks
from molgen.smiles.writer import undisputed
from molgen.stereo.complexes import arrangement_label
from molgen.substitution.chelating import Chelating
from molgen.substitution.expanding import check_configured, count_expanded, expand
from molgen.substitution.ligands import read_ligands
from molgen.substitution.named import NAMES, named_skeleton
from molgen.substitution.notation import read_generators
from molgen.substitution.skeleton import skeleton_of_smiles
from molgen.substitution.template import line_writer
from molgen.utilities.errors import InputError, in_callers_terms
from molgen.writing.records import Records

if TYPE_CHECKING:
    from sympy.combinatorics import PermutationGroup

Content = tuple[int, ...]
"""The number of each ligand, and last of hydrogen."""

_MAX_LADDERS = 1000


class Problem:
    def __init__(
        self,
        skeleton: str,
        ligands: Iterable[str],
        *,
        centre: str | None,
        group: str | Sequence[str] | PermutationGroup | None,
        merge_enantiomers: bool,
        stereo: bool,
        labels: bool = False,
    ) -> None:
        if not isinstance(skeleton, str):
            raise TypeError(f"a skeleton is a SMILES or a name, not {type(skeleton).__name__}")
        named = named_skeleton(skeleton, centre)
        try:
            self._skeleton = named or skeleton_of_smiles(skeleton.strip(), stereo)
        except InputError as error:
            if skeleton.replace("-", "").isalpha() and skeleton[1:].islower():
                raise InputError(f"{error}; the names are {', '.join(NAMES)}") from None
            raise
        ligands = list(ligands)
        self._title, self._core = (
            f"{skeleton} with {' '.join(map(str, ligands))}",
            "" if named else skeleton,
        )
        self.sites = self._skeleton.sites
        self.ligands = read_ligands(ligands, self.sites, self._skeleton.anchor)
        self._bounds = [ligand.bounds for ligand in self.ligands]
        self._needs_site_list = group is not None or not self._skeleton.marked
        self._merge_enantiomers = merge_enantiomers
        # A named skeleton's rotations tell its stereoisomers apart already.
        self._stereo = stereo and not named
        self._may_repeat = self._stereo and has_marks(skeleton)
        if self._stereo and group is not None:
            raise InputError("--stereo finds the symmetry itself; leave out --group")
        if stereo and named:
            check_configured(self.ligands)

        generators = self._skeleton.generators if group is None else _generators(group, self.sites)
        if merge_enantiomers and not self._stereo:
            if any("@" in ligand.smiles for ligand in self.ligands):
                raise InputError("a mirror would change a chiral ligand; leave out its @ marks")
            if self._skeleton.mirror:
                generators = [*generators, self._skeleton.mirror]
            elif group is not None:
                raise InputError("the reflections of this group are not known; add them to it")
        with _within_limits():
            self._group = ListedGroup(self.sites, generators)
        self._chelating, self._labels = None, labels
        if (polyhedron := self._skeleton.polyhedron) and any(own.chelate for own in self.ligands):
            self._chelating = Chelating(polyhedron, self._skeleton.anchor, generators, self.ligands)
            self._labels |= polyhedron.name in ("square-planar", "octahedral")
        if labels and not polyhedron:
            raise InputError(
                in_callers_terms("--labels needs a shape as the skeleton, such as octahedral")
            )

    @cached_property
    def index(self) -> CycleIndex:
        with _within_limits():
            return CycleIndex(self._group)

    def count(self) -> int:
        if self._chelating:
            return self._chelating.count()
        if self._stereo:
            return sum(self._count_stereoisomers(c) for c in contents(self._bounds, self.sites))
        with _within_limits():
            return self.index.count(self._bounds)

    def by_content(self) -> dict[Content, int]:
        if self._chelating:
            return {c: self._chelating.count(c) for c in self._contents(MAX_CONTENTS)}
        if self._stereo:
            return {c: self._count_stereoisomers(c) for c in self._contents(MAX_CONTENTS)}
        with _within_limits():
            return {c: self.index.count([(n, n) for n in c]) for c in self._contents(MAX_CONTENTS)}

    def ladders(self) -> dict[Content, list[Rung]]:
        if self._chelating:
            raise InputError("chelates are placed without a ladder, so there is none to explain")
        with _within_limits():
            return {c: counted_rungs(self.index, c) for c in self._contents(_MAX_LADDERS)}

    def records(self, site_list: bool, limit: int | None) -> Records:
        total = None if self._stereo else self.count
        site_list |= self._needs_site_list
        lines = self._lines(site_list)
        if self._labels:
            lines = (f"{line}\t{arrangement_label(line.split()[0])}" for line in lines)
        fields: dict[str, type] = dict.fromkeys(
            ["sites"] * site_list + ["label"] * self._labels, str
        )
        return Records(lines, fields, limit, self._title, total, self._core)

    def _lines(self, site_list: bool) -> Iterator[str]:
        """Each isomer's SMILES, and a tab and its site list if that is wanted."""
        for content in self._all_contents():
            lines = self._placements(content, site_list)
            yield from (
                expand(lines, self._merge_enantiomers, self._may_repeat) if self._stereo else lines
            )

    def _placements(self, content: Content, site_list: bool) -> Iterator[str]:
        if self._chelating:
            isomers = self._chelating.isomers(content)
            return (
                f"{smiles}\t{','.join(names)}" if site_list else smiles for smiles, names in isomers
            )
        smiles_of, labellings = self._smiles_of, self._ladder_search.transversal(content)
        if not site_list:
            return map(smiles_of, labellings)
        names = [ligand.name for ligand in self.ligands]
        return (f"{smiles_of(f)}\t{','.join([names[label] for label in f])}" for f in labellings)

    def _count_stereoisomers(self, content: Content) -> int:
        return count_expanded(
            self._placements(content, False), self._merge_enantiomers, self._may_repeat
        )

    @cached_property
    def _smiles_of(self) -> Callable[[bytes], str]:
        ligands = [ligand.smiles for ligand in self.ligands]
        write = line_writer(self._skeleton.template, ligands)
        if any(map(has_unusual_centre, ligands)):
            return lambda labelling: undisputed(write(labelling))
        return write

    @cached_property
    def _ladder_search(self) -> LadderSearch:
        return LadderSearch(self._group)

    def why_empty(self) -> str | None:
        """The reason that there are no isomers, if there are none."""
        if (least := sum(own.bounds[0] * own.donors for own in self.ligands)) > self.sites:
            return f"the ligands need {least} sites, and the skeleton has {self.sites}"
        if (most := sum(own.bounds[1] * own.donors for own in self.ligands)) < self.sites:
            return f"the ligands and hydrogens fill only {most} of the {self.sites} sites"
        if self._chelating and not self.count():
            return "the chelates cannot fill the sites so that each ring spans adjacent ones"
        return None

    def _all_contents(self) -> Iterator[Content]:
        return self._chelating.contents() if self._chelating else contents(self._bounds, self.sites)

    def _contents(self, most: int) -> list[Content]:
        found = list(islice(self._all_contents(), most + 1))
        if len(found) > most:
            raise InputError(f"the table would be past the limit of {most:,} contents; give ranges")
        return found


def _generators(group: str | Sequence[str] | PermutationGroup, sites: int) -> list[Sequence[int]]:
    if not hasattr(group, "generators"):
        return [*read_generators(group if isinstance(group, str) else ", ".join(group), sites)]
    if (degree := group.generators[0].size) > sites:
        raise InputError(f"the group acts on {degree} points, and the skeleton has {sites} sites")
    return [[*g.array_form, *range(degree, sites)] for g in group.generators]


@contextmanager
def _within_limits() -> Iterator[None]:
    try:
        yield
    except GroupTooLarge as error:
        raise InputError(str(error)) from None
