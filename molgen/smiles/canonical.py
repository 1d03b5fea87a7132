"""Canonical SMILES: one text for each compound, however it was written.

RDKit decides what is aromatic and how each atom is spelled, and nauty puts the atoms in order. If
symmetry moves a stereo unit, that order is not enough. A few automorphisms are then tried one by
one, for the least text. If there are many, the units become part of the graph that nauty labels.

The kernel does this for everyday marks, and Python for the others. Where both can, they must agree.
"""

import re
from collections.abc import Sequence

from rdkit import Chem

from molgen import _kernel
from molgen.configurations.bridgeheads import is_bridgehead
from molgen.configurations.marks import IMPLICIT_H, Mark, with_units
from molgen.configurations.significance import significant
from molgen.graphs.constitution import DATIVE_ORDER, Constitution
from molgen.graphs.nauty import ColouredGraph, Plain
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import read_constitution, written_order
from molgen.smiles.reader import Line, read_line
from molgen.smiles.stereo_reader import StereoReader, has_marks, read_marks, renumbered
from molgen.smiles.suffix import split_suffix
from molgen.smiles.writer import Parts, write_line
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import group_elements, orbit

_FEW = 24  # automorphisms
_MOST_RESONANCE_IMAGES = 200
_MAY_BE_DELOCALISED = re.compile(r"\[(?!nH\])|[PSI]")


def canonical_smiles(smiles: str, *, stereo: bool = True) -> str:
    """Equal for two SMILES exactly if they are one compound, with aromatic bonds alike.

    A compound may have several pieces. Atom map numbers are dropped, except on a `*`.
    """
    mol = read_constitution(smiles)
    normal = Chem.MolToSmiles(mol, canonical=False)
    compound = _kernel.Compound(normal)
    graph = Plain(*compound.graph())
    if not (stereo and has_marks(smiles)):
        return compound.write(graph.canonical_order())

    if "[H]" in normal and re.search(r"\*\S*\[H\]|\[H\]\S*\*", normal):
        raise InputError("with stereo marks, a * cannot be bound to [H]")
    text, suffix = split_suffix(smiles)
    sources, generators = written_order(mol), graph.symmetry()[0]
    is_everyday = not suffix and compound.adopt_marks(text, sources)
    if is_everyday and (written := _with_everyday_marks(compound, normal, graph, generators, text)):
        return written
    numbers = {old: new for new, old in enumerate(sources)}
    marks = renumbered(read_marks(f"{as_meant(text)} {suffix}"), numbers)
    constitution = Constitution.of_rdkit(mol, sources)
    marks = significant(
        constitution, [mark for mark in marks if fits_its_bonds(mark, constitution)]
    )
    line = read_line(normal)
    images = resonance_images(marks, constitution)
    return min(_with_any_marks(line, image, graph, generators) for image in images)


def fits_its_bonds(mark: Mark, constitution: Constitution) -> bool:
    """False if a double bond of the mark has turned out to be aromatic."""
    if mark.shape not in ("plane", "axis"):
        return True
    return all(2 in constitution.orders[v].values() for v, _ in mark.ports)


def _with_everyday_marks(
    compound: _kernel.Compound, normal: str, graph: Plain, generators: list[list[int]], text: str
) -> str:
    """Empty if some mark may say nothing, or may have images in other resonance forms."""
    may_be_delocalised = _MAY_BE_DELOCALISED.search(normal)
    if may_be_delocalised and compound.is_moved(Plain(*compound.bare_graph()).symmetry()[0]):
        return ""
    order = graph.canonical_order()
    if not compound.is_moved(generators):
        return compound.write(order)
    group = group_elements(graph.number_of_vertices, generators, _FEW)
    if not group or _has_marked_bridgehead(text):
        return ""
    if any(compound.has_idle_mark(list(image)) for image in group):
        return ""
    return min(compound.write([image[v] for v in order]) for image in group)


def _has_marked_bridgehead(text: str) -> bool:
    if len((line := read_line(text)).labels) < 2:
        return False
    neighbours = StereoReader(line).neighbours
    marked = (v for v, word in enumerate(line.atoms) if "@" in word)
    return any(is_bridgehead(neighbours, v, or_fused=True) for v in marked)


def resonance_images(marks: list[Mark], constitution: Constitution) -> list[list[Mark]]:
    """The ways to put the same stereoisomer's marks on this resonance form.

    The (R,S) form of a symmetric imidazolium ion has two: with the charge drawn on either side.
    """
    is_dative = (order == DATIVE_ORDER for *_, order in constitution.bonds)
    if not marks or not (constitution.delocalised or any(is_dative)):
        return [marks]
    graph = constitution.coloured()
    atoms = {v for mark in marks for port in mark.ports for v in port if v >= 0}
    moves = [dict(enumerate(image)) for image in graph.symmetry()[0]]
    if all(move[v] == v for move in moves for v in atoms):
        return [marks]

    def moved(move: dict[int, int], image: frozenset[Mark]) -> frozenset[Mark]:
        return frozenset(mark.normal() for mark in renumbered(image, move))

    start = frozenset(mark.normal() for mark in marks)
    others = orbit(start, moves, moved, _MOST_RESONANCE_IMAGES) - {start}
    drawable = (image for image in others if all(_is_drawable(m, constitution) for m in image))
    return [marks, *map(list, drawable)]


def _is_drawable(mark: Mark, constitution: Constitution) -> bool:
    """Whether this resonance form has the mark's hydrogens and double bonds where it needs them."""
    for v in {v for v, _ in mark.ports}:
        others = {w for u, w in mark.ports if u == v}
        inner = [order for w, order in constitution.orders[v].items() if w not in others]
        if mark.ports.count((v, IMPLICIT_H)) != constitution.sites[v].hydrogens:
            return False
        if any(order != 2 for order in inner):
            return False
    return True


def _with_any_marks(
    line: Line, marks: Sequence[Mark], graph: Plain, generators: list[list[int]]
) -> str:
    atoms = {v for mark in marks for port in mark.ports for v in port if v >= 0}

    def written(order: list[int]) -> str:
        numbers = {v: place for place, v in enumerate(order[: len(line.atoms)])}
        bonds = [(numbers[a], numbers[b], symbol) for a, b, symbol in line.bonds]
        words = [line.atoms[v] for v in numbers]
        return write_line(Parts(words, bonds, renumbered(marks, numbers)))

    order = graph.canonical_order()
    if all(image[v] == v for image in generators for v in atoms):
        return written(order)
    if group := group_elements(graph.number_of_vertices, generators, _FEW):
        return min(written([image[v] for v in order]) for image in group)
    return written(with_units(ColouredGraph.of_plain(graph), marks).plain().canonical_order())
