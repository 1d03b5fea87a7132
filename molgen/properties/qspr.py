"""Quantitative structure–property relationships."""

from __future__ import annotations

import math
import os
import sys
from contextlib import nullcontext
from typing import Any

import numpy as np

from molgen._pickles import pickled_as
from molgen.molecules.molecule import Molecule
from molgen.properties.descriptors import Descriptors, Names, Rows, with_names
from molgen.properties.learning import Fit, Learner, Statistics
from molgen.properties.measurements import Data, read_measurements
from molgen.properties.predictors import predictor_of
from molgen.properties.selection import SELECTIONS, Array, best_subsets, informative
from molgen.properties.stored import load_model, save_model
from molgen.reading.batch import Batch, Structure, Structures, smiles_of
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import Range, read_range
from molgen.writing.destination import Destination, opened
from molgen.writing.plots import picture_format, write_figure
from molgen.writing.ranking import Table

FORMAT = "molgen-qspr"


@pickled_as("qspr.Model")
class Model:
    """A function from a structure to its predicted value, or NaN. `fit` and `load` make one.

    It can be the goal of `anneal` and `best`.
    """

    property: str
    method: str
    descriptors: tuple[str, ...]
    statistics: Statistics
    candidates: list[Statistics]
    """Those of the best subset of each size that was tried."""
    dropped: dict[str, str]
    """The descriptors that were of no use, each with the reason."""

    def __init__(self, document: dict[str, Any]) -> None:
        self._document = {key: document[key] for key in _KEYS}
        self.property, self.method = str(document["property"]), str(document["method"])
        self.candidates = [
            Statistics(**row | {"descriptors": tuple(row["descriptors"])})
            for row in document["candidates"]
        ]
        self.descriptors, self.dropped = tuple(document["descriptors"]), dict(document["dropped"])
        self.statistics = {row.descriptors: row for row in self.candidates}[self.descriptors]
        self._descriptors = Descriptors(self.descriptors)
        self._predictor = predictor_of(document["predictor"])
        (_,) = self._predictor(np.zeros((1, len(self._descriptors.names)))).astype(float).tolist()

    def __call__(self, structure: Structure) -> float:
        return self._value(smiles_of(structure) or "", isinstance(structure, Molecule))

    def equation(self) -> str | None:
        """The equation of a linear model.

        Returns
        -------
        str
            The equation as text, or None if the model is not linear.
        """
        if (form := self._document["predictor"])["kind"] != "linear":
            return None
        terms = [
            f"{c:.5g} {name}"
            for c, name in zip(form["coefficients"], self.descriptors, strict=True)
        ]
        right = " + ".join([*terms, f"{form['intercept']:.5g}"]).replace("+ -", "- ")
        return f"{self.property} = {right}"

    def save(self, output: Destination) -> None:
        """Writes the model as JSON, which `load` reads.

        Parameters
        ----------
        output
            A path, or None for standard output.
        """
        save_model(output, FORMAT, self._document)

    def _value(self, smiles: str, any_valence: bool = False) -> float:
        x = _matrix([self._descriptors.of_smiles(smiles, any_valence=any_valence)])
        try:
            return float(f"{self._predictor(x)[0]:.12g}") if np.isfinite(x).all() else math.nan
        except (ValueError, IndexError):
            raise InputError("the model is damaged") from None

    def __reduce__(self) -> tuple[object, ...]:
        return Model, (self._document,)

    def __repr__(self) -> str:
        return f"<{self.method} model of {self.property} from {', '.join(self.descriptors)}>"


_KEYS = (
    *("property", "method", "settings", "descriptors", "structures", "folds"),
    *("candidates", "dropped", "predictor"),
)


