"""Structures with values, as `best`, `anneal`, `similar` and the models return them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Unpack

from molgen.formats.destination import Destination
from molgen.formats.records import Records, save_records
from molgen.formats.style import StyleOptions, choose_style
from molgen.model.molecule import Molecule


class Scored(NamedTuple):
    molecule: Molecule
    value: float


class Ranking(list[Scored]):
    """Molecules with their values, best first."""

    _names: Sequence[tuple[Molecule, str]] = ()
    """They go with these very objects, so that the list may be changed."""

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes a file as `Isomers.write` does, and returns the number of structures."""
        return save_records(self._records(), output, choose_style(output, **style))

    def _records(self, title: str = "") -> Records:
        names = {id(molecule): f"\t{name}" for molecule, name in self._names}
        unnamed = "\t" if names else ""
        lines = (f"{m.smiles}\t{value:.12g}{names.get(id(m), unnamed)}" for m, value in self)
        return Records(lines, {"value": float, "name": str}, title=title)

    def _repr_svg_(self) -> str:
        from molgen.formats.pictures import notebook_svg

        return notebook_svg(self._records())


class Table(list[dict[str, Any]]):
    """A dict for each structure, with its `smiles` first. `pandas.DataFrame` takes it as it is."""

    def __init__(self, fields: Mapping[str, type], rows: Iterable[Sequence[object]]) -> None:
        self._fields = fields
        super().__init__(dict(zip(["smiles", *fields], row, strict=True)) for row in rows)

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes CSV, or the format that is chosen as for `Isomers.write`."""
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
