"""Records as rows of cells, in batches. The writer of each format takes them from here."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import TypeVar

from molgen.utilities.errors import InputError
from molgen.utilities.jobs import checked_jobs
from molgen.utilities.processes import in_processes
from molgen.writing.destination import Write
from molgen.writing.records import COLUMNS, Progress, Records

_BATCH, _SLOW_BATCH = 500, 10

_Result = TypeVar("_Result")


class Rows:
    """Each row is a SMILES, the records' own fields, and the columns that were asked for."""

    def __init__(self, records: Records, columns: Sequence[str], progress: Progress | None) -> None:
        self.records, self._columns, self._progress = records, columns, progress
        self.first = list(islice(records.lines, min(records.most(), 1)))
        """The first line, if there is one, which has been taken from the records."""
        fields = dict(
            islice(records.fields.items(), self.first[0].count("\t") if self.first else 0)
        )
        if twice := fields.keys() & columns:
            raise InputError(f"there is a column {min(twice)} already")
        self.headings = {
            records.first_heading: str,
            **fields,
            **{name: COLUMNS[name] for name in columns},
        }
        """The heading of each column, with the type of its cells."""
        self.taken = 0

    def batches(self) -> Iterator[list[list[str]]]:
        """Up to the records' limit."""
        if self._columns:
            return self.converted(lambda rows: rows)
        return self._reported(
            map(self._rows_of, self._lines(_SLOW_BATCH if len(self.headings) > 11 else _BATCH))
        )

    def converted(
        self, convert: Callable[[list[list[str]]], list[_Result]]
    ) -> Iterator[list[_Result]]:
        """The same through a slow function, in small batches and in several processes."""
        jobs = checked_jobs(self.records.jobs)
        return self._reported(
            in_processes(
                lambda lines: convert(self._rows_of(lines)), self._lines(_SLOW_BATCH), jobs
            )
        )

    def _lines(self, size: int) -> Iterator[list[str]]:
        lines = islice(chain(self.first, self.records.lines), self.records.most())
        return iter(lambda: list(islice(lines, size)), [])

    def _reported(self, batches: Iterable[list[_Result]]) -> Iterator[list[_Result]]:
        for batch in batches:
            self.taken += len(batch)
            yield batch
            if self._progress:
                self._progress(self.taken)

    def take(self, lines: Iterable[str]) -> list[list[str]]:
        """The rows of some lines, which count as written."""
        self.taken += len(rows := self._rows_of(lines))
        return rows

    def _rows_of(self, lines: Iterable[str]) -> list[list[str]]:
        rows = [line.split("\t") for line in lines]
        if not self._columns:
            return rows
        from molgen.writing.identifiers import identifiers

        return [row + identifiers(row[0], self._columns) for row in rows]


Writer = Callable[[Rows, Write], None]
"""What implements a format. It takes the rows, and passes bytes to its second argument."""


def write_smiles(rows: Rows, write: Write) -> None:
    for batch in rows.batches():
        write("".join("\t".join(row) + "\n" for row in batch).encode())
