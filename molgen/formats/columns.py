"""One column of a text file: a plain list, or a table as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from molgen.model.errors import InputError

_HEADER_WITHIN = 20  # rows, since a title may stand above it
_DELIMITERS = "\t;,|"
_Row = tuple[int, list[str]]


_NAME = re.compile(r"((compound|mol\w*)[\s._-]*)?(name|title|id)|compound|source", re.IGNORECASE)


class Cell(NamedTuple):
    line: int
    text: str
    name: str
    """From the column of names, or from the other column of two."""


def column_of(
    name: str,
    text: str,
    column: str | None,
    heading: re.Pattern[str],
    is_valid: Callable[[str], bool],
) -> list[Cell]:
    """The cell of each row. Blank rows and comments are passed over.

    `column` is a heading, or a number from 1. Without it, the column is the one whose heading
    matches `heading`, or else the only one that starts with a valid cell.
    """
    number = int(column) if column and re.fullmatch("[1-9][0-9]{0,5}", column) else None
    if column and not number:
        heading = re.compile(re.escape(column.strip()), re.IGNORECASE)
    try:
        delimiter, index, header_line = _locate(name, text, number, heading, is_valid)
        if column and not number and not header_line:
            raise InputError(f"{name} has no column {column!r}")
        if index is None:
            raise InputError(f"cannot tell which column of {name} to read; name it with --column")
        rows = list(_rows(text, delimiter))
        header = next((cells for line, cells in rows if line == header_line), [])
        body = [row for row in rows if row[0] > header_line]
        names = [i for i, cell in enumerate(header) if _NAME.fullmatch(cell) and i != index]
        names.sort(key=lambda i: header[i].lower().endswith("id"))
        if not names and index < 2 and all(len(cells) <= 2 for _, cells in body):
            names = [1 - index]
        return [
            Cell(line, _at(cells, index), " ".join(_at(cells, names[0]).split()) if names else "")
            for line, cells in body
        ]
    except csv.Error as error:
        raise InputError(f"cannot read {name} as a table: {error}") from None


def _at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _locate(
    name: str,
    text: str,
    number: int | None,
    heading: re.Pattern[str],
    is_valid: Callable[[str], bool],
) -> tuple[str, int | None, int]:
    """The delimiter, the index of the column, and the line of the header or 0."""
    starts = {d: list(islice(_rows(text, d), _HEADER_WITHIN)) for d in _DELIMITERS}
    headers = [
        (len(cells), line, delimiter, found)
        for delimiter, rows in starts.items()
        for line, cells in rows
        if (found := [i for i, cell in enumerate(cells) if heading.fullmatch(cell)])
    ]
    if headers:
        _, line, delimiter, found = max(headers, key=lambda header: header[0])
        cells = dict(starts[delimiter])[line]
        found = [i for i in found if cells[i].lower() in ("smiles", "formula")] or found
        return delimiter, number - 1 if number else found[0] if len(found) == 1 else None, line
    # Commas within brackets, as in N[chg=+1,iso=15], part no columns.
    sample = re.sub(r'"[^"]*"|\[[^\[\]\n]*\]|\([^()\n]*\)|(?m:^#.*)', "", text[:10_000])
    delimiter = next((d for d in _DELIMITERS if d in sample), "\t")
    if not starts[delimiter]:
        raise InputError(f"{name} is empty")
    line, cells = starts[delimiter][0]
    if number:
        has_header = number <= len(cells) and len(cells) > 1 and not is_valid(cells[number - 1])
        return delimiter, number - 1, line if has_header else 0
    valid = [0] if len(cells) == 1 else [i for i, cell in enumerate(cells) if is_valid(cell)]
    return delimiter, valid[0] if len(valid) == 1 else None, 0


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for row in reader:
        cells = [cell.strip() for cell in row]
        # In a table, a leading # is more likely a heading or a row's number than a comment.
        if any(cells) and not (cells[0].startswith("#") and not any(cells[1:])):
            yield line, cells
        line = reader.line_num + 1
