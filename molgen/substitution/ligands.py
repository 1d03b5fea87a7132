"""Reading ligands: a SMILES that binds through its first atom or a chelate, and their numbers."""

import re
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.groups.polya import Bounds
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.donors import may_have_metal, warn_of_unmeant_hydrogens
from molgen.smiles.rdkit_bridge import parse_smiles
from molgen.substitution.chelates import NAMED_CHELATES, Chelate, read_chelate
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import read_range

MAX_LIGANDS, MAX_CHELATES = 100, 12

_MAX_ATOMS = 500
_HYDROGEN = ("H", "[H]")


class Ligand(NamedTuple):
    smiles: str  # empty for hydrogen; for a chelate it may be a name
    bounds: Bounds
    chelate: Chelate | None = None

    @property
    def name(self) -> str:
        return self.smiles or "H"

    @property
    def donors(self) -> int:
        return len(self.chelate.bound.donors) if self.chelate else 1


def read_ligands(texts: Iterable[str], sites: int, anchor: str) -> list[Ligand]:
    """In the order given, and then hydrogen, which takes the sites left over."""
    ligands: dict[Hashable, Ligand] = {}
    for text in texts:
        if not isinstance(text, str):
            raise TypeError(f"a ligand is a string such as 'Cl:2', not {type(text).__name__}")
        if len(ligands) == MAX_LIGANDS:
            raise InputError(f"there may be {MAX_LIGANDS} ligands at most")
        smiles, low, high = text.strip(), 0, None
        if match := re.fullmatch(r"(.*):([-0-9\s]*)", smiles):
            smiles, (low, high) = match[1], read_range(match[2], f"the number of {match[1]}")
        chelate = None
        if smiles in NAMED_CHELATES or smiles.count("*") > 1:
            if anchor == "*":
                raise InputError(
                    f"the chelate {smiles[:100]} needs a shape as its skeleton, such as octahedral"
                )
            if sum(bool(own.chelate) for own in ligands.values()) == MAX_CHELATES:
                raise InputError(f"there may be {MAX_CHELATES} chelates at most")
            chelate = read_chelate(NAMED_CHELATES.get(smiles, smiles), anchor)
            identity = chelate.identity
        else:
            smiles = smiles.removeprefix("*")
            smiles = "" if smiles in _HYDROGEN else _checked(smiles, anchor)
            identity = smiles and canonical_smiles(f"[99{anchor.strip('[]')}]{smiles}")
        if identity in ligands:
            raise InputError(f"{ligands[identity].name} and {text} are one ligand; give it once")
        ligands[identity] = Ligand(
            smiles, (low, sites if high is None else min(high, sites)), chelate
        )
    hydrogen = ligands.pop("", Ligand("", (0, sites)))
    return [*ligands.values(), hydrogen]


def _checked(smiles: str, anchor: str) -> str:
    if not re.match(r"[A-Za-z\[]", smiles) or "*" in smiles:
        raise InputError(
            f"the ligand {smiles!r} must start with the atom that binds, and have no *. A chelate "
            "has a * on each donor"
        )
    if is_on_metal := may_have_metal(anchor):
        smiles = _as_neutral_donor(smiles)
    try:
        parse_smiles(anchor + smiles, "ligand", most_atoms=_MAX_ATOMS, shown=smiles)
    except InputError as error:
        raise InputError(
            f"{error}. A ligand binds through its first atom, and its hydrogens are implied: "
            "C is methyl, O is hydroxy, and [N+](=O)[O-] is nitro. "
            + "A neutral donor stands in brackets, as in [NH3] or [OH2]. " * is_on_metal
            + "The chelates with names are "
            + ", ".join(NAMED_CHELATES)
        ) from None
    warn_of_unmeant_hydrogens(anchor + smiles)
    return smiles


def _as_neutral_donor(smiles: str) -> str:
    """Carbon monoxide, or an aromatic nitrogen that has no bond to spare, spelled so as to bind."""
    if smiles == "C#O":
        return "[C-]#[O+]"
    with rdBase.BlockLogs():
        is_aromatic = smiles.startswith(("n", "[n]")) and len(smiles) <= 10 * _MAX_ATOMS
        free = Chem.MolFromSmiles(smiles) if is_aromatic and smiles.isascii() else None
    if free is None:
        return smiles
    return "[N]" + str(Chem.MolToSmiles(free, kekuleSmiles=True, canonical=False))[1:]
