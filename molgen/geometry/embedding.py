"""`embed`: a model in three dimensions for each structure."""

from __future__ import annotations

import warnings
from collections.abc import Iterator

from molgen.geometry.atoms import Atoms
from molgen.geometry.building import METHODS, Minimum, ModelBuilder, Unbuildable, checked_tolerance
from molgen.geometry.conformer import Conformer, Conformers
from molgen.geometry.table import StandardTable
from molgen.molecules.molecule import Molecule, checked_molecule
from molgen.reading.batch import Batch, Structures
from molgen.reading.settings import Source
from molgen.smiles.rdkit_bridge import read_compound
from molgen.utilities.errors import InputError


def embed(
    structures: Structures,
    *,
    method: str = "torsion",
    table: Source | None = None,
    tolerance: float | None = None,
    seed: int = 0,
    column: str | None = None,
    jobs: int | None = None,
) -> Conformers:
    """A model in three dimensions for each structure.

    Every stereo mark is kept. One structure that cannot be built is an error; among many, it is
    left out with a warning.

    Parameters
    ----------
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    method
        "torsion" or "distance". The other is tried if it fails.
    table
        Your own bond lengths and angles: the path of a TOML file, or a dict.
    tolerance
        How many degrees the bond angles of a model may be off, by default 15.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    column
        The column of a table that holds the structures, if it is not found by itself.
    jobs
        The number of processes, by default one for each core. The result does not depend on it.

    Returns
    -------
    Conformers
        A list with one `Conformer` for each structure that was built.

    Examples
    --------
    >>> (water,) = embed("O")
    >>> water.elements, water.coordinates.shape
    (('O', 'H', 'H'), (3, 3))

    Notes
    -----
    The method is that of MOLGEO: Gordeeva, Katritzky, Shcherbukhin and Zefirov (1993).
    """
    batch = Batch(
        structures, column, lambda message: warnings.warn(message, stacklevel=5), jobs=jobs
    )
    return Conformers(Embedding(method, table, tolerance, seed).of_each(batch))


class Embedding:
    def __init__(
        self, method: str, table: Source | None, tolerance: float | None, seed: int
    ) -> None:
        if method not in METHODS:
            raise InputError(f"unknown method {method!r}; choose {' or '.join(METHODS)}")
        self._method, self._seed = method, seed
        self._table = None if table is None else StandardTable(table)
        self._tolerance = checked_tolerance(tolerance)

    def of_each(self, batch: Batch) -> Iterator[Conformer]:
        for entry, (atoms, shape, method) in batch.map(self._built):
            yield Conformer._of(atoms, shape, entry.name, method=method)

    def _built(self, smiles: str) -> tuple[Atoms, Minimum, str]:
        model_builder = ModelBuilder(as_molecule(smiles), self._table, self._tolerance)
        try:
            return model_builder.atoms, *model_builder.model(self._method, self._seed)
        except Unbuildable as error:
            raise Unbuildable(f"cannot build {smiles[:200]}: {error}") from None


def as_molecule(smiles: str) -> Molecule:
    """Checked as a record of a collection is, which catches a slip of valence."""
    read_compound(smiles)
    return checked_molecule(smiles)
