"""Atom pairs (Carhart, Smith and Venkataraghavan 1985), packed into integers as in the paper."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from rdkit import Chem, rdBase

from molgen.formats.batch import Structure, smiles_of
from molgen.model.rdkit_bridge import read_compound

Keys = NDArray[np.int64]

_ELEMENTS = {
    **{"C": "carbon", "O": "oxygen", "N": "nitrogen", "S": "sulfur", "F": "fluorine"},
    **{"Cl": "chlorine", "Br": "bromine", "I": "iodine", "P": "phosphorus", "Si": "silicon"},
    **{"B": "boron", "Se": "selenium", "As": "arsenic", "Y": "other atom"},
}
_SYMBOLS = list(_ELEMENTS)
_TYPES = {symbol: number for number, symbol in enumerate(_SYMBOLS)}
_PAIR = re.compile(r"\A{0}-\((\d+)\)-{0}\Z".format(r"([A-Z][a-z]?)(\.{0,3})X(\d+)"))
_DIPOLE = Chem.MolFromSmarts("[+,+2,+3]-,=[-]")
_ARROW = Chem.MolFromSmarts("*->*")


def atom_pairs(structure: Structure) -> Counter[str]:
    """How often the structure has each atom pair.

    An atom is its element, a dot for each π electron, and X with its number of neighbours other
    than hydrogen. The separation counts the atoms of the shortest path, both ends included.

    >>> atom_pairs("CC(C)=O").most_common(2)
    [('CX1-(2)-C.X3', 2), ('CX1-(3)-O.X1', 2)]
    """
    return Counter(map(spelled, np.sort(keys_of(smiles_of(structure) or "")).tolist()))


def keys_of(smiles: str, *, any_valence: bool = False) -> Keys:
    """One for each two atoms of the same piece."""
    mol = read_compound(smiles, any_valence=any_valence)
    if mol.GetNumHeavyAtoms() < mol.GetNumAtoms():
        with rdBase.BlockLogs():
            mol = Chem.RemoveAllHs(mol, sanitize=False)
    if (size := mol.GetNumAtoms()) < 2:
        return np.zeros(0, np.int64)
    Chem.KekulizeIfPossible(mol)
    atoms = list(map(mol.GetAtomWithIdx, range(size)))
    orders = Chem.GetAdjacencyMatrix(mol, useBO=True)
    distances = Chem.GetDistanceMatrix(mol).astype(np.int64)
    bonded = distances == 1
    orders = _with_dative_bonds(mol, orders)
    neighbours = bonded.sum(axis=1)
    electrons = np.minimum(orders.sum(axis=1).astype(np.int64) - neighbours, 3)
    types = np.array([_TYPES.get(atom.GetSymbol(), _TYPES["Y"]) for atom in atoms])
    codes = 64 * types + 16 * electrons + np.minimum(neighbours, 15)
    a, b = _every_two(size)
    one, other, apart = codes[a], codes[b], distances[a, b]
    keys = np.minimum(one, other) + 1024 * (np.maximum(one, other) + 1024 * (apart + 1))
    joined: Keys = keys[apart < size]
    return joined


def _with_dative_bonds(mol: Chem.Mol, orders: NDArray[np.float64]) -> NDArray[np.float64]:
    """A bond between opposite charges, as in an N-oxide, is one order higher. So is an arrow."""
    used: Counter[int] = Counter()
    dipoles = mol.GetSubstructMatches(_DIPOLE)
    for plus, minus in sorted(
        dipoles, key=lambda pair: -mol.GetAtomWithIdx(pair[1]).GetAtomicNum()
    ):
        if used[plus] < mol.GetAtomWithIdx(plus).GetFormalCharge() and not used[minus]:
            used.update((plus, minus))
            orders[plus, minus] = orders[minus, plus] = orders[plus, minus] + 1
    for a, b in mol.GetSubstructMatches(_ARROW):
        orders[a, b] = orders[b, a] = 2
    return orders


@lru_cache(128)
def _every_two(size: int) -> tuple[Keys, ...]:
    return np.triu_indices(size, 1)


def _parts(key: int) -> tuple[list[tuple[str, int, int]], int]:
    """Each atom's element, π electrons and neighbours, and the separation."""
    codes = key % 1024, key // 1024 % 1024
    return [(_SYMBOLS[code // 64], code // 16 % 4, code % 16) for code in codes], key >> 20


@lru_cache(1 << 16)
def spelled(key: int) -> str:
    atoms, separation = _parts(key)
    return f"-({separation})-".join(f"{element}{'.' * pi}X{n}" for element, pi, n in atoms)


def key_of_spelling(text: str) -> int:
    parts = _PAIR.findall(text)[0]
    one, separation, other = parts[:3], parts[3], parts[4:]
    low, high = sorted(64 * _TYPES[e] + 16 * len(dots) + int(n) for e, dots, n in (one, other))
    return int(low + 1024 * (high + 1024 * int(separation)))


def in_words(key: int) -> str:
    def counted(number: int, noun: str) -> str:
        return f"{number} {noun}{'s' * (number != 1)}"

    atoms, separation = _parts(key)
    one, other = (
        f"{_ELEMENTS[element]} with {counted(n, 'neighbour')}"
        + f" and {counted(pi, 'π electron')}" * bool(pi)
        for element, pi, n in atoms
    )
    return f"{one}, {'bonded to' if separation == 2 else f'{separation - 1} bonds from'} {other}"
