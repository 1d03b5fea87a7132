"""Skeletons given as SMILES, whose symmetry is that of their graphs."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import pynauty
from rdkit import Chem

from molgen.groups.listed import MAX_POINTS
from molgen.model.errors import InputError
from molgen.model.rdkit_bridge import parse_smiles
from molgen.substitution.template import Template, template_of

_MAX_ATOMS = 500


class Skeleton(NamedTuple):
    sites: int
    template: Template
    generators: list[Sequence[int]]
    """Of its group, each as the images of the sites."""
    mirror: Sequence[int] | None = None
    """A reflection, if the group holds only rotations."""
    marked: bool = True
    """Whether the SMILES tells apart all that the group does."""
    anchor: str = "*"
    """An atom on which to try whether a ligand can bind."""


def skeleton_of_smiles(smiles: str) -> Skeleton:
    """The sites are the * atoms or, with none, the hydrogens; in the order of the text."""
    mol = parse_smiles(smiles, "skeleton", most_atoms=_MAX_ATOMS)
    if any(mark in smiles for mark in "@/\\"):
        warnings.warn("the skeleton's stereo marks are left out", stacklevel=4)
        Chem.RemoveStereochemistry(mol)
    mol, carriers = _with_hydrogen_on_sites(mol)
    if not 1 <= len(carriers) <= MAX_POINTS:
        raise InputError(
            f"the skeleton has {len(carriers)} sites, and needs 1 to {MAX_POINTS}; mark them with *"
        )
    text = Chem.MolToSmiles(mol, canonical=False)
    order = [int(i) for i in mol.GetProp("_smilesAtomOutputOrder").strip("[],").split(",")]
    sites = [[s for s, carrier in enumerate(carriers) if carrier == a] for a in range(len(order))]

    generators = [_swap(len(carriers), *pair) for twins in sites for pair in pairwise(twins)]
    for images in automorphisms(mol, list(map(len, sites))):
        generators.append([sites[images[a]][sites[a].index(s)] for s, a in enumerate(carriers)])
    return Skeleton(len(carriers), template_of(text, list(map(order.index, carriers))), generators)


def automorphisms(mol: Chem.Mol, colours: Sequence[int]) -> list[list[int]]:
    """Generators of the group on the atoms. Aromatic bonds are alike."""
    atoms = mol.GetNumAtoms()
    cells = defaultdict[tuple[int, ...], set[int]](set)
    for a in mol.GetAtoms():
        facts = a.GetAtomicNum(), a.GetIsotope(), a.GetFormalCharge(), a.GetTotalNumHs()
        cells[*facts, colours[a.GetIdx()]].add(a.GetIdx())
    adjacency = {}
    for vertex, bond in enumerate(mol.GetBonds(), start=atoms):
        adjacency[vertex] = [bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()]
        cells[(int(bond.GetBondType()),)].add(vertex)
    graph = pynauty.Graph(atoms + len(adjacency), False, adjacency, list(cells.values()))
    return [images[:atoms] for images in pynauty.autgrp(graph)[0]]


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
