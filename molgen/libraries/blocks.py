"""Blocks: what is left of a molecule when every single bond outside its rings is cut.

A block is an atom, a ring system, or atoms that multiple bonds hold together. Its *ports* are the
cut bonds and its hydrogens. Aromaticity and every stereo unit lie within one block, so two
molecules are the same if their trees of blocks are.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from molgen.configurations.marks import IMPLICIT_H, Mark, with_units
from molgen.graphs.constitution import Constitution
from molgen.graphs.nauty import ColouredGraph
from molgen.smiles.canonical import fits_its_bonds
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.reader import Link, read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader
from molgen.smiles.writer import Parts, spelled
from molgen.utilities.permutations import group_elements

MAX_SYMMETRY = 2000

Detail = Literal["constitution", "marked atoms", "stereo"]


class OutOfReach(Exception):
    """Says why a library can only be dealt with by listing it."""


class View(NamedTuple):
    """A block as it is seen from one port, or from none."""

    key: Hashable
    atoms: list[int]
    """In an order in which those of two views with one key correspond."""
    positions: list[tuple[int, ...]]
    """Sets of ports whose order does not matter: those of an atom, or one of a marked atom."""
    group: list[Sequence[int]]
    """The symmetries, on the positions. Without stereo, position i is that of atoms[i]."""


class BlockType:
    """All that blocks have in common if they are written alike.

    Its ports are numbered on from its atoms: the cut bonds first, and then the hydrogens. Its marks
    name them as if they were atoms.
    """

    def __init__(
        self,
        words: tuple[str, ...],
        bonds: tuple[Link, ...],
        cuts: tuple[int, ...],
        marks: tuple[Mark, ...],
    ) -> None:
        size = self.size = len(words)
        links = [*bonds, *((v, size + i, "") for i, v in enumerate(cuts))]
        text, order = spelled(Parts([*words, *["*"] * len(cuts)], links, []))
        places = sorted(range(len(order)), key=order.__getitem__)
        self.constitution = constitution = Constitution.of_rdkit(read_constitution(text), places)
        sites = constitution.sites[:size]
        if any(site.is_metal for site in sites):
            raise OutOfReach("it has a metal")
        self.is_respelled = any(
            site.charge != read_atom(word).charge for site, word in zip(sites, words, strict=True)
        )
        """Whether RDKit gives it other charges, as it does N(=O)=O."""
        hydrogens = [v for v, site in enumerate(sites) for _ in range(site.hydrogens)]
        self.owners = dict(enumerate([*cuts, *hydrogens], size))
        """The atom of each port."""
        # A choice may have put a marked double bond into a small ring, or an aromatic one.
        paths = StereoReader(read_line(text)).plane_paths() if marks else ()
        planes = [{order[path[0]], order[path[-1]]} for path in paths]
        marks = tuple(
            mark
            for mark in marks
            if fits_its_bonds(mark, constitution)
            and (mark.shape != "plane" or {v for v, _ in mark.ports} in planes)
        )
        spare = {v: size + len(cuts) + hydrogens.index(v) for v in hydrogens}
        self.marks = [self._with_hydrogens(mark, dict(spare)) for mark in marks]
        self.marked_atoms = {v for mark in marks for v, _ in mark.ports}
        self.view = cache(self._view)

    @staticmethod
    def _with_hydrogens(mark: Mark, spare: dict[int, int]) -> Mark:
        ports = []
        for v, w in mark.ports:
            if w == IMPLICIT_H and v in spare:
                w, spare[v] = spare[v], spare[v] + 1
            ports.append((v, w))
        return Mark(mark.shape, tuple(ports), mark.group)

    def _view(self, entry: int | None, detail: Detail) -> View:
        marked = self.marked_atoms if detail != "constitution" else set()
        apart = marked if detail == "stereo" else set()
        shared: list[list[int]] = [[] for _ in range(self.size)]
        for port, v in self.owners.items():
            if port != entry and v not in apart:
                shared[v].append(port)
        graph, positions = ColouredGraph(), dict(enumerate(map(tuple, shared)))
        for v, site in enumerate(self.constitution.sites[: self.size]):
            graph.add(
                (
                    "atom",
                    site.element,
                    site.isotope,
                    site.charge,
                    site.number,
                    len(shared[v]),
                    v in marked,
                )
            )
        numbers = {v: v for v in range(self.size)}
        for port, v in self.owners.items():
            if port == entry or v in apart:
                numbers[port] = graph.add(("entry" if port == entry else "open",), v)
                positions |= {numbers[port]: (port,)} if port != entry else {}
        for a, b, kind in self.constitution.bonds:
            if max(a, b) < self.size:
                graph.join(a, b, kind)
        if apart:
            marks = [
                Mark(m.shape, tuple((v, numbers.get(w, w)) for v, w in m.ports)) for m in self.marks
            ]
            with_units(graph, marks)
        order = [v for v in graph.plain().canonical_order() if v in positions]
        generators = [[order.index(image[v]) for v in order] for image in graph.symmetry()[0]]
        if not (group := group_elements(len(order), generators, MAX_SYMMETRY)):
            raise OutOfReach(f"a ring system has more than {MAX_SYMMETRY:,} symmetries")
        return View(graph.certificate(), order, [positions[v] for v in order], group)


block_type = lru_cache(20_000)(BlockType)
