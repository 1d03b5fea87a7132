"""Skeletons by name. Their groups are their rotations, and their SMILES show the arrangement."""

from functools import partial
from typing import NamedTuple

from rdkit import Chem

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.configurations.polyhedra import POLYHEDRA, normal_name
from molgen.groups.listed import ListedGroup
from molgen.substitution.notation import read_generators
from molgen.substitution.skeleton import Skeleton, automorphisms
from molgen.substitution.template import Slot, substituted, template_of
from molgen.utilities.errors import InputError
from molgen.utilities.permutations import is_odd


class _Shape(NamedTuple):
    """The sites are numbered as the mark's ports are."""

    centre: str
    mark: str
    rotations: str
    mirror: str


_SHAPES = {
    "tetrahedral": _Shape("C", "@", "(1 2 3), (2 3 4)", "(1 2)"),
    "square-planar": _Shape("Pt", "@SP1", "(1 2 3 4), (1 3)", "()"),
    "trigonal-bipyramidal": _Shape("Fe", "@TB1", "(2 3 4), (1 5)(2 3)", "(1 5)"),
    "square-pyramidal": _Shape("Fe", "@OH30", "(2 3 4 5)", "(2 4)"),
    "octahedral": _Shape("Co", "@OH1", "(2 3 4 5), (1 2 6 4)", "(1 6)"),
}
# With every hydrogen pointing outwards.
_CAGES = {
    "cubane": "[C@H]12[C@@H]3[C@@H]4[C@H]1[C@@H]1[C@H]2[C@H]3[C@H]41",
    "c60": (
        "[C@@H]12[C@H]3[C@H]4[C@H]5[C@H]6[C@@H]1[C@H]1[C@H]7[C@@H]2[C@H]2[C@H]8[C@@H]3[C@H]3"
        "[C@@H]4[C@H]4[C@H]9[C@@H]5[C@H]5[C@@H]6[C@H]6[C@@H]1[C@H]1[C@H]%10[C@@H]7[C@H]7[C@@H]2"
        "[C@H]2[C@@H]8[C@H]8[C@@H]3[C@H]3[C@@H]4[C@H]4[C@@H]9[C@H]9[C@@H]5[C@H]5[C@@H]6[C@@H]1"
        "[C@H]1[C@H]6[C@@H]%10[C@@H]7[C@H]7[C@@H]2[C@H]2[C@@H]8[C@@H]3[C@H]3[C@@H]4[C@H]4[C@@H]9"
        "[C@@H]5[C@@H]1[C@H]1[C@@H]6[C@@H]7[C@@H]2[C@@H]3[C@@H]41"
    ),
}
NAMES = (*_SHAPES, *_CAGES)


def named_skeleton(text: str, centre: str | None) -> Skeleton | None:
    """None if the text is no name."""
    name = normal_name(text)
    if name not in _SHAPES:
        if centre is not None:
            raise InputError(f"only these skeletons have a centre: {', '.join(_SHAPES)}")
        return _cage(_CAGES[name]) if name in _CAGES else None
    shape, sites = _SHAPES[name], POLYHEDRA[name].sites
    centre = centre or shape.centre
    if centre not in ATOMIC_NUMBER:
        raise InputError(f"the centre must be an element, such as {shape.centre}, not {centre!r}")
    return Skeleton(
        sites,
        [Slot(tuple(range(sites)), partial(_spell_centre, centre, shape.mark))],
        [*read_generators(shape.rotations, sites)],
        read_generators(shape.mirror, sites)[0],
        marked=name != "square-pyramidal",
        anchor=f"[{centre}]",
        polyhedron=POLYHEDRA[name],
    )


def _spell_centre(centre: str, mark: str, ligands: list[str]) -> str:
    if mark == "@" and len(set(ligands)) < len(ligands):
        return substituted(centre if centre == "C" else f"[{centre}H4]", ligands)
    return substituted(f"[{centre}{mark}]", [ligand or "[H]" for ligand in ligands])


def _cage(smiles: str) -> Skeleton:
    """An automorphism of a cage is a rotation if it keeps the handedness of any one atom."""
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    mol.UpdatePropertyCache()
    sites = mol.GetNumAtoms()
    around = [[other.GetIdx() for other in atom.GetNeighbors()] for atom in mol.GetAtoms()]
    tags = [int(atom.GetChiralTag()) for atom in mol.GetAtoms()]

    def is_rotation(images: bytes) -> bool:
        places = [around[images[0]].index(images[other]) for other in around[0]]
        return is_odd(places) != (tags[0] == tags[images[0]])

    elements = ListedGroup(sites, automorphisms(mol, [0] * sites)).elements
    mirror = next(images for images in elements if not is_rotation(images))
    return Skeleton(
        sites, template_of(smiles, range(sites)), [*filter(is_rotation, elements)], mirror
    )
