"""RDKit's molecules as the kernel's atom environments take them."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from molgen import _kernel
from molgen.atoms.types import MAX_VALENCE

if TYPE_CHECKING:
    from rdkit import Chem

PlainGraph = tuple[list[int], list[tuple[int, int, int]]]
"""The kind of each atom, and the bonds."""


def kernel_graph(mol: Chem.Mol) -> tuple[list[_kernel.Kind], PlainGraph] | None:
    """None unless it is one piece, with ordinary bonds and valences of up to six."""
    from rdkit import Chem

    mol = Chem.Mol(mol)
    Chem.KekulizeIfPossible(mol, clearAromaticFlags=True)
    orders = {Chem.BondType.SINGLE: 1, Chem.BondType.DOUBLE: 2, Chem.BondType.TRIPLE: 3}
    bonds = [
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), orders.get(bond.GetBondType(), 0))
        for bond in mol.GetBonds()
    ]
    atoms = [(a.GetAtomicNum(), a.GetFormalCharge(), a.GetTotalValence()) for a in mol.GetAtoms()]
    is_ordinary = all(order for *_, order in bonds) and all(a[2] <= MAX_VALENCE for a in atoms)
    if not is_ordinary or len(Chem.GetMolFrags(mol)) != 1:
        return None
    types = list(dict.fromkeys(atoms))
    return [_kind(*atom) for atom in types], (list(map(types.index, atoms)), bonds)


@cache
def _kind(element: int, charge: int, valence: int) -> _kernel.Kind:
    """With only what the environments ask."""
    traits = _kernel.Traits(element, 0, False, [], [], 0, "", "", 0, charge, 0)
    return _kernel.Kind(valence, [], "", [], traits)
