"""Skeletons given as SMILES, whose symmetry is that of their graphs."""

import re
import warnings
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rdkit import Chem

from molgen.configurations.polyhedra import Polyhedron
from molgen.graphs.constitution import Constitution
from molgen.groups.listed import MAX_POINTS
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import parse_smiles, written_order
from molgen.smiles.stereo_reader import has_marks
from molgen.substitution.template import Slot, Template, template_of, template_of_stars
from molgen.utilities.errors import InputError, in_callers_terms

_MAX_ATOMS = 500


class Skeleton(NamedTuple):
    sites: int
    template: Template
    generators: list[Sequence[int]]
    """Of its group, each as the images of the sites."""
    mirror: Sequence[int] | None = None
    """A reflection, if the group holds only rotations."""
    marked: bool = True
    """Whether every toolkit tells apart by the SMILES all that the group does."""
    anchor: str = "*"
    """An atom on which to try whether a ligand can bind."""
    polyhedron: Polyhedron | None = None


def skeleton_of_smiles(smiles: str, stereo: bool) -> Skeleton:
    """The sites are the * atoms or, with none, the hydrogens; in the order of the text.

    With `stereo`, its marks are kept. They may break the graph's symmetry, so then only the sites
    of one atom count as alike.
    """
    mol = parse_smiles(smiles, "skeleton", most_atoms=_MAX_ATOMS)
    marked = has_marks(smiles)
    if marked and not stereo:
        message = "the skeleton's stereo marks are left out; --stereo keeps them"
        warnings.warn(in_callers_terms(message), stacklevel=4)
        Chem.RemoveStereochemistry(mol)
    if marked and stereo:
        return _marked_skeleton(as_meant(smiles), mol)
    mol, carriers = _with_hydrogen_on_sites(mol)
    _check_number(carriers)
    text = Chem.MolToSmiles(mol, canonical=False)
    order = written_order(mol)
    sites = [[s for s, carrier in enumerate(carriers) if carrier == a] for a in range(len(order))]

    generators = [_swap(len(carriers), *pair) for twins in sites for pair in pairwise(twins)]
    for images in automorphisms(mol, list(map(len, sites))):
        generators.append([sites[images[a]][sites[a].index(s)] for s, a in enumerate(carriers)])
    return Skeleton(len(carriers), template_of(text, list(map(order.index, carriers))), generators)


def _marked_skeleton(smiles: str, mol: Chem.Mol) -> Skeleton:
    """The ligands go into the text as it is, since RDKit could not write every mark again."""
    _check_number(_with_hydrogen_on_sites(mol)[1])
    if "*" in smiles:
        if re.match(r"\*|\[\d*\*", smiles) or re.search(r"\*(:\d+)?\]?[\d%]", smiles):
            raise InputError(
                "in a skeleton with stereo marks, each * must follow its atom, as in C[C@H](*)O"
            )
        template = template_of_stars(smiles)
        return Skeleton(sum(isinstance(part, Slot) for part in template), template, [])
    if "[H]" in smiles:
        raise InputError("in a skeleton with stereo marks, write * or nothing in place of [H]")
    carriers = [atom.GetIdx() for atom in mol.GetAtoms() for _ in range(atom.GetTotalNumHs())]
    twins = [(s, t) for s, t in pairwise(range(len(carriers))) if carriers[s] == carriers[t]]
    return Skeleton(
        len(carriers),
        template_of(smiles, carriers),
        [_swap(len(carriers), *pair) for pair in twins],
    )


def _check_number(carriers: list[int]) -> None:
    if not 1 <= len(carriers) <= MAX_POINTS:
        raise InputError(
            f"the skeleton has {len(carriers)} sites, and needs 1 to {MAX_POINTS}; mark them with *"
        )


def automorphisms(mol: Chem.Mol, colours: Sequence[int]) -> list[list[int]]:
    """Generators of the group on the atoms. Aromatic bonds are alike, as are resonance forms."""
    graph = Constitution.of_rdkit(mol).coloured(mobile_protons=False, more=colours)
    return [images[: len(colours)] for images in graph.symmetry()[0]]


def _with_hydrogen_on_sites(mol: Chem.Mol) -> tuple[Chem.Mol, list[int]]:
    """The molecule without its * atoms, and the atom that carries each site."""
    stars = [atom.GetIdx() for atom in mol.GetAtoms() if atom.GetAtomicNum() == 0]
    if not stars:
        return mol, [atom.GetIdx() for atom in mol.GetAtoms() for _ in range(atom.GetTotalNumHs())]
    kept = [i for i in range(mol.GetNumAtoms()) if i not in stars]
    edited, carriers = Chem.RWMol(mol), []
    for star in map(mol.GetAtomWithIdx, stars):
        single = [bond.GetBondType() for bond in star.GetBonds()] == [Chem.BondType.SINGLE]
        if not single or star.GetNeighbors()[0].GetAtomicNum() < 2:
            raise InputError("each * in a skeleton must have one single bond, to a heavy atom")
        carriers.append(kept.index(star.GetNeighbors()[0].GetIdx()))
    for star in reversed(stars):
        edited.RemoveAtom(star)
    for carrier in set(carriers):
        atom = edited.GetAtomWithIdx(carrier)
        hydrogens = mol.GetAtomWithIdx(kept[carrier]).GetTotalNumHs()
        atom.SetNumExplicitHs(hydrogens + carriers.count(carrier))
        atom.SetNoImplicit(True)
    edited.UpdatePropertyCache(strict=False)
    return edited.GetMol(), carriers


def _swap(degree: int, a: int, b: int) -> Sequence[int]:
    return [{a: b, b: a}.get(point, point) for point in range(degree)]
