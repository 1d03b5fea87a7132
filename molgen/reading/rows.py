"""Cutting a text into rows of cells, by a delimiter or by spaces."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence

from molgen.smiles.suffix import SUFFIX
from molgen.utilities.errors import InputError

Row = tuple[int, list[str]]
"""The number of its first line, and its cells."""

DELIMITERS = "\t", ";", ",", "|"
FIRST_WORD, LAST_WORD, WORDS = "first word", "last word", "words"
"""In place of a delimiter: one word and the rest of the line, or a cell for every word."""

# The suffix of a CXSMILES belongs to the word before it.
_WITH_SUFFIX = re.compile(rf"[^,|]* {SUFFIX}")
_WORD = re.compile(rf"\S+(?:[ \t]+{SUFFIX}\S*)?")


def rows_by_spaces(lines: Sequence[str], how: str, *, comments: bool = False) -> Iterator[Row]:
    """A line that starts with # is passed over, or with `comments` loses that sign."""
    for number, line in enumerate(lines, start=1):
        words = [" ".join(w.split()) for w in _WORD.findall(line)] if "|" in line else line.split()
        if words and words[0][0] == "#":
            words = line.lstrip("# \t").split() if comments else []
        if len(words) > 2 and how == FIRST_WORD:
            words = [words[0], " ".join(words[1:])]
        elif len(words) > 2 and how == LAST_WORD:
            words = [" ".join(words[:-1]), words[-1]]
        if words:
            yield number, words


def delimited_rows(
    lines: Sequence[str], delimiter: str, is_valid: Callable[[str], bool] | None = None
) -> Iterator[Row]:
    """Blank rows and comments are passed over. A quote that is never closed spoils only its cell.

    With `is_valid`, it is an error if a quoted cell takes in lines that look like records.
    """
    at = 0
    while at < len(lines):
        if '"' in lines[at]:
            cells, taken = _quoted_row(lines, at, delimiter)
        else:
            cells, taken = lines[at].split(delimiter), 1
        if taken > 1 and is_valid and _are_records(lines[at : at + taken], delimiter, is_valid):
            raise InputError(
                f"line {at + 1}: a quote opens a cell that runs on to line {at + taken}, "
                "though those lines look like rows; close the quote, or take it out"
            )
        if delimiter == "," and " |" in lines[at]:
            cells = _with_whole_suffixes(cells)
        cells = [cell.strip() for cell in cells]
        # In a table, a leading # is more likely a heading or a row's number than a comment.
        if any(cells) and not (cells[0].startswith("#") and not any(cells[1:])):
            yield at + 1, cells
        at += taken


def _quoted_row(lines: Sequence[str], at: int, delimiter: str) -> tuple[list[str], int]:
    """The cells, and the number of lines that they take."""
    rest = (lines[i] + "\n" for i in range(at, len(lines)))
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        pass
    try:
        cells = next(csv.reader([lines[at]], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {at + 1}: {error}") from None
    is_unclosed = lines[at].count('"') % 2
    return cells[:-1] + cells[-1].split(delimiter) if is_unclosed else cells, 1


def _are_records(lines: Sequence[str], delimiter: str, is_valid: Callable[[str], bool]) -> bool:
    """Whether the first line, and a later one, would each be a row with a structure by itself."""
    first, *later = ([cell.strip('" ') for cell in line.split(delimiter)] for line in lines)
    valid = [i for i, cell in enumerate(first) if is_valid(cell)]
    return any(len(cells) == len(first) and is_valid(cells[i]) for cells in later for i in valid)


def _with_whole_suffixes(cells: list[str]) -> list[str]:
    """Mends a CXSMILES that has commas in its suffix, and no quotes round it."""
    for i, cell in enumerate(cells):
        if " |" in cell and "," not in cell and (whole := _WITH_SUFFIX.match(",".join(cells[i:]))):
            end = i + whole[0].count(",")
            return [*cells[:i], ",".join(cells[i : end + 1]), *cells[end + 1 :]]
    return cells
