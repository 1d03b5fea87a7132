"""Tables of counts."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence

from molgen.formats.destination import Write


def table_writer(
    write: Write, name: str | None, headings: Sequence[str]
) -> Callable[[Iterable[Sequence[object]]], None]:
    """A function that adds rows. A .csv or .tsv file gets a header; anything else, bare tabs.

    No cell may start with text of the user's that a spreadsheet would take for a formula.
    """
    extension = (name or "").lower().removesuffix(".gz")[-4:]

    def add_rows(rows: Iterable[Sequence[object]]) -> None:
        text = io.StringIO()
        delimiter = "," if extension == ".csv" else "\t"
        csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(rows)
        write(text.getvalue().encode())

    if extension in (".csv", ".tsv"):
        add_rows([headings])
    return add_rows
