"""`embed`: a model in three dimensions for each structure."""

from __future__ import annotations

import warnings
from collections.abc import Iterator

from molgen.formats.batch import Batch, Structures
from molgen.formats.settings import Source
from molgen.geometry.building import METHODS, Shape, Unbuildable, Workshop, checked_tolerance
from molgen.geometry.conformer import Conformer, Conformers
from molgen.geometry.table import Table
from molgen.model.errors import InputError
from molgen.model.molecule import Molecule
from molgen.model.rdkit_bridge import read_compound


def embed(
    structures: Structures,
    *,
    method: str = "torsion",
    table: Source | None = None,
    tolerance: float | None = None,
    seed: int = 0,
    column: str | None = None,
) -> Conformers:
    """A list with a `Conformer` for one structure, or for each of a file or an iterable.

    Every stereo mark is kept. One structure that cannot be built is an error; among many, it is
    left out with a warning. `table` is the path of a TOML file of lengths and angles, or a dict.

    >>> (water,) = embed("O")
    >>> water.elements, water.coordinates.shape
    (('O', 'H', 'H'), (3, 3))

    The method is that of MOLGEO: Gordeeva, Katritzky, Shcherbukhin and Zefirov (1993).
    """
    batch = Batch(structures, column, lambda message: warnings.warn(message, stacklevel=5))
    return Conformers(Embedding(method, table, tolerance, seed).of_each(batch))


class Embedding:
    def __init__(
        self, method: str, table: Source | None, tolerance: float | None, seed: int
    ) -> None:
        if method not in METHODS:
            raise InputError(f"unknown method {method!r}; choose {' or '.join(METHODS)}")
        self._method, self._seed = method, seed
        self._table = None if table is None else Table(table)
        self._tolerance = checked_tolerance(tolerance)
        self.unbuildable = 0
        """Of the failures, those that were not the input's fault."""

    def of_each(self, batch: Batch) -> Iterator[Conformer]:
        for entry, (workshop, shape, method) in batch.map(self._built):
            yield Conformer._of(workshop.atoms, shape, entry.name, method=method)

    def _built(self, smiles: str) -> tuple[Workshop, Shape, str]:
        workshop = Workshop(as_molecule(smiles), self._table, self._tolerance)
        try:
            return workshop, *workshop.model(self._method, self._seed)
        except Unbuildable as error:
            self.unbuildable += 1
            raise Unbuildable(f"cannot build {smiles[:200]}: {error}") from None


def as_molecule(smiles: str) -> Molecule:
    """Checked as a record of a collection is, which catches a slip of valence."""
    read_compound(smiles)
    return Molecule._as_typed(smiles)