def fit(
    data: Data,
    *,
    property: str | None = None,
    descriptors: Names = None,
    method: str = "mlr",
    size: Range | None = None,
    selection: str = "exhaustive",
    neighbours: int | None = None,
    leaf_size: int | None = None,
    hidden: int | None = None,
    cost: float | None = None,
    components: int | None = None,
    seed: int = 0,
    plot: str | os.PathLike[str] | None = None,
    column: str | None = None,
) -> Model:
    """Fits a model of a property on descriptors.

    Parameters
    ----------
    data
        The path of a table or SDF, a dict from structure to value, or pairs of the two.
    property
        The column that holds the values, and the name under which the model stores them.
    descriptors
        The names of descriptors, as a list or with commas. The default is thirty topological
        indices.
    method
        "mlr", "knn", "tree", "network", "svm", "pls" or "pcr".
    size
        A number or a range. For each size, the subset of descriptors that least squares fits best
        is found, and of these the one with the least cross-validated error is kept.
    selection
        How those subsets are found: "exhaustive" or "step-up".
    neighbours
        The number of neighbours for "knn", by default 3.
    leaf_size
        The fewest structures in a leaf of a "tree", by default 3.
    hidden
        The hidden neurons of a "network", by default 4.
    cost
        The parameter C of an "svm", by default 10.
    components
        The number of components for "pls" and "pcr", by default 3.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    plot
        A .png, .svg or .pdf file in which to draw predicted against measured values.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Model
        The model, with the statistics of its fit and of its cross-validation.

    Examples
    --------
    >>> boiling = {"CCCC": -0.5, "CCCCC": 36.1, "CCCCCC": 68.7, "CCCCCCC": 98.4}
    >>> model = fit(boiling, property="bp", descriptors="chi1")
    >>> model.equation()
    'bp = 65.86 chi1 - 124.79'

    Notes
    -----
    See Gugisch et al. (2007), section 4.
    """
    settings = {"neighbours": neighbours, "leaf_size": leaf_size, "hidden": hidden, "cost": cost}
    learner = Learner(method, settings | {"components": components}, seed)
    chosen = Descriptors(descriptors)
    if selection not in SELECTIONS:
        raise InputError(f"unknown selection {selection!r}; choose {' or '.join(SELECTIONS)}")
    sizes = None if size is None else read_range(size, "size")
    if selection != "exhaustive" and not sizes:
        raise InputError("--selection goes with --size")
    kind = None if plot is None else picture_format(os.fspath(plot))
    batch, values = read_measurements(data, property, column)

    with opened(plot) if kind else nullcontext() as write:
        x, y = _matrix([row for _, row in batch.map(chosen.of_smiles)]), np.array(values)
        kept, dropped = informative(x, chosen.names)
        if not kept:
            raise InputError("no descriptor tells these structures apart; give others")
        x, names = x[:, kept], [chosen.names[i] for i in kept]
        fits = [
            learner.fit(x[:, subset], y, tuple(names[i] for i in subset))
            for subset in _subsets(x, y, sizes, selection)
        ]
        best = min(fits, key=lambda one: one.statistics.s_cv)
        if kind and write:
            write_figure(_figure(best, y, property or "value"), write, kind)
    candidates = [one.statistics._asdict() for one in fits]
    head = property or "value", learner.method, learner.settings, best.statistics.descriptors
    return Model(
        dict(zip(_KEYS, (*head, len(y), best.folds, candidates, dropped, best.form), strict=True))
    )


def load(path: str | os.PathLike[str]) -> Model:
    """Reads a stored model.

    Parameters
    ----------
    path
        The JSON file that `save` wrote.

    Returns
    -------
    Model
        The model as it was saved.
    """
    return load_model(path, {FORMAT: Model})


def predict(
    model: Model | str | os.PathLike[str], structures: Structures, *, column: str | None = None
) -> Table:
    """The value that a model predicts for each structure.

    Parameters
    ----------
    model
        A `Model`, or the path of a stored one.
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Table
        A dict for each structure, with its `smiles` and its `value`. The other columns of a table
        follow, as text.
    """
    model = model if isinstance(model, Model) else load(model)
    return Table(*predicted(model, Batch(structures, column, others=True)))


def predicted(model: Model, batch: Batch) -> Rows:
    return with_names(batch, {"value": float}, lambda smiles: [model._value(smiles)])


def _matrix(rows: list[list[float]]) -> Array:
    """A walk count may be too large for a float."""
    return np.array(
        [[v if abs(v) < sys.float_info.max else math.nan for v in r] for r in rows], float
    )


def _subsets(
    x: Array, y: Array, sizes: tuple[int, int | None] | None, selection: str
) -> list[tuple[int, ...]]:
    if sizes is None:
        return [tuple(range(x.shape[1]))]
    low, high = sizes
    most = min(x.shape[1], len(y) - 2)
    if not 1 <= low <= most:
        raise InputError(
            f"with {x.shape[1]} useful descriptors and {len(y)} structures, "
            f"the size must be from 1 to {most}"
        )
    return best_subsets(x, y, min(high or most, most), selection)[low - 1 :]


def _figure(fit: Fit, measured: Array, name: str) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.5, 5.5), layout="constrained")
    axes = figure.subplots()
    axes.axline((measured[0], measured[0]), slope=1, color="0.7", linewidth=1)
    axes.plot(
        measured, fit.fitted, "o", fillstyle="none", label=f"fitted, R² = {fit.statistics.r2:.4f}"
    )
    axes.plot(measured, fit.left_out, "+", label=f"left out, R² = {fit.statistics.r2_cv:.4f}")
    axes.set_xlabel(f"measured {name}", parse_math=False)
    axes.set_ylabel(f"predicted {name}", parse_math=False)
    axes.set_aspect("equal", "datalim")
    axes.legend()
    return figure
