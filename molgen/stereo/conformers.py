"""`conformers`: the local minima of each stereoisomer of a structure."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from molgen.geometry.building import ModelBuilder, checked_tolerance
from molgen.geometry.conformer import Conformer, Conformers
from molgen.geometry.embedding import as_molecule
from molgen.geometry.minima import Minima
from molgen.geometry.signs import orientation
from molgen.molecules.molecule import parsed
from molgen.reading.batch import Structure, smiles_of
from molgen.stereo.listing import stereoisomers
from molgen.utilities.errors import InputError

MAX_PATTERNS = 1 << 13
MAX_SKELETON = 40

_FLAT = 0.05  # the volume below which a chain is called planar


def conformers(
    structure: Structure,
    *,
    merge_enantiomers: bool = False,
    window: float | None = None,
    tolerance: float | None = None,
    seed: int = 0,
) -> Conformers:
    """The local minima of the energy that are found for a structure.

    Two are the same if a rotation and a symmetry of the molecule lay one on the other. Where stereo
    is unspecified, the minima of every stereoisomer are given.

    Parameters
    ----------
    structure
        A SMILES, a `Molecule` or an RDKit molecule.
    merge_enantiomers
        Keep one of each pair of mirror images.
    window
        Keep those within so many kcal/mol of the lowest.
    tolerance
        How many degrees the bond angles of a model may be off, by default 15.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.

    Returns
    -------
    Conformers
        A list of `Conformer`, lowest energy first.

    Examples
    --------
    >>> [round(model.energy, 1) for model in conformers("C1CCCCC1")]
    [-3.6, 2.4, 2.4]

    Notes
    -----
    Each partial chirotope is realised by restrained optimisation: Gugisch et al. (2007), section 5.
    """
    return find_conformers(structure, merge_enantiomers, window, tolerance, seed)


def find_conformers(
    structure: Structure,
    merge_enantiomers: bool,
    window: float | None,
    tolerance: float | None,
    seed: int,
    progress: Callable[[int], object] | None = None,
) -> Conformers:
    if window is not None and not window >= 0:
        raise InputError(f"the window must be 0 or more, not {window}")
    molecule, allowed = as_molecule(smiles_of(structure) or ""), checked_tolerance(tolerance)
    if len(molecule.atoms) > MAX_SKELETON:
        raise InputError(
            f"conformers are for {MAX_SKELETON} atoms besides hydrogen at most; try embed"
        )
    bonds = len(Minima(ModelBuilder(molecule, None, allowed)).quadruples)
    most = MAX_PATTERNS >> bonds
    isomers = list(islice(stereoisomers(molecule, merge_enantiomers=merge_enantiomers), most + 1))
    if len(isomers) > most:
        raise InputError(
            f"with {bonds} bonds that can turn, its stereoisomers have more patterns of signs "
            f"than the limit of {MAX_PATTERNS:,}; give its stereo, or a smaller structure"
        )
    found: list[Conformer] = []
    for isomer in isomers:
        model_builder = ModelBuilder(isomer if parsed(isomer).marks else molecule, None, allowed)
        minima = Minima(model_builder)
        for shape in minima.find(
            merge_enantiomers, seed, lambda: progress and progress(len(found))
        ):
            signs = orientation(shape.points, minima.quadruples, tolerance=_FLAT).signs
            found.append(Conformer._of(model_builder.atoms, shape, "", chirotope=signs))
    found.sort(key=lambda model: round(model.energy, 3))
    return Conformers(
        m for m in found if window is None or m.energy <= found[0].energy + window + 1e-3
    )
