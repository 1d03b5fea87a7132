"""Finding the header of a table, and the column that has its structures or formulas."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from molgen.reading.rows import Row

NAME_HEADINGS = [
    re.compile(r"((compound|cmpd|mol\w*|chem\w*|common|pref\w*)[\s._-]*)?name|title", re.I),
    re.compile(r"(\w+[\s._-]+)*name|\w*name|compound|label", re.I),
    re.compile(r"((compound|cmpd|mol\w*)[\s._-]*)?id", re.I),
    re.compile(r"(\w+[\s._-]+)+id|cid|identifier", re.I),
    re.compile(r"source", re.I),
]
"""The best first. `stereo` calls the name of what it was given the source."""

_HEADER_WITHIN = 20  # rows, since a title may stand above it
_VAGUE_HEADING = re.compile(r"structures?|molecules?|mols?|compounds?|smi", re.I)
_WORDS = re.compile(r"[^\W\d][\w .-]*")


class Subject(NamedTuple):
    """What the wanted column holds."""

    headings: Sequence[re.Pattern[str]]
    """The best first."""
    is_valid: Callable[[str], bool]
    may_have_spaces: bool

    def rank(self, heading: str) -> int | None:
        return rank_of(heading.lstrip("# "), self.headings)


class Layout(NamedTuple):
    columns: list[int]
    """The one to read. There are several if they cannot be told apart, and none if none fits."""
    header: Row | None
    valid: int
    """How many of the rows that were looked at have something valid there."""
    is_guess: bool = False
    """Whether the header might be a bad record instead."""


def rank_of(heading: str, patterns: Sequence[re.Pattern[str]]) -> int | None:
    fitting = (
        i for i, pattern in enumerate(patterns) if len(heading) < 40 and pattern.fullmatch(heading)
    )
    return next(fitting, None)


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def column_number(column: str | None) -> int | None:
    """The index, if the column is given as a number from 1."""
    return int(column) - 1 if column and re.fullmatch("[1-9][0-9]{0,5}", column) else None


def find_layout(
    rows: Sequence[Row], subject: Subject, column: str | None, *, has_header: bool = False
) -> Layout:
    """From the first rows of a table. `column` is a heading, a number from 1, or left open."""
    number = column_number(column)
    if column and number is None:
        return _under_heading(rows, subject, column.strip().lower())
    if found := _under_known_heading(rows, subject, has_header):
        if number is None:
            return found
        body = [row for row in rows if found.header and row[0] > found.header[0]]
        return Layout([number], found.header, _valid_cells(body, number, subject))
    if not rows:
        return Layout([], None, 0)
    body = list(rows[has_header:])
    columns = _by_content(body, subject) if number is None else [number]
    valid = _valid_cells(body, columns[0], subject) if columns else 0
    if has_header or len(columns) != 1:
        return Layout(columns, rows[0] if has_header else None, valid)
    cells = rows[0][1]
    own = cell_at(cells, columns[0])
    if (
        subject.is_valid(own)
        or not _WORDS.fullmatch(own)
        or re.fullmatch(r"[BCNOPSFIbcnops\dlr]+", own)
    ):
        return Layout(columns, None, valid)
    if _VAGUE_HEADING.fullmatch(own) or any(rank_of(c, NAME_HEADINGS) is not None for c in cells):
        return Layout(columns, rows[0], valid)
    is_guess = number is not None and len(cells) > 1 and not any(map(_is_number, cells))
    return Layout(columns, rows[0] if is_guess else None, valid, is_guess)


def _under_heading(rows: Sequence[Row], subject: Subject, heading: str) -> Layout:
    for i, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
        if found := [
            j
            for j, cell in enumerate(cells)
            if heading in (cell.lower(), cell.lstrip("# ").lower())
        ]:
            return Layout(found, rows[i], _valid_cells(rows[i + 1 :], found[0], subject))
    return Layout([], None, 0)


def _under_known_heading(rows: Sequence[Row], subject: Subject, has_header: bool) -> Layout | None:
    """A compound may be called Smile, so a heading counts only above what it promises."""
    candidates = []
    for i, (_, cells) in enumerate(rows[: 1 if has_header else _HEADER_WITHIN]):
        ranks = {}
        for j, cell in enumerate(cells):
            if (rank := subject.rank(cell)) is None or _valid_cells(rows[:i], j, subject):
                continue
            # Where nothing at all is valid, it is still the header, unless it is a record itself.
            if _valid_cells(rows[i + 1 :], j, subject):
                ranks[j] = rank
            elif rank < len(subject.headings) - 1 and not any(map(subject.is_valid, cells)):
                ranks[j] = rank + len(subject.headings)
        if ranks:
            best = [j for j, rank in ranks.items() if rank == min(ranks.values())]
            layout = Layout(best, rows[i], _valid_cells(rows[i + 1 :], best[0], subject))
            candidates.append(
                ((bool(layout.valid), sum(map(bool, cells)), -ranks[best[0]], -i), layout)
            )
    return max(candidates)[1] if candidates else None


def _by_content(rows: Sequence[Row], subject: Subject) -> list[int]:
    """The columns that are valid in more than a third of the rows, or else in the most."""
    width = max((len(cells) for _, cells in rows), default=0)
    counts = [_valid_cells(rows, j, subject) for j in range(width)]
    if width == 1:
        return [0]
    likely = [j for j, count in enumerate(counts) if 3 * count > len(rows)]
    return likely or [j for j, count in enumerate(counts) if count == max(counts) > 0]


def _valid_cells(rows: Sequence[Row], index: int, subject: Subject) -> int:
    return sum(bool(cell := cell_at(cells, index)) and subject.is_valid(cell) for _, cells in rows)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,]+", cell))
