"""The isomers of a complex with chelates, by the homomorphism principle.

The chelates go on first. Their placements are the double cosets G f H, where f takes donors to
sites, G is the shape's group, and H permutes like chelates and turns each over as its symmetry
allows. Only cosets in which each chelate ring spans adjacent sites are kept. The unidentate ligands
then share the other sites under the stabiliser, as on any skeleton, and are counted by Pólya.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

from molgen.configurations.polyhedra import Polyhedron
from molgen.configurations.significance import significant
from molgen.configurations.tripods import sense_of
from molgen.graphs.constitution import Constitution
from molgen.groups.listed import ListedGroup
from molgen.groups.polya import Bounds, CycleIndex, contents
from molgen.groups.rungs import LadderSearch
from molgen.smiles.donors import with_dative_bonds
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.stereo_reader import read_marks
from molgen.smiles.writer import write_line
from molgen.substitution.chelates import Bound, bound_to, complex_parts
from molgen.substitution.ligands import Ligand
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import group_elements

Content = tuple[int, ...]
_Covering = tuple[tuple[int, tuple[int, ...]], ...]
"""A coset f H: for each chelate its number and its donors' sites, all in their least order."""


class _Placement(NamedTuple):
    covering: _Covering
    free: list[int]
    stabiliser: ListedGroup
    """On the places in `free`."""


class Chelating:
    def __init__(
        self,
        polyhedron: Polyhedron,
        centre: str,
        generators: Sequence[Sequence[int]],
        ligands: list[Ligand],
    ) -> None:
        self._polyhedron, self._centre, self._ligands = polyhedron, centre, ligands
        self._group = group_elements(polyhedron.sites, generators, 720)
        pairs = list(permutations(range(polyhedron.sites), 2))
        adjacent = polyhedron.are_adjacent
        if any(adjacent(a, b) != adjacent(g[a], g[b]) for g in generators for a, b in pairs):
            raise InputError("with chelates, the group must take adjacent sites to adjacent ones")
        self._chelates = {i: own.chelate for i, own in enumerate(ligands) if own.chelate}
        self._others = [i for i, own in enumerate(ligands) if not own.chelate]
        self._placements: dict[Content, list[_Placement]] = {}

    def contents(self) -> Iterator[Content]:
        bounds = [self._ligands[i].bounds for i in self._others]
        for counts, free in self._chelate_counts(list(self._chelates), self._polyhedron.sites):
            for others in contents(bounds, free):
                found = dict(zip([*self._chelates, *self._others], counts + others, strict=True))
                yield tuple(found[i] for i in range(len(found)))

    def count(self, content: Content | None = None) -> int:
        """Of one content, or of all."""
        if content:
            bounds: list[Bounds] = [(content[i], content[i]) for i in self._others]
            each = [tuple(content[i] for i in self._chelates)]
        else:
            bounds = [self._ligands[i].bounds for i in self._others]
            each = [
                own for own, _ in self._chelate_counts(list(self._chelates), self._polyhedron.sites)
            ]
        return sum(
            CycleIndex(own.stabiliser).count(bounds)
            for counts in each
            for own in self._placed(counts)
        )

    def isomers(self, content: Content) -> Iterator[tuple[str, list[str]]]:
        """Each SMILES, with the name of the ligand on each site."""
        others = tuple(content[i] for i in self._others)
        for covering, free, stabiliser in self._placed(tuple(content[i] for i in self._chelates)):
            for labelling in LadderSearch(stabiliser).transversal(others) if free else [b""]:
                placed = [
                    *covering,
                    *(
                        (self._others[label], (site,))
                        for site, label in zip(free, labelling, strict=True)
                    ),
                ]
                names = {site: self._ligands[i].name for i, sites in placed for site in sites}
                yield self._smiles(placed), [names[site] for site in range(len(names))]

    def _chelate_counts(self, numbers: list[int], sites: int) -> Iterator[tuple[Content, int]]:
        """Each with the sites that it leaves."""
        if not numbers:
            yield (), sites
            return
        (low, high), donors = self._ligands[numbers[0]].bounds, self._ligands[numbers[0]].donors
        for count in range(low, min(high, sites // donors) + 1):
            for rest, free in self._chelate_counts(numbers[1:], sites - count * donors):
                yield (count, *rest), free

    def _placed(self, counts: Content) -> list[_Placement]:
        """One from each double coset."""
        if counts not in self._placements:
            found, seen = [], set[_Covering]()
            for covering in self._coverings(
                [i for i, n in zip(self._chelates, counts, strict=True) for _ in range(n)]
            ):
                if covering not in seen:
                    images = [
                        self._least([(i, [g[s] for s in sites]) for i, sites in covering])
                        for g in self._group
                    ]
                    seen.update(images)
                    free = sorted(
                        set(range(self._polyhedron.sites)).difference(
                            *(sites for _, sites in covering)
                        )
                    )
                    fixing = (
                        g for g, image in zip(self._group, images, strict=True) if image == covering
                    )
                    stabiliser = ListedGroup(
                        len(free), ([free.index(g[s]) for s in free] for g in fixing)
                    )
                    found.append(_Placement(covering, free, stabiliser))
            self._placements[counts] = found
        return self._placements[counts]

    def _coverings(self, numbers: list[int], start: _Covering = ()) -> Iterator[_Covering]:
        """With repeats."""
        if not numbers:
            yield self._least(start)
            return
        chelate = self._chelates[numbers[0]]
        free = sorted(set(range(self._polyhedron.sites)).difference(*(sites for _, sites in start)))
        for sites in permutations(free, len(chelate.bound.donors)):
            if all(
                self._polyhedron.are_adjacent(sites[a], sites[b]) for a, b in chelate.rings
            ) and all(
                sense_of(self._polyhedron.shape, [sites[d] for d in three]) >= 0
                for three in chelate.anticlockwise
            ):
                yield from self._coverings(numbers[1:], (*start, (numbers[0], sites)))

    def _least(self, placed: Sequence[tuple[int, Sequence[int]]]) -> _Covering:
        return tuple(
            sorted(
                (i, min(tuple(sites[d] for d in h) for h in self._chelates[i].symmetries))
                for i, sites in placed
            )
        )

    @cached_property
    def _bound(self) -> list[Bound]:
        return [
            own.chelate.bound if own.chelate else bound_to(self._centre, f"*{own.smiles or '[H]'}")
            for own in self._ligands
        ]

    def _smiles(self, placed: list[tuple[int, tuple[int, ...]]]) -> str:
        parts, donors = complex_parts(
            self._centre, [(self._bound[i], sites) for i, sites in placed]
        )
        mark = self._polyhedron.mark([(0, donor) for donor in donors])
        text = with_dative_bonds(write_line(parts._replace(marks=[*parts.marks, mark])))
        if mark.shape == "centre":
            kept = significant(
                Constitution.of_rdkit(read_constitution(text)), marks := read_marks(text)
            )
            if any(own not in kept for own in marks if own.ports[0][0] == 0):
                return with_dative_bonds(write_line(parts))
        return text
