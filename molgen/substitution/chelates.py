"""Chelating ligands: a SMILES with a * on each donor, and the symmetry of those donors."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.configurations.marks import with_units
from molgen.configurations.polyhedra import chelate_rings
from molgen.configurations.tripods import tripods_at
from molgen.graphs.constitution import Constitution
from molgen.smiles.donors import warn_of_unmeant_hydrogens
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader, read_marks, renumbered, without_marks
from molgen.smiles.writer import Parts, spelled
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import group_elements

NAMED_CHELATES = {
    "en": "*[NH2]CC[NH2]*",
    "ox": "*OC(=O)C(=O)O*",
    "acac": "*OC(C)=CC(C)=[O]*",
    "gly": "*[NH2]CC(=O)O*",
    "bpy": "*[N]1=CC=CC=C1C1=CC=CC=[N]1*",
    "phen": "*[N]1=CC=CC2=CC=C3C=CC=[N](*)C3=C12",
    "dien": "*[NH2]CC[NH](*)CC[NH2]*",
    "trien": "*[NH2]CC[NH](*)CC[NH](*)CC[NH2]*",
}
MAX_DONORS = 6

_MAX_LENGTH = 2000


class Bound(NamedTuple):
    """A ligand of any kind on a centre, which is its atom 0."""

    parts: Parts
    donors: list[int]
    """In the order of the stars."""


class Chelate(NamedTuple):
    """Its donors are known by their places in `bound.donors`."""

    bound: Bound
    rings: list[tuple[int, int]]
    """The donors that follow each other, and so take adjacent sites."""
    anticlockwise: list[list[int]]
    """The donors of each tripod whose apex has a mark, in the order in which they must run."""
    symmetries: list[Sequence[int]]
    identity: Hashable


def bound_to(centre: str, smiles: str) -> Bound:
    """For a well-formed SMILES. All its stars become the one centre."""
    atoms, bonds, *_ = read_line(without_marks(smiles))
    stars = [v for v, word in enumerate(atoms) if "*" in word]
    kept = [v for v in range(len(atoms)) if v not in stars]
    numbers = dict.fromkeys(stars, 0) | {v: place for place, v in enumerate(kept, 1)}
    marks = renumbered(StereoReader(read_line(as_meant(smiles))).marks(), numbers)
    donors = [numbers[a + b - v] for v in stars for a, b, _ in bonds if v in (a, b)]
    links = [(numbers[a], numbers[b], symbol) for a, b, symbol in bonds]
    return Bound(Parts([centre, *(atoms[v] for v in kept)], links, marks), donors)


def read_chelate(smiles: str, centre: str) -> Chelate:
    """`centre` is an atom in brackets."""
    subject = f"the ligand {smiles[:100]!r}"
    is_readable = smiles.isascii() and len(smiles.split()) == 1 and len(smiles) <= _MAX_LENGTH
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles, sanitize=False) if is_readable else None
    if mol is None or len(Chem.GetMolFrags(mol)) > 1:
        raise InputError(f"cannot read {subject} as the SMILES of one piece")
    bound = bound_to(centre, smiles)
    if len(set(bound.donors) - {0}) != len(bound.donors) or len(bound.donors) != smiles.count("*"):
        raise InputError(f"in {subject}, each * must have one bond, to a donor of its own")
    if len(bound.donors) > MAX_DONORS:
        raise InputError(f"{subject} has more donors than the limit of {MAX_DONORS}")

    text, order = spelled(bound.parts)
    try:
        constitution = Constitution.of_rdkit(read_constitution(text))
    except InputError:
        raise InputError(
            f"{subject} has too many bonds on an atom, or no Kekulé form, when it binds {centre}"
        ) from None
    warn_of_unmeant_hydrogens(text)
    heavy = [v for v in order if v < len(bound.parts.atoms) and bound.parts.atoms[v] != "[H]"]
    if len(heavy) != len(constitution.sites) or not set(bound.donors) <= set(heavy):
        raise InputError(f"write {subject} without [H]")
    donors, middle = list(map(heavy.index, bound.donors)), heavy.index(0)
    is_centre = [int(v == middle) for v in range(len(heavy))]
    graph = with_units(
        constitution.coloured(mobile_protons=False, more=is_centre), marks := read_marks(text)
    )
    generators = [[donors.index(image[v]) for v in donors] for image in graph.symmetry()[0]]
    rings = [(donors.index(a), donors.index(b)) for a, b in chelate_rings(constitution, middle)]
    given = {mark.normal() for mark in marks}
    anticlockwise = [
        list(map(donors.index, tripod.donors[::step]))
        for tripod in tripods_at(constitution, middle)
        for step in (1, -1)
        if tripod.mark.flipped(step < 0).normal() in given
    ]
    return Chelate(
        bound,
        rings,
        anticlockwise,
        group_elements(len(donors), generators, 720),
        graph.certificate(),
    )


def complex_parts(
    centre: str, ligands: Sequence[tuple[Bound, Sequence[int]]]
) -> tuple[Parts, list[int]]:
    """From each ligand with the sites of its donors. Also gives the donor on each site."""
    whole, donors = Parts([centre], [], []), dict[int, int]()
    for (parts, own), sites in ligands:
        numbers = {v: v and v + len(whole.atoms) - 1 for v in range(len(parts.atoms))}
        whole.atoms.extend(parts.atoms[1:])
        whole.bonds.extend((numbers[a], numbers[b], symbol) for a, b, symbol in parts.bonds)
        whole.marks.extend(renumbered(parts.marks, numbers))
        donors.update(zip(sites, map(numbers.__getitem__, own), strict=True))
    return whole, [donors[site] for site in range(len(donors))]
