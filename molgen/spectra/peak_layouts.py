"""Cutting the text of a peak table into cells, and finding its header."""

import re
from collections.abc import Iterator, Sequence

from molgen.reading.rows import DELIMITERS, Row, delimited_rows
from molgen.spectra.peak_headings import Column, columns_of
from molgen.utilities.errors import InputError

_HEADER_WITHIN = 20  # rows, since a title may stand above it


def rows_of(text: str) -> list[Row]:
    """By the delimiter that makes the most sense of a header."""
    lines = text.split("\n")

    def by_spaces(pattern: str, lines: Sequence[str]) -> list[Row]:
        numbered = enumerate((line.strip() for line in lines), start=1)
        return [
            (n, re.split(pattern, line))
            for n, line in numbered
            if line and not line.startswith("# ")
        ]

    def rows_by(how: str, lines: Sequence[str]) -> list[Row]:
        return list(delimited_rows(lines, how)) if how in DELIMITERS else by_spaces(how, lines)

    def known_headings(how: str) -> int:
        rows = rows_by(how, lines[: 3 * _HEADER_WITHIN])
        return (
            0
            if (at := header_in(rows)) is None
            else sum(c is not None for c in columns_of(rows[at][1]))
        )

    how = max(DELIMITERS, key=known_headings)
    if known_headings(how) < 2:
        how = max([how, r"\s{2,}", r"(?<!,)\s+"], key=known_headings)
    rows = rows_by(how, lines)
    at = header_in(rows)
    if at is None:
        return []
    if len(rows[at][1]) == 1:  # a comma in the only column is a decimal one, or starts a remark
        return by_spaces("\0", lines)
    if how not in DELIMITERS and any(len(cells) != len(rows[at][1]) for _, cells in rows[at:]):
        return rows[:at] + _by_position(lines, rows[at:])
    return rows


def _by_position(lines: Sequence[str], rows: list[Row]) -> list[Row]:
    """Where spaces part the cells and some are blank, each goes under the heading that it meets."""

    def spans(row: Row) -> Iterator[tuple[int, int]]:
        line, end = lines[row[0] - 1], 0
        for cell in row[1]:
            end = (start := line.index(cell, end)) + len(cell)
            yield start, end

    headings, placed = list(spans(rows[0])), [rows[0]]
    for row in rows[1:]:
        cells = [""] * len(headings)
        for cell, (start, end) in zip(row[1], spans(row), strict=True):
            under = [i for i, (left, right) in enumerate(headings) if start < right and left < end]
            if len(under) != 1 or cells[under[0]]:
                raise InputError(
                    f"line {row[0]}: cannot tell which column {cell!r} is in; part the cells by "
                    "tabs or commas"
                )
            cells[under[0]] = cell
        placed.append((row[0], cells))
    return placed


def header_in(rows: Sequence[Row]) -> int | None:
    """The row above the first shift that has a heading for 13C, and the most other known ones."""
    known = {}
    for at, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
        if any(re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in cells):
            break
        if Column.CARBON in (columns := columns_of(cells)) and not re.search(
            r"\d\.\d", " ".join(cells)
        ):
            known[at] = sum(column is not None for column in columns)
    return max(reversed(known), key=known.__getitem__, default=None)
