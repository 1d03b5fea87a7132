"""Structures with values, as `best`, `anneal`, `similar` and the models return them."""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Unpack

from molgen._pickles import pickled_as
from molgen.molecules.known_compounds import name_of
from molgen.molecules.molecule import Molecule
from molgen.writing.destination import Destination
from molgen.writing.formats import StyleOptions, choose_style, save_records
from molgen.writing.records import Records


@pickled_as("Scored")
class Scored(NamedTuple):
    molecule: Molecule
    value: float


@pickled_as("Ranking")
class Ranking(list[Scored]):
    """Molecules with their values, best first."""

    _names: Sequence[tuple[Molecule, str]] = ()
    """They go with these very objects, so that the list may be changed."""

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes the structures with their values, as `Molecules.write` does.

        Parameters
        ----------
        output
            A path, or None for standard output.
        **style
            `format` is the name of a format, by default that of the path's extension. `columns`
            names further values to write for each structure. `coordinates=True` lays out an SDF in
            2D.

        Returns
        -------
        int
            The number of structures written.
        """
        chosen = choose_style(output, **style)
        return save_records(self._records(columns=chosen.columns), output, chosen)

    def _records(self, title: str = "", columns: Sequence[str] = ()) -> Records:
        """The column `name` takes the place of the ranking's own names."""
        if "name" in columns and any(
            name not in ("", name_of(m.smiles)) for m, name in self._names
        ):
            warnings.warn("the column name replaces the structures' own names", stacklevel=3)
        names = {id(m): f"\t{name}" for m, name in self._names if "name" not in columns}
        unnamed = "\t" if names else ""
        lines = (f"{m.smiles}\t{value:.12g}{names.get(id(m), unnamed)}" for m, value in self)
        return Records(lines, {"value": float, "name": str}, title=title)

    def _repr_svg_(self) -> str:
        from molgen.writing.pictures import notebook_svg

        return notebook_svg(self._records())


@pickled_as("Table")
class Table(list[dict[str, Any]]):
    """A dict for each structure, with its `smiles` first. `pandas.DataFrame` takes it as it is."""

    def __init__(self, fields: Mapping[str, type], rows: Iterable[Sequence[object]]) -> None:
        self._fields = fields
        super().__init__(dict(zip(["smiles", *fields], row, strict=True)) for row in rows)

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes the rows as CSV, or in another format as `Molecules.write` does.

        Parameters
        ----------
        output
            A path, or None for standard output.
        **style
            `format` is the name of a format, by default that of the path's extension. `columns`
            names further values to write for each structure. `coordinates=True` lays out an SDF in
            2D.

        Returns
        -------
        int
            The number of structures written.
        """
        rows = ([row[key] for key in ["smiles", *self._fields]] for row in self)
        chosen = choose_style(output, **style, default="csv")
        return save_records(records_of_rows(self._fields, rows), output, chosen)


def records_of_rows(fields: Mapping[str, type], rows: Iterable[Sequence[object]]) -> Records:
    """Each row starts with a SMILES. NaN becomes an empty cell."""
    return Records(("\t".join(map(_cell, row)) for row in rows), fields)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}" if math.isfinite(value) else ""
    return str(value)
