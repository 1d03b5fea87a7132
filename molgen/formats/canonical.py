"""Canonical SMILES: one text for each compound, however it was written.

RDKit decides what is aromatic and how each atom is spelled, and nauty puts the atoms in order. If
symmetry moves a stereo unit, that order is not enough. A few automorphisms are then tried one by
one, for the least text. If there are many, the units become part of the graph that nauty labels.

The kernel does this for everyday marks, and Python for the others. Where both can, they must agree.
"""

import re
from functools import partial

from rdkit import Chem

from molgen import _kernel
from molgen.formats.writing import Parts, write_line
from molgen.model.errors import InputError
from molgen.model.lines import Line, read_line
from molgen.model.marks import has_marks, read_marks, renumbered, without_marks
from molgen.model.nauty import ColouredGraph, Plain
from molgen.model.permutations import group_elements
from molgen.model.rdkit_bridge import read_compound
from molgen.model.shapes import Mark, significant, with_units

_ATOM_NUMBER = re.compile(r"(?<!\*):\d+(?=\])")
_FEW = 24  # automorphisms


def canonical_smiles(smiles: str, *, stereo: bool = True) -> str:
    """Equal for two SMILES exactly if they are one compound, with aromatic bonds alike.

    A compound may have several pieces. Atom map numbers are dropped, except on a `*`.
    """
    text, _, extension = smiles.partition(" ")
    marked = has_marks(smiles)
    bare = without_marks(text) if marked else text
    mol = read_compound(_ATOM_NUMBER.sub("", bare) if ":" in bare else bare, shown=text)
    normal = Chem.MolToSmiles(mol, canonical=False)
    compound = _kernel.Compound(normal)
    graph = Plain(*compound.graph())
    if not (marked and stereo):
        return compound.write(graph.canonical_order())

    if "[H]" in normal and re.search(r"\*\S*\[H\]|\[H\]\S*\*", normal):
        raise InputError("with stereo marks, a * cannot be bound to [H]")
    sources = list(map(int, mol.GetProp("_smilesAtomOutputOrder").strip("[],").split(",")))
    generators = graph.symmetry()[0]
    if not extension and compound.adopt_marks(text, sources):
        order = graph.canonical_order()
        if not compound.is_moved(generators):
            written = compound.write(order)
        elif (group := group_elements(generators, _FEW)) and not any(
            map(compound.has_idle_mark, group)
        ):
            written = min(compound.write([image[v] for v in order]) for image in group)
        else:
            written = ""
        if written:
            return written
    marks = renumbered(read_marks(smiles), {old: new for new, old in enumerate(sources)})
    return _with_any_marks(read_line(normal), marks, graph, generators)


def _with_any_marks(
    line: Line, marks: list[Mark], graph: Plain, generators: list[list[int]]
) -> str:
    # A double bond may have turned out to be aromatic.
    doubled = {v for a, b, symbol in line.bonds if symbol == "=" for v in (a, b)}
    marks = [
        mark
        for mark in marks
        if mark.shape not in ("plane", "axis") or all(v in doubled for v, _ in mark.ports)
    ]
    constitution = partial(ColouredGraph.of_plain, graph)
    marks = significant(marks, constitution)
    atoms = {v for mark in marks for port in mark.ports for v in port if v >= 0}

    def written(order: list[int]) -> str:
        numbers = {v: place for place, v in enumerate(order[: len(line.atoms)])}
        bonds = [(numbers[a], numbers[b], symbol) for a, b, symbol in line.bonds]
        words = [line.atoms[v] for v in numbers]
        return write_line(Parts(words, bonds, renumbered(marks, numbers)))

    order = graph.canonical_order()
    if all(image[v] == v for image in generators for v in atoms):
        return written(order)
    if group := group_elements(generators, _FEW):
        return min(written([image[v] for v in order]) for image in group)
    return written(with_units(constitution(), marks).plain().canonical_order())
