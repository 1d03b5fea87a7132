"""Reading ligands: a SMILES that binds through its first atom, and how many there may be."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from molgen.groups.polya import Bounds
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.rdkit_bridge import parse_smiles
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import read_range

MAX_LIGANDS = 100

_MAX_ATOMS = 500
_HYDROGEN = ("H", "[H]")


class Ligand(NamedTuple):
    smiles: str  # empty for hydrogen
    bounds: Bounds

    @property
    def name(self) -> str:
        return self.smiles or "H"


def read_ligands(texts: Iterable[str], sites: int, anchor: str) -> list[Ligand]:
    """In the order given, and then hydrogen, which takes the sites left over."""
    ligands: dict[str, Ligand] = {}
    for text in texts:
        if not isinstance(text, str):
            raise TypeError(f"a ligand is a string such as 'Cl:2', not {type(text).__name__}")
        if len(ligands) == MAX_LIGANDS:
            raise InputError(f"there may be {MAX_LIGANDS} ligands at most")
        smiles, low, high = text.strip().removeprefix("*"), 0, None
        if match := re.fullmatch(r"(.*):([-0-9\s]*)", smiles):
            smiles, (low, high) = match[1], read_range(match[2], f"the number of {match[1]}")
        smiles = "" if smiles in _HYDROGEN else _checked(smiles, anchor)
        identity = smiles and canonical_smiles(f"[99{anchor.strip('[]')}]{smiles}")
        if identity in ligands:
            raise InputError(f"{ligands[identity].name} and {text} are one ligand; give it once")
        ligands[identity] = Ligand(smiles, (low, sites if high is None else min(high, sites)))
    hydrogen = ligands.pop("", Ligand("", (0, sites)))
    return [*ligands.values(), hydrogen]


def _checked(smiles: str, anchor: str) -> str:
    if not re.match(r"[A-Za-z\[]", smiles) or "*" in smiles:
        raise InputError(
            f"the ligand {smiles!r} must start with the atom that binds, and have no *"
        )
    try:
        parse_smiles(anchor + smiles, "ligand", most_atoms=_MAX_ATOMS, shown=smiles)
    except InputError as error:
        raise InputError(
            f"{error}. A ligand binds through its first atom, and its hydrogens are implied: "
            "C is methyl, O is hydroxy, and [N+](=O)[O-] is nitro"
        ) from None
    return smiles
