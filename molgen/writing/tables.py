"""Tables: CSV, TSV, JSON Lines and Parquet."""

import csv
import io
import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from molgen.writing.destination import Write
from molgen.writing.rows import Rows

AddRows = Callable[[Iterable[Sequence[object]]], None]

_LIKE_A_FORMULA = re.compile(r"(?!-\d+\.?\d*(e[+-]?\d+)?\Z)\s*[=+\-@]")
_ROW_GROUP = 250_000


def table_writer(write: Write, extension: str, headings: Sequence[str]) -> AddRows:
    """A function that adds rows. A .csv or .tsv file gets a header; anything else, bare tabs."""

    def add_rows(rows: Iterable[Sequence[object]]) -> None:
        text = io.StringIO()
        delimiter = "," if extension == "csv" else "\t"
        writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
        writer.writerows(map(_as_text, row) for row in rows)
        write(text.getvalue().encode())

    if extension in ("csv", "tsv"):
        add_rows([headings])
    return add_rows


def _as_text(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


def _typed(kind: type, cell: Any) -> Any:
    """A number that is missing, or too large for a float, becomes None."""
    if kind is str:
        return cell
    return None if cell == "" or (kind is float and math.isinf(float(cell))) else kind(cell)


def write_csv(rows: Rows, write: Write, extension: str = "csv") -> None:
    add_rows = table_writer(write, extension, list(rows.headings))
    for batch in rows.batches():
        add_rows(batch)


def write_tsv(rows: Rows, write: Write) -> None:
    write_csv(rows, write, "tsv")


def write_jsonl(rows: Rows, write: Write) -> None:
    headings = rows.headings
    for batch in rows.batches():
        records = (
            {name: _typed(headings[name], cell) for name, cell in zip(headings, row, strict=True)}
            for row in batch
        )
        write("".join(json.dumps(record) + "\n" for record in records).encode())


def write_parquet(rows: Rows, write: Write) -> None:
    import pyarrow as pa
    from pyarrow import parquet

    types = {int: pa.int64(), float: pa.float64(), str: pa.string()}
    schema = pa.schema([(heading, types[kind]) for heading, kind in rows.headings.items()])
    waiting: list[Any] = []

    def typed(kind: type, cells: Sequence[Any]) -> Sequence[object]:
        if kind is str:
            return cells
        numbers = (_typed(kind, cell) for cell in cells)
        return [None if kind is int and n and n >= 2**63 else n for n in numbers]

    def flush() -> None:
        writer.write_table(pa.Table.from_batches(waiting, schema))
        waiting.clear()

    with parquet.ParquetWriter(ByteStream(write), schema, compression="zstd") as writer:
        for batch in rows.batches():
            columns = list(map(typed, rows.headings.values(), zip(*batch, strict=True)))
            waiting.append(pa.record_batch(columns, schema=schema))
            if len(waiting) * waiting[0].num_rows >= _ROW_GROUP:
                flush()
        flush()


class ByteStream(io.RawIOBase):
    def __init__(self, write: Write) -> None:
        self._write = write

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(bytes(data))
        return len(data)
