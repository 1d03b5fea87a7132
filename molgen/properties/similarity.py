"""`similar`: the similarity probe of Carhart et al. (1985)."""

from __future__ import annotations

import heapq
from collections.abc import Callable

from molgen.molecules.molecule import trusted_molecule
from molgen.properties.pairs import pairs_of
from molgen.reading.batch import Batch, Structure, Structures, smiles_of
from molgen.reading.structures import Entry
from molgen.utilities.errors import InputError, whole_number
from molgen.writing.ranking import Ranking, Scored


def similar(
    probe: Structure,
    structures: Structures,
    *,
    top: int | None = None,
    minimum: float = 0.0,
    names: bool = False,
    column: str | None = None,
) -> Ranking:
    """The structures that are most like a probe.

    The score is the share of their atom pairs that two structures have in common, from 0 to 1.

    Parameters
    ----------
    probe
        The structure to compare with: a SMILES, a `Molecule` or an RDKit molecule.
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    top
        How many of the best to give, by default all.
    minimum
        The least score to keep.
    names
        Add the name of each structure to what is written.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Ranking
        The molecules with their scores, best first. Ties keep their order.

    Examples
    --------
    >>> similar("CC(C)=O", ["CCCC", "CC(C)=C"], top=1)
    [Scored(molecule=Molecule('CC(C)=C'), value=0.5)]
    """
    return probed(probe, Batch(structures, column), top, minimum, names)


def probed(
    probe: Structure,
    batch: Batch,
    top: int | None,
    minimum: float,
    names: bool,
    progress: Callable[[int], object] | None = None,
) -> Ranking:
    most = len(batch.entries) if top is None else whole_number("top", top, 1)
    if not 0 <= minimum <= 1:
        raise InputError(f"the minimum must be from 0 to 1, not {minimum}")
    if not (own := pairs_of(smiles_of(probe) or "")).keys:
        raise InputError("the probe has no atom pairs; it needs two bonded atoms besides hydrogen")
    hits: list[tuple[Entry, float]] = []
    for done, hit in enumerate(batch.map(lambda smiles: own.similarity(pairs_of(smiles))), start=1):
        if hit[1] >= minimum:
            hits.append(hit)
        if progress:
            progress(done)
    hits = heapq.nlargest(most, hits, key=lambda hit: hit[1])
    ranking = Ranking(Scored(trusted_molecule(str(entry.smiles)), value) for entry, value in hits)
    if names:
        ranking._names = [(m, e.name) for (m, _), (e, _) in zip(ranking, hits, strict=True)]
    return ranking
