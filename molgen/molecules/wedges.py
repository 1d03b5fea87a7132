"""A flat drawing with the stereo that RDKit drops: of spiranes, alkylidene rings and cumulenes."""

from __future__ import annotations

from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from molgen.configurations.marks import Mark
from molgen.molecules.parsed import ParsedSmiles
from molgen.smiles.rdkit_bridge import isomeric_to_rdkit, written_order
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader, without_marks
from molgen.smiles.suffix import split_suffix
from molgen.utilities.permutations import is_odd

_GROUP_TYPES = {"&": Chem.StereoGroupType.STEREO_AND, "o": Chem.StereoGroupType.STEREO_OR}


def fully_wedged(molecule: ParsedSmiles) -> Chem.Mol:
    """With coordinates, in Kekulé form. Marks of complexes and of N-H imines are not drawn."""
    mol = Chem.RWMol(isomeric_to_rdkit(without_marks(split_suffix(molecule.smiles)[0])))
    marks, chains = molecule.marks, _chains(mol)
    with rdBase.BlockLogs():
        Chem.KekulizeIfPossible(mol, clearAromaticFlags=True)
        for mark in marks:
            if mark.shape == "centre":
                tag_centre(mol, mark)
            elif mark.shape == "plane":
                _tag_double_bond(mol, mark)
        rdDepictor.Compute2DCoords(mol)
        planes = {frozenset(v for v, _ in m.ports): m for m in marks if m.shape == "plane"}
        for chain in chains:
            plane = planes.get(frozenset((chain[0], chain[-1])))
            if len(chain) % 2 == 0 and not (plane and _turn_to(mol, plane, chain)):
                mol.GetBondBetweenAtoms(*chain[:2]).SetBondDir(Chem.BondDir.EITHERDOUBLE)
        add_stereo_groups(mol, marks)
        Chem.WedgeMolBonds(mol, mol.GetConformer())
        for mark in marks:
            if mark.shape == "axis":
                _wedge_allene(mol, mark)
    return mol.GetMol()


def add_stereo_groups(mol: Chem.RWMol, marks: list[Mark]) -> None:
    """The molecule's first atoms must be numbered as in the marks."""
    members: dict[str, list[int]] = {}
    for mark in marks:
        if mark.group:
            members.setdefault(mark.group, []).append(mark.ports[0][0])
    groups = [
        Chem.CreateStereoGroup(_GROUP_TYPES[g[0]], mol, atoms) for g, atoms in members.items()
    ]
    mol.SetStereoGroups(groups)


def _chains(mol: Chem.Mol) -> list[list[int]]:
    """The atoms of each double bond or odd cumulene that could be cis or trans."""
    text = Chem.MolToSmiles(mol, canonical=False)
    order = written_order(mol)
    return [[order[v] for v in path] for path in StereoReader(read_line(text)).plane_paths()]


def tag_centre(mol: Chem.Mol, mark: Mark) -> None:
    """RDKit's tag goes by the order of the bonds, and then any hydrogen and lone pair."""
    atom = mol.GetAtomWithIdx(v := mark.ports[0][0])
    others = [bond.GetOtherAtomIdx(v) for bond in atom.GetBonds()]
    places = (others.index(w) if w >= 0 else len(others) - w for _, w in mark.ports)
    tags = Chem.ChiralType
    atom.SetChiralTag(tags.CHI_TETRAHEDRAL_CW if is_odd(places) else tags.CHI_TETRAHEDRAL_CCW)


def _drawn_ports(mark: Mark) -> tuple[tuple[int, int], tuple[int, int], bool]:
    """A port of each end that is an atom, if it has one; and whether just one of them is second."""
    i, j = int(mark.ports[0][1] < 0), int(mark.ports[2][1] < 0)
    return mark.ports[i], mark.ports[2 + j], i != j


def _tag_double_bond(mol: Chem.Mol, mark: Mark) -> None:
    (v, a), (w, b), is_trans = _drawn_ports(mark)
    if min(a, b) >= 0 and (bond := mol.GetBondBetweenAtoms(v, w)):
        bond.SetStereoAtoms(*((a, b) if bond.GetBeginAtomIdx() == v else (b, a)))
        bond.SetStereo(Chem.BondStereo.STEREOTRANS if is_trans else Chem.BondStereo.STEREOCIS)


def _left_of(points: Any, start: int, end: int, port: tuple[int, int]) -> bool:
    (x, y, _), (u, v, _) = points[end] - points[start], points[port[1]] - points[port[0]]
    return bool(x * v - y * u > 0)


def _turn_to(mol: Chem.Mol, plane: Mark, chain: list[int]) -> bool:
    """Reflects the far half of the drawing, if need be. False if a ring does not allow it."""
    near, far, is_trans = _drawn_ports(plane)
    if min(near[1], far[1]) < 0:
        return False
    points = mol.GetConformer().GetPositions()
    start, end = chain[0], chain[-1]
    if (_left_of(points, start, end, near) != _left_of(points, start, end, far)) == is_trans:
        return True
    half = [end]
    for v in half:
        onward = (atom.GetIdx() for atom in mol.GetAtomWithIdx(v).GetNeighbors())
        half += [w for w in onward if w not in half and (v, w) != (end, chain[-2])]
    if start in half:
        return False
    axis = points[end] - points[start]
    for v in half:
        foot = points[end] + axis * ((points[v] - points[end]) @ axis) / (axis @ axis)
        mol.GetConformer().SetAtomPosition(v, (2 * foot - points[v]).tolist())
    return True


def _wedge_allene(mol: Chem.RWMol, mark: Mark) -> None:
    """One end gets a solid and a hashed wedge, or one of them if its other ligand is hydrogen."""
    if any(mol.GetBondBetweenAtoms(v, w).IsInRing() for v, w in mark.ports[:2] if w >= 0):
        mark = Mark("axis", mark.ports[2:] + mark.ports[:2])
    near, far, is_crosswise = _drawn_ports(mark)
    if min(near[1], far[1]) < 0:
        return
    # The first port is above the page if, looking along the axis, the third lies to the right.
    is_left = _left_of(mol.GetConformer().GetPositions(), near[0], far[0], far)
    is_up = is_left == is_crosswise
    for v, w in mark.ports[:2]:
        bond = mol.GetBondBetweenAtoms(v, w) if w >= 0 else None
        if bond is None or bond.GetBondDir() != Chem.BondDir.NONE:
            continue
        if bond.GetBeginAtomIdx() != v:
            if mol.GetAtomWithIdx(w).GetChiralTag() != Chem.ChiralType.CHI_UNSPECIFIED:
                continue  # turning the bond round would change the order of that centre's bonds
            mol.RemoveBond(v, w)
            bond = mol.GetBondWithIdx(mol.AddBond(v, w, Chem.BondType.SINGLE) - 1)
        is_solid = is_up == (w == near[1])
        bond.SetBondDir(Chem.BondDir.BEGINWEDGE if is_solid else Chem.BondDir.BEGINDASH)
