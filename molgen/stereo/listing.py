"""`stereoisomers`: those of one structure."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Literal, overload

from molgen.constraints.options import buildable_check
from molgen.formats.batch import smiles_of, warn_of_suffix
from molgen.formats.records import Listing, Records
from molgen.model.errors import InputError
from molgen.model.lone_pairs import as_meant
from molgen.model.molecule import Molecule
from molgen.model.rdkit_bridge import read_constitution
from molgen.model.suffix import read_suffix, split_suffix
from molgen.stereo.structure import Structure

if TYPE_CHECKING:
    from rdkit import Chem

CHIRALITY_FIELDS: dict[str, type] = {"chirality": str, "mirror image": str}


@overload
def stereoisomers(
    structure: str | Molecule | Chem.Mol,
    *,
    count: Literal[False] = False,
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    chirality: bool = False,
    limit: int | None = None,
) -> Listing: ...
@overload
def stereoisomers(
    structure: str | Molecule | Chem.Mol,
    *,
    count: Literal[True],
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
) -> int: ...
def stereoisomers(
    structure: str | Molecule | Chem.Mol,
    *,
    count: bool = False,
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    chirality: bool = False,
    limit: int | None = None,
) -> Listing | int:
    """Every stereoisomer that keeps the structure's marks, as a lazy iterator of `Molecule`.

    The structure may be a salt. A CXSMILES stereo group gives both of its configurations.
    Two are the same if a symmetry of the constitution turns one configuration into the other.
    `count` gives their number, without listing them. `formal` keeps inside-out bridgeheads, and
    `merge_enantiomers` keeps one of each pair of mirror images. `buildable` keeps those for which a
    model is found within the `tolerance`. `chirality` adds to what is written.

    >>> [isomer.is_chiral for isomer in stereoisomers("OC(=O)C(O)C(O)C(=O)O")].count(True)
    2
    >>> stereoisomers("OC1C(O)C(O)C(O)C(O)C1O", count=True)
    9

    The method is that of the configuration symmetry group; see Gugisch et al. (2007), section 5.
    """
    prepared = Structure(
        as_compound(structure),
        formal=formal,
        merge_enantiomers=merge_enantiomers,
        check=buildable_check(buildable, tolerance),
    )
    prepared.warn_of_what_is_left_out()

    def records() -> Records:
        lines = (s + chirality_fields(s) if chirality else s for s in prepared.smiles())
        return Records(lines, CHIRALITY_FIELDS, limit, total=prepared.count)

    return prepared.count() if count else Listing(records)


def as_compound(structure: str | Molecule | Chem.Mol) -> Molecule:
    """It may be a salt, though `Molecule` itself reads only one piece."""
    if isinstance(structure, Molecule):
        return structure
    if (smiles := smiles_of(structure)) is None:
        raise TypeError(f"expected a SMILES or a molecule, not {structure!r}")
    warn_of_suffix(smiles)
    text, suffix = split_suffix(smiles)
    if not any(sign in text for sign in ".<>*"):
        with suppress(InputError):  # such as a valence of 7, which no formula can have
            return Molecule._as_typed(smiles)
    read_constitution(text)
    return Molecule._of_line(as_meant(text) + str(read_suffix(text, suffix)))


def chirality_fields(smiles: str) -> str:
    molecule = Molecule._of_line(smiles)
    image = molecule.mirror_image()
    return f"\t{'achiral' if image is molecule else 'chiral'}\t{image.smiles}"
