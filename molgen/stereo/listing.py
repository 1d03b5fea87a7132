"""`stereoisomers`: those of one structure."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, overload

from molgen.configurations.polyhedra import checked_polyhedra
from molgen.constraints.readers import buildable_check
from molgen.molecules.molecule import Molecule, checked_molecule, parsed, trusted_molecule
from molgen.reading.batch import Structure, smiles_of, warn_of_suffix
from molgen.smiles.lone_pairs import as_meant
from molgen.smiles.rdkit_bridge import read_constitution
from molgen.smiles.suffix import read_suffix, split_suffix
from molgen.stereo.complexes import arrangement_label, stereo_problem
from molgen.utilities.errors import InputError
from molgen.writing.molecules import Molecules, molecules_of_records
from molgen.writing.records import Records


@overload
def stereoisomers(
    structure: Structure,
    *,
    count: Literal[False] = False,
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    shape: str | Sequence[str] | None = None,
    chirality: bool = False,
    limit: int | None = None,
) -> Molecules: ...
@overload
def stereoisomers(
    structure: Structure,
    *,
    count: Literal[True],
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    shape: str | Sequence[str] | None = None,
) -> int: ...
def stereoisomers(
    structure: Structure,
    *,
    count: bool = False,
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    shape: str | Sequence[str] | None = None,
    chirality: bool = False,
    limit: int | None = None,
) -> Molecules | int:
    """Every stereoisomer of a structure, each exactly once.

    Specified stereocentres and E/Z bonds are kept. Unspecified ones are enumerated, and a CXSMILES
    stereo group gives both of its configurations. Two stereoisomers are the same if a symmetry of
    the constitution turns one into the other, so a meso form comes once.

    Parameters
    ----------
    structure
        A SMILES, a `Molecule` or an RDKit molecule. It may be a salt or a metal complex.
    count
        Return what `count_stereoisomers` does.
    formal
        Also keep the configurations with inside-out bridgeheads.
    merge_enantiomers
        Keep one of each pair of mirror images.
    buildable
        Keep only those for which an ordinary 3D model is found.
    tolerance
        How many degrees the bond angles of a model may be off, by default 15.
    shape
        That of an unmarked metal, such as "tetrahedral", or one for each number of donors. Without
        it a default is taken, with a warning that names it.
    chirality
        Add "chiral" or "achiral", and the mirror image, to what is written.
    limit
        Stop after so many structures.

    Returns
    -------
    Molecules
        A lazy iterator of `Molecule`, or with `count` a number.

    Examples
    --------
    >>> [isomer.is_chiral for isomer in stereoisomers("OC(=O)C(O)C(O)C(=O)O")].count(True)
    2

    Notes
    -----
    The method is that of the configuration symmetry group; see Gugisch et al. (2007), section 5.
    """
    prepared = stereo_problem(
        parsed(as_compound(structure)),
        formal=formal,
        merge_enantiomers=merge_enantiomers,
        check=buildable_check(buildable, tolerance),
        shapes=checked_polyhedra(shape),
    )
    prepared.warn_of_what_is_left_out()
    for sentence in prepared.shapes_taken(only_defaults=True):
        warnings.warn(sentence, stacklevel=2)

    def records() -> Records:
        labels = bool(prepared.shapes_taken())
        lines = (s + further_cells(s, chirality, labels) for s in prepared.smiles())
        return Records(lines, further_fields(chirality, labels), limit, total=prepared.count)

    return prepared.count() if count else molecules_of_records(records)


def count_stereoisomers(
    structure: Structure,
    *,
    formal: bool = False,
    merge_enantiomers: bool = False,
    buildable: bool = False,
    tolerance: float | None = None,
    shape: str | Sequence[str] | None = None,
) -> int:
    """The number of molecules that `stereoisomers` gives, without listing them.

    Parameters
    ----------
    structure
        A SMILES, a `Molecule` or an RDKit molecule.
    formal
        Also keep the configurations with inside-out bridgeheads.
    merge_enantiomers
        Keep one of each pair of mirror images.
    buildable
        Keep only those for which an ordinary 3D model is found.
    tolerance
        How many degrees the bond angles of a model may be off, by default 15.
    shape
        That of an unmarked metal, such as "tetrahedral", or one for each number of donors. Without
        it a default is taken, with a warning that names it.

    Returns
    -------
    int
        The number of stereoisomers.

    Examples
    --------
    >>> count_stereoisomers("OC1C(O)C(O)C(O)C(O)C1O")
    9
    """
    return stereoisomers(
        structure,
        count=True,
        formal=formal,
        merge_enantiomers=merge_enantiomers,
        buildable=buildable,
        tolerance=tolerance,
        shape=shape,
    )


def as_compound(structure: Structure) -> Molecule:
    """It may be a salt, though `Molecule` itself reads only one piece."""
    if isinstance(structure, Molecule):
        return structure
    if (smiles := smiles_of(structure)) is None:
        raise TypeError(f"expected a SMILES or a molecule, not {structure!r}")
    warn_of_suffix(smiles)
    text, suffix = split_suffix(smiles)
    if not any(sign in text for sign in ".<>*"):
        with suppress(InputError):  # such as a valence of 7, which no formula can have
            return checked_molecule(smiles)
    read_constitution(text)
    return trusted_molecule(as_meant(text) + str(read_suffix(text, suffix)))


def further_fields(chirality: bool, labels: bool) -> dict[str, type]:
    return dict.fromkeys(["chirality", "mirror image"] * chirality + ["label"] * labels, str)


def further_cells(smiles: str, chirality: bool, labels: bool) -> str:
    cells = ""
    if chirality:
        image = (molecule := trusted_molecule(smiles)).mirror_image()
        cells = f"\t{'achiral' if image is molecule else 'chiral'}\t{image.smiles}"
    return f"{cells}\t{arrangement_label(smiles)}" if labels else cells
