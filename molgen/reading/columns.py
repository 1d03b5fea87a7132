"""One column of a user's file, which is a plain list or any kind of table."""

import re
import warnings
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from molgen.reading.layouts import (
    NAME_HEADINGS,
    Layout,
    Subject,
    cell_at,
    column_number,
    find_layout,
    rank_of,
)
from molgen.reading.rows import (
    DELIMITERS,
    FIRST_WORD,
    LAST_WORD,
    WORDS,
    Row,
    delimited_rows,
    rows_by_spaces,
)
from molgen.reading.sheets import Sheet
from molgen.utilities.errors import InputError

_SAMPLE = 60  # rows, from which the layout is judged
_SHIELDED = re.compile(r"^'(?=\s*[=+\-@])")
_NUMBER = re.compile(r"[-+−]?[\d.,]+([eE][-+]?\d+)?")
_BLANK = {"", "-", "na", "n/a", "nan", "null", "none"}


class Cell(NamedTuple):
    line: int
    text: str
    row: list[str]


class Column:
    """The wanted cell of each row. Blank rows, comments and repeats of the header are left out."""

    def __init__(self, name: str, rows: Sequence[Row], layout: Layout) -> None:
        self._name, (self._index,) = name, layout.columns
        start, self.headings = layout.header or (0, [])
        if layout.is_guess:
            warnings.warn(f"line {start} of {name} is taken for a header", stacklevel=1)
        self.cells = [
            Cell(line, cell_at(cells, self._index), cells)
            for line, cells in rows
            if line > start and cells != self.headings
        ]
        if not self.headings:  # files that were joined may have a header further down
            self.cells = [
                cell for cell in self.cells if cell.text.lower() not in ("smiles", "formula")
            ]

    def fill_from(self, index: int) -> None:
        """Takes the cells that are blank from another column."""
        self.cells = [
            cell._replace(text=cell_at(cell.row, index)) if cell.text.lower() in _BLANK else cell
            for cell in self.cells
        ]

    def name_of(self, cell: Cell) -> str:
        return "" if self._name_index is None else tidied(cell_at(cell.row, self._name_index))

    def index_of(self, column: str | None) -> int | None:
        """Of a further column, by its heading or its number. By default, the other one of two."""
        if column is None:
            return self._name_index if self._other_of_two is None else self._other_of_two
        if (number := column_number(column)) is not None:
            return number
        wanted = column.strip().lower()
        if not (found := [i for i, text in enumerate(self.headings) if text.lower() == wanted]):
            raise InputError(f"{self._name} has no column {column!r}")
        if len(found) > 1:
            raise InputError(f"{self._name} has two columns {column!r}; give the number of one")
        return found[0]

    def other_columns(self) -> dict[int, str]:
        """The heading of each, if the table has a header. A column called name is left out."""
        width = max((len(cell.row) for cell in self.cells), default=0)
        return {
            i: tidied(cell_at(self.headings, i)) or f"column {i + 1}"
            for i in range(max(width, len(self.headings)) if len(self.headings) > 1 else 0)
            if i != self._index
            and not (i == self._name_index and cell_at(self.headings, i).lower() == "name")
            and (cell_at(self.headings, i) or any(cell_at(cell.row, i) for cell in self.cells))
        }

    @cached_property
    def _name_index(self) -> int | None:
        ranks = [
            (rank, i)
            for i, heading in enumerate(self.headings)
            if i != self._index
            and (rank := rank_of(heading.lstrip("# "), NAME_HEADINGS)) is not None
        ]
        if ranks:
            return min(ranks)[1]
        if (other := self._other_of_two) is None or len(self.headings) < 2:
            return other
        texts = (text for cell in self.cells if (text := cell_at(cell.row, other)))
        return None if all(map(_NUMBER.fullmatch, texts)) else other

    @cached_property
    def _other_of_two(self) -> int | None:
        is_narrow = self._index < 2 and not any(any(cell.row[2:]) for cell in self.cells)
        return 1 - self._index if is_narrow else None


def tidied(cell: str) -> str:
    """On one line, and without the apostrophe that kept a spreadsheet from running it."""
    text = " ".join(cell.split())
    return _SHIELDED.sub("", text) if text.startswith("'") else text


