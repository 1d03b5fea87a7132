"""Atom pairs (Carhart, Smith and Venkataraghavan 1985), packed into integers as in the paper."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache

from rdkit import Chem

from molgen import _kernel
from molgen.reading.batch import Structure, smiles_of
from molgen.smiles.rdkit_bridge import read_compound

_ELEMENTS = {
    **{"C": "carbon", "O": "oxygen", "N": "nitrogen", "S": "sulfur", "F": "fluorine"},
    **{"Cl": "chlorine", "Br": "bromine", "I": "iodine", "P": "phosphorus", "Si": "silicon"},
    **{"B": "boron", "Se": "selenium", "As": "arsenic", "Y": "other atom"},
}
_SYMBOLS = list(_ELEMENTS)
_TYPES = {symbol: number for number, symbol in enumerate(_SYMBOLS)}
_PAIR = re.compile(r"\A{0}-\((\d+)\)-{0}\Z".format(r"([A-Z][a-z]?)(\.{0,3})X(\d+)"))
# What needs RDKit to spell it anew: an aromatic atom, or an element by its number.
_NOT_KEKULE = re.compile(r"[bcnops:]|\[\d*(te|#)")


def atom_pairs(structure: Structure) -> Counter[str]:
    """How often the structure has each atom pair.

    An atom is its element, a dot for each π electron, and X with its number of neighbours other
    than hydrogen. The separation counts the atoms of the shortest path, both ends included.

    Parameters
    ----------
    structure
        A SMILES, a `Molecule` or an RDKit molecule.

    Returns
    -------
    collections.Counter
        From each atom pair to its number.

    Examples
    --------
    >>> atom_pairs("CC(C)=O").most_common(2)
    [('CX1-(2)-C.X3', 2), ('CX1-(3)-O.X1', 2)]
    """
    return Counter(map(spelled, pairs_of(smiles_of(structure) or "").keys))


def pairs_of(smiles: str, *, any_valence: bool = False) -> _kernel.AtomPairs:
    mol = read_compound(smiles, any_valence=any_valence)
    if _NOT_KEKULE.search(text := smiles.partition(" ")[0]):
        Chem.KekulizeIfPossible(mol, clearAromaticFlags=True)
        text = Chem.MolToSmiles(mol, isomericSmiles=False, canonical=False)
    return _kernel.AtomPairs(text, _SYMBOLS)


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
