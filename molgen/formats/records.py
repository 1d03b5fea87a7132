"""Structures that come as lines: a SMILES, and perhaps further fields after tabs."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import chain, islice
from typing import NamedTuple, Unpack

from molgen.formats import tables
from molgen.formats.destination import Destination, Write, opened
from molgen.formats.style import COLUMNS, PICTURES, Style, StyleOptions, choose_style
from molgen.model.errors import InputError, whole_number
from molgen.model.molecule import Molecule

_BATCH, _SLOW_BATCH = 500, 10


class Records(NamedTuple):
    lines: Iterator[str]
    fields: Mapping[str, type] = {}
    """The names and types of what may follow the SMILES. The first line shows how many do."""
    limit: int | None = None
    title: str = ""
    total: Callable[[], int | None] | None = None
    """The number of lines, limit aside, if it can be had soon."""
    core: str = ""
    """The SMILES of what all have in common, for pictures."""

    def most(self) -> int:
        if self.limit is None:
            return sys.maxsize
        return min(whole_number("limit", self.limit, 0), sys.maxsize)


class Listing(Iterator[Molecule]):
    """An iterator of `Molecule`. As with `Isomers`, each method starts from the first of them."""

    def __init__(self, records: Callable[[], Records]) -> None:
        self._records = records
        self._rest = self.smiles()

    def __next__(self) -> Molecule:
        return Molecule._of_line(next(self._rest))

    def smiles(self) -> Iterator[str]:
        """A lazy iterator of the SMILES alone."""
        return (line.partition("\t")[0] for line in self.lines())

    def lines(self) -> Iterator[str]:
        """The lines that the command prints."""
        records = self._records()
        return islice(records.lines, records.most())

    def write(self, output: Destination = None, **style: Unpack[StyleOptions]) -> int:
        """Writes a file as `Isomers.write` does, and returns the number of structures."""
        return save_records(self._records(), output, choose_style(output, **style))

    def _repr_svg_(self) -> str:
        from molgen.formats.pictures import notebook_svg

        return notebook_svg(self._records())


def save_records(
    records: Records,
    destination: Destination,
    style: Style,
    progress: Callable[[int], object] | None = None,
) -> int:
    """Returns how many were written."""
    with opened(destination) as write:
        return write_records(records, write, style, progress)


def write_records(
    records: Records, write: Write, style: Style, progress: Callable[[int], object] | None = None
) -> int:
    """The same for a file that is open."""
    if style.format in PICTURES:
        return _draw(records, write, style)
    lines = islice(records.lines, records.most())
    first = list(islice(lines, 1))
    fields = dict(islice(records.fields.items(), first[0].count("\t") if first else 0))
    if twice := fields.keys() & style.columns:
        raise InputError(f"there is a column {min(twice)} already")
    kinds = {"smiles": str, **fields, **{name: COLUMNS[name] for name in style.columns}}
    every, done = chain(first, lines), 0
    size = _SLOW_BATCH if style.columns or len(fields) > 10 or style.format == "sdf" else _BATCH
    with _writer(write, style.format, kinds) as add_rows:
        while batch := list(islice(every, size)):
            add_rows(_with_columns([line.split("\t") for line in batch], style.columns))
            done += len(batch)
            if progress:
                progress(done)
    return done


def _with_columns(rows: list[list[str]], columns: Sequence[str]) -> list[list[str]]:
    if not columns:
        return rows
    from molgen.formats.identifiers import identifiers

    return [row + identifiers(row[0], columns) for row in rows]


def _writer(
    write: Write, format: str, kinds: Mapping[str, type]
) -> AbstractContextManager[Callable[[list[list[str]]], object]]:
    if format == "parquet":
        return tables.parquet_writer(write, kinds)
    if format == "jsonl":
        return nullcontext(tables.jsonl_writer(write, kinds))
    headings = list(kinds)
    if format in ("csv", "tsv"):
        return nullcontext(tables.table_writer(write, format, headings))

    def record(row: list[str]) -> str:
        if format == "smiles":
            return "\t".join(row) + "\n"
        from molgen.formats.sdf import sdf_record

        return sdf_record(row[0], dict(zip(headings[1:], row[1:], strict=True)))

    return nullcontext(lambda rows: write("".join(map(record, rows)).encode()))


def _draw(records: Records, write: Write, style: Style) -> int:
    from molgen.formats import pictures

    sheet = pictures.sheet_of(records, pictures.MOST_SHOWN[style.format])
    sheet = sheet._replace(rows=_with_columns(sheet.rows, style.columns))
    if style.format == "png":
        write(pictures.sheet_as_png(sheet))
    else:
        spell = pictures.sheet_as_svg if style.format == "svg" else pictures.sheet_as_html
        write(spell(sheet).encode())
    return len(sheet.rows)
