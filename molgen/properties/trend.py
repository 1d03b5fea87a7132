"""Trend vectors (Carhart et al. 1985)."""

from __future__ import annotations

import math
import os
from typing import Any, NamedTuple

import numpy as np

from molgen._pickles import pickled_as
from molgen.molecules.molecule import Molecule
from molgen.properties.descriptors import Rows, with_names
from molgen.properties.measurements import Data, read_measurements
from molgen.properties.pairs import in_words, key_of_spelling, pairs_of, spelled
from molgen.properties.selection import Array
from molgen.properties.stored import load_model, save_model
from molgen.reading.batch import Batch, Structure, Structures, smiles_of
from molgen.utilities.errors import InputError, whole_number
from molgen.writing.destination import Destination
from molgen.writing.ranking import Table

FORMAT = "molgen-trend"
MAX_TRIALS = 100_000


@pickled_as("trend.Randomisation")
class Randomisation(NamedTuple):
    """The vector's length beside those that shuffled activities give."""

    length: float
    trials: int
    mean: float
    deviation: float
    z: float | None
    """How many deviations it lies above the mean; None if the trials all gave one length."""
    p: float
    """The share of the trials, the real one included, that are at least as long."""


@pickled_as("trend.Trend")
class Trend:
    """A function from a structure to its rank. `fit` and `load` make one.

    It can be the goal of `anneal` and `best`.
    """

    property: str
    scores: dict[str, float]
    """For each atom pair that was seen, highest first."""
    randomisation: Randomisation

    def __init__(self, document: dict[str, Any]) -> None:
        self._document = {key: document[key] for key in _KEYS}
        self.property = str(document["property"])
        self.randomisation = Randomisation(**document["randomisation"])
        self.scores = {pair: float(score) for pair, score in document["scores"].items()}
        self._by_key = {key_of_spelling(pair): score for pair, score in self.scores.items()}
        self._least = math.fsum(min(score, 0) for score in self.scores.values())
        self._per_unit = 1 / math.fsum(map(abs, self.scores.values()))

    def __call__(self, structure: Structure) -> float:
        return self._judged(smiles_of(structure) or "", isinstance(structure, Molecule))[0]

    def explain(self, top: int = 5) -> list[tuple[str, float, str]]:
        """The atom pairs that matter most.

        Parameters
        ----------
        top
            How many to take from each end.

        Returns
        -------
        list
            The highest pairs and then the lowest, each with its score and in words.
        """
        ranked = sorted(self._by_key.items(), key=lambda item: -item[1])
        top = whole_number("top", top, 0)
        good = [item for item in ranked[:top] if item[1] > 0]
        bad = [item for item in ranked[::-1][:top] if item[1] < 0]
        return [(spelled(key), score, in_words(key)) for key, score in good + bad[::-1]]

    def save(self, output: Destination) -> None:
        """Writes the vector as JSON, which `load` reads.

        Parameters
        ----------
        output
            A path, or None for standard output.
        """
        save_model(output, FORMAT, self._document)

    def _judged(self, smiles: str, any_valence: bool = False) -> tuple[float, float, float]:
        """The rank, the relative rank, and the share of its kinds of pair that were not seen."""
        keys = set(pairs_of(smiles, any_valence=any_valence).keys)
        seen = [self._by_key[key] for key in keys if key in self._by_key]
        total = math.fsum(seen)
        # The paper's equation 7 is upside down. This is the scale that its text describes.
        return (
            total,
            (total - self._least) * self._per_unit,
            (len(keys) - len(seen)) / (len(keys) or 1),
        )

    def __repr__(self) -> str:
        return f"<Trend of {self.property} over {len(self.scores):,} atom pairs>"


_KEYS = ("property", "structures", "randomisation", "scores")


