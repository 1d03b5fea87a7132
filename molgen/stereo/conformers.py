"""`conformers`: the local minima of each stereoisomer of a structure."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from molgen.formats.batch import Structure, smiles_of
from molgen.geometry.building import Workshop, checked_tolerance
from molgen.geometry.conformer import Conformer, Conformers
from molgen.geometry.embedding import as_molecule
from molgen.geometry.minima import Minima
from molgen.geometry.signs import orientation
from molgen.model.errors import InputError
from molgen.stereo.listing import stereoisomers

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
    """A list with a `Conformer` for each local minimum of the energy that is found, lowest first.

    Two are the same if a rotation and a symmetry of the molecule lay one on the other, or with
    `merge_enantiomers` also a reflection. `window` keeps those within so many kcal/mol of the
    lowest. Where stereo is left open, the minima of every stereoisomer are given.

    >>> [round(model.energy, 1) for model in conformers("C1CCCCC1")]
    [-3.6, 2.4, 2.4]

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
    bonds = len(Minima(Workshop(molecule, None, allowed)).quadruples)
    most = MAX_PATTERNS >> bonds
    isomers = list(islice(stereoisomers(molecule, merge_enantiomers=merge_enantiomers), most + 1))
    if len(isomers) > most:
        raise InputError(
            f"with {bonds} bonds that can turn, its stereoisomers have more patterns of signs "
            f"than the limit of {MAX_PATTERNS:,}; give its stereo, or a smaller structure"
        )
    found: list[Conformer] = []
    for isomer in isomers:
        workshop = Workshop(isomer if isomer._marks else molecule, None, allowed)
        minima = Minima(workshop)
        for shape in minima.find(
            merge_enantiomers, seed, lambda: progress and progress(len(found))
        ):
            signs = orientation(shape.points, minima.quadruples, tolerance=_FLAT).signs
            found.append(Conformer._of(workshop.atoms, shape, "", chirotope=signs))
    found.sort(key=lambda model: round(model.energy, 3))
    return Conformers(
        m for m in found if window is None or m.energy <= found[0].energy + window + 1e-3
    )