def read_column(
    name: str,
    content: str | list[Sheet],
    subject: Subject,
    column: str | None,
    *,
    every_word: bool = False,
) -> Column:
    """`column` is a heading, or a number from 1. Without it, the heading or the content decides.

    `every_word` says that a line with spaces is no structure and its name, but a row of values.
    """
    subject = subject._replace(is_valid=cache(subject.is_valid))
    if isinstance(content, str):
        rows, layout = _in_text(name, content.split("\n"), subject, column, every_word)
    else:
        rows, layout = _in_sheets(name, content, subject, column)
    if not rows:
        raise InputError(f"{name} is empty")
    if column and not layout.columns:
        raise InputError(f"{name} has no column {column!r}")
    if len(layout.columns) != 1:
        raise InputError(f"cannot tell which column of {name} to read; name it with --column")
    found = Column(name, rows, layout)
    # Some databases leave the isomeric SMILES blank where a compound has no stereo.
    ranks = [(subject.rank(heading), i) for i, heading in enumerate(found.headings)]
    if not column and (0, layout.columns[0]) in ranks and not subject.may_have_spaces:
        for _, index in sorted((rank, i) for rank, i in ranks if rank in (1, 2)):
            found.fill_from(index)
    return found


def _in_sheets(
    name: str, sheets: list[Sheet], subject: Subject, column: str | None
) -> tuple[list[Row], Layout]:
    """The first that has what is wanted."""
    laid_out = [
        (sheet, find_layout(sheet.rows[:_SAMPLE], subject, column, has_header=sheet.has_header))
        for sheet in sheets
        if sheet.rows
    ]
    if not laid_out:
        return [], Layout([], None, 0)
    (sheet, layout), *others = [pair for pair in laid_out if pair[1].valid] or laid_out[:1]
    if others:
        titles = ", ".join(repr(other.title) for other, _ in others)
        warnings.warn(
            f"only the sheet {sheet.title!r} of {name} is read, not {titles}", stacklevel=1
        )
    return sheet.rows, layout


def _in_text(
    name: str, lines: list[str], subject: Subject, column: str | None, every_word: bool
) -> tuple[list[Row], Layout]:
    """Tries each way to cut the first lines into cells, and goes on with the one that fits best."""

    def rows_by(how: str, *, is_final: bool = False, comments: bool = False) -> Iterator[Row]:
        if how in DELIMITERS:
            return delimited_rows(lines, how, subject.is_valid if is_final else None)
        return rows_by_spaces(lines, how, comments=comments)

    def tried(how: str) -> tuple[tuple[int, ...], str, Layout]:
        sample = list(islice(rows_by(how), _SAMPLE))
        layout = find_layout(sample, subject, column)
        if how not in DELIMITERS and not layout.header and (column or every_word):
            # A header that is asked for by name may be written as a comment.
            noted = list(islice(rows_by(how, comments=True), _SAMPLE))
            if (found := find_layout(noted, subject, column)).header:
                layout = found
        # A list's first word is its structure, whatever else may follow.
        is_list = how in (FIRST_WORD, "\t") and not layout.header and not subject.may_have_spaces
        if is_list and not column and layout.columns[:1] in ([], [0]):
            layout = layout._replace(columns=[0])
        return _fit(how, layout, sample), how, layout

    ways = [*DELIMITERS]
    if subject.may_have_spaces:
        ways += [] if column_number(column) is not None else [WORDS]
    elif every_word or column_number(column) is not None:
        ways += [WORDS, FIRST_WORD, LAST_WORD]
    else:
        ways = [FIRST_WORD, *ways, LAST_WORD, WORDS]
    try:
        trials = [trial for trial in map(tried, ways) if _is_allowed(trial[1], trial[2], subject)]
        _, how, layout = max(trials, key=lambda trial: trial[0])
        rows = list(rows_by(how, is_final=True))
    except InputError as error:
        raise InputError(f"{name}, {error}") from None
    if how == WORDS and layout.header:
        last = len(layout.header[1]) - 1
        rows = [(line, [*cells[:last], " ".join(cells[last:])]) for line, cells in rows]
    return rows, layout


def _is_allowed(how: str, layout: Layout, subject: Subject) -> bool:
    """Where the wanted text may have spaces itself, only a header shows that they part columns."""
    if how in DELIMITERS or not subject.may_have_spaces:
        return True
    return layout.header is not None and len(layout.header[1]) > 1


def _fit(how: str, layout: Layout, sample: list[Row]) -> tuple[int, ...]:
    """Greater is better. Of equal fits, the way that is tried first is taken."""
    if not layout.header:
        return False, layout.valid, False
    start, headings = layout.header
    widths = [len(cells) for line, cells in sample if line > start]
    is_table = how in DELIMITERS and len(headings) > 1 and 2 * widths.count(1) <= len(widths)
    has_no_surplus = all(width <= len(headings) for width in widths)
    return is_table, layout.valid, True, has_no_surplus, len(headings)
