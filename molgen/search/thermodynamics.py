"""The cost as the temperature falls (Kvasnička and Pospíchal 1996, equations 5 to 9)."""

import io
import math
import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import NamedTuple

from molgen.formats.destination import Write
from molgen.formats.tables import table_writer
from molgen.model.errors import InputError

_PICTURES = ("png", "svg", "pdf")


class Statistics(NamedTuple):
    """Of the cost f at one temperature."""

    temperature: float
    mean: float
    mean_square: float
    entropy: float
    specific_heat: float
    """The variance over the squared temperature. The paper prints this with its sign reversed."""


def statistics_of(temperature: float, moments: Sequence[float]) -> Statistics:
    mean, mean_square, variance, entropy = moments
    heat = variance / temperature / temperature if temperature else math.nan
    return Statistics(temperature, mean, mean_square, entropy, heat)


def write_table(rows: Sequence[Statistics], write: Write, name: str) -> None:
    table_writer(write, name if ".tsv" in name.lower() else ".csv", Statistics._fields)(rows)


def picture_format(name: str) -> str:
    """Raises unless a plot can be drawn under this name."""
    if (extension := os.path.splitext(name)[1][1:].lower()) not in _PICTURES:
        raise InputError(f"a plot's name must end in .{', .'.join(_PICTURES)}, not {name!r}")
    if not find_spec("matplotlib"):
        raise InputError("a plot needs Matplotlib; run: pip install matplotlib")
    return extension


def write_plot(rows: Sequence[Statistics], write: Write, name: str) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    warm = [row for row in rows if row.temperature > 0]
    figure = Figure(figsize=(8, 6), layout="constrained")
    titles = ("mean cost ⟨f⟩", "mean square ⟨f²⟩", "entropy S", "specific heat C")
    for column, (axes, title) in enumerate(
        zip(figure.subplots(2, 2).flat, titles, strict=True), start=1
    ):
        axes.plot([row.temperature for row in warm], [row[column] for row in warm], ".")
        axes.set(title=title, xlabel="temperature", xscale="log" if warm else "linear")
    # With no date and no random names, the same run gives the same bytes.
    kind = picture_format(name)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with matplotlib.rc_context({"svg.hashsalt": "molgen"}):
        figure.savefig(picture := io.BytesIO(), format=kind, metadata=undated)
    write(picture.getvalue())
