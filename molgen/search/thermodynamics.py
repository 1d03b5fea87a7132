"""The cost as the temperature falls (Kvasnička and Pospíchal 1996, equations 5 to 9)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from molgen._pickles import pickled_as
from molgen.writing.destination import Write, extension_of
from molgen.writing.plots import picture_format, write_figure
from molgen.writing.tables import table_writer


@pickled_as("AnnealingStatistics")
class AnnealingStatistics(NamedTuple):
    """Of the cost f at one temperature."""

    temperature: float
    mean: float
    mean_square: float
    entropy: float
    specific_heat: float
    """The variance over the squared temperature. The paper prints this with its sign reversed."""


def statistics_of(temperature: float, moments: Sequence[float]) -> AnnealingStatistics:
    mean, mean_square, variance, entropy = moments
    heat = variance / temperature / temperature if temperature else math.nan
    return AnnealingStatistics(temperature, mean, mean_square, entropy, heat)


def write_table(rows: Sequence[AnnealingStatistics], write: Write, name: str) -> None:
    table_writer(
        write, "tsv" if extension_of(name) == "tsv" else "csv", AnnealingStatistics._fields
    )(rows)


def write_plot(rows: Sequence[AnnealingStatistics], write: Write, name: str) -> None:
    from matplotlib.figure import Figure

    warm = [row for row in rows if row.temperature > 0]
    figure = Figure(figsize=(8, 6), layout="constrained")
    titles = ("mean cost ⟨f⟩", "mean square ⟨f²⟩", "entropy S", "specific heat C")
    for column, (axes, title) in enumerate(
        zip(figure.subplots(2, 2).flat, titles, strict=True), start=1
    ):
        axes.plot([row.temperature for row in warm], [row[column] for row in warm], ".")
        axes.set(title=title, xlabel="temperature", xscale="log" if warm else "linear")
    write_figure(figure, write, picture_format(name))