def fit(
    data: Data,
    *,
    property: str | None = None,
    trials: int = 100,
    seed: int = 0,
    column: str | None = None,
) -> Trend:
    """Fits the trend vector of measured activities.

    A pair's score is the share of the structures that have it, times the amount by which their mean
    activity exceeds that of all.

    Parameters
    ----------
    data
        The path of a table or SDF, a dict from structure to value, or pairs of the two.
    property
        The column that holds the values, and the name under which the model stores them.
    trials
        How often the activities are shuffled for the randomisation test.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Trend
        The vector, with the result of its randomisation test.

    Examples
    --------
    >>> fit({"CCO": 1, "CCCO": 1, "CCC": 0, "CCCC": 0}).explain(1)[0]
    ('CX2-(2)-OX1', 0.25, 'carbon with 2 neighbours, bonded to oxygen with 1 neighbour')
    """
    trials = whole_number("trials", trials, 2, MAX_TRIALS)
    random = np.random.default_rng(whole_number("seed", seed, 0))
    batch, values = read_measurements(data, property, column)
    present = [np.unique(np.array(pairs.keys, int)) for _, pairs in batch.map(pairs_of)]
    kinds, columns = np.unique(np.concatenate(present), return_inverse=True)
    rows = np.repeat(np.arange(len(present)), list(map(len, present)))
    moments = (np.array(values) - np.mean(values)) / len(values)

    def vector(weights: Array) -> Any:
        return np.bincount(columns, weights[rows], len(kinds))

    scores = vector(moments)
    scores[np.abs(scores) < 1e-12 * np.abs(moments).sum()] = 0
    if not scores.any():
        raise InputError("no atom pair goes with higher or lower values in these structures")
    length = float(np.linalg.norm(scores))
    spurious = np.array(
        [np.linalg.norm(vector(random.permutation(moments))) for _ in range(trials)]
    )
    mean, deviation = float(spurious.mean()), float(spurious.std(ddof=1))
    z = (length - mean) / deviation if deviation > 1e-12 * length else None
    p = (1 + int((spurious >= length * (1 - 1e-12)).sum())) / (1 + trials)
    rounded = [float(f"{score:.12g}") for score in scores]
    ranked = sorted(zip(kinds.tolist(), rounded, strict=True), key=lambda item: -item[1])
    test = Randomisation(length, trials, mean, deviation, z, p)._asdict()
    body = property or "value", len(values), test, {spelled(key): score for key, score in ranked}
    return Trend(dict(zip(_KEYS, body, strict=True)))


def load(path: str | os.PathLike[str]) -> Trend:
    """Reads a stored trend vector.

    Parameters
    ----------
    path
        The JSON file that `save` wrote.

    Returns
    -------
    Trend
        The vector as it was saved.
    """
    return load_model(path, {FORMAT: Trend})


def rank(
    model: Trend | str | os.PathLike[str],
    structures: Structures,
    *,
    top: int | None = None,
    minimum: float = 0.0,
    max_unseen: float = 1.0,
    column: str | None = None,
) -> Table:
    """Ranks structures by a trend vector.

    Parameters
    ----------
    model
        A `Trend`, or the path of a stored one.
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    top
        How many of the best to give, by default all.
    minimum
        The least `relative` rank to keep.
    max_unseen
        The greatest share of atom pairs unknown to the model that a structure may have.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Table
        A dict for each structure, best first, with `smiles`, `rank`, `relative` and `unseen`.
    """
    trend = model if isinstance(model, Trend) else load(model)
    return Table(*ranked(trend, Batch(structures, column), top, minimum, max_unseen))


def ranked(trend: Trend, batch: Batch, top: int | None, minimum: float, max_unseen: float) -> Rows:
    most = None if top is None else whole_number("top", top, 1)
    if not (0 <= minimum <= 1 and 0 <= max_unseen <= 1):
        raise InputError("--minimum and --max-unseen must be from 0 to 1")
    rows: Any
    fields, rows = with_names(
        batch, dict.fromkeys(("rank", "relative", "unseen"), float), trend._judged
    )
    kept = [row for row in rows if row[-2] >= minimum - 1e-12 and row[-1] <= max_unseen]
    return fields, iter(sorted(kept, key=lambda row: -row[-3])[:most])
