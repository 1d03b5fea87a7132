"""Tables whose one column is the SMILES, made from the kernel's text in whole chunks.

Each function takes where to write, and gives where to send whole lines. A line is as the kernel
spells it, and so cannot look like a spreadsheet's formula.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from molgen.writing.destination import Write

_ROW_GROUP = 1 << 18


@contextmanager
def _tsv(write: Write, has_stereo: bool) -> Iterator[Write]:
    write(b"smiles\n")
    yield write


@contextmanager
def _csv(write: Write, has_stereo: bool) -> Iterator[Write]:
    def quoting(lines: bytes | memoryview) -> None:
        if b"," in (text := bytes(lines)):  # in the suffix of a CXSMILES
            text = b"\n".join(
                b'"%s"' % line if b"," in line else line for line in text.split(b"\n")
            )
        write(text)

    write(b"smiles\n")
    yield quoting if has_stereo else write


@contextmanager
def _jsonl(write: Write, has_stereo: bool) -> Iterator[Write]:
    start = b'{"smiles": "'

    def convert(lines: bytes | memoryview) -> None:
        text = bytes(lines).replace(b"\\", b"\\\\").replace(b"\n", b'"}\n' + start)
        write((start + text)[: -len(start)])

    yield convert


@contextmanager
def _parquet(write: Write, has_stereo: bool) -> Iterator[Write]:
    import numpy as np
    import pyarrow as pa
    from pyarrow import parquet

    from molgen.writing.tables import ByteStream

    schema = pa.schema([("smiles", pa.string())])
    waiting: list[Any] = []
    rows = 0

    def flush(size: int) -> None:
        """The groups must not depend on the chunks, which depend on the threads."""
        nonlocal rows
        column = pa.concat_arrays(waiting)
        writer.write_table(pa.Table.from_arrays([column[:size]], schema=schema))
        waiting[:], rows = [column[size:]], rows - size

    def convert(lines: bytes | memoryview) -> None:
        nonlocal rows
        text = bytes(lines)
        ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
        offsets = np.append(0, ends - np.arange(len(ends))).astype(np.int32)
        waiting.append(
            pa.StringArray.from_buffers(
                len(ends), pa.py_buffer(offsets), pa.py_buffer(text.replace(b"\n", b""))
            )
        )
        rows += len(ends)
        while rows >= _ROW_GROUP:
            flush(_ROW_GROUP)

    settings = {"compression": "zstd", "use_dictionary": False, "write_statistics": False}
    with parquet.ParquetWriter(ByteStream(write), schema, **settings) as writer:
        yield convert
        if rows:
            flush(rows)


BARE_TABLES: dict[str, Callable[[Write, bool], AbstractContextManager[Write]]] = {
    "csv": _csv,
    "tsv": _tsv,
    "jsonl": _jsonl,
    "parquet": _parquet,
}
