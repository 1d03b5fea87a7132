"""The rows of tables that are not delimited text: Excel workbooks, Parquet and JSON Lines."""

import io
import json
import re
import warnings
from typing import NamedTuple

from molgen.reading.rows import Row
from molgen.reading.text_files import MAX_MEBIBYTES, decoded, read_bytes
from molgen.utilities.errors import InputError
from molgen.utilities.extras import need_extra

MAX_CELLS = 20_000_000

_JSON_LINES = re.compile(r'\s*\{\s*"')
_JSON_LIST = re.compile(r'\s*\[\s*\{\s*"')


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    has_header: bool = False
    """Whether its first row is known to be one."""


def read_content(name: str) -> str | list[Sheet]:
    """The sheets of a file, or its text if it is none of these kinds."""
    data = read_bytes(name)
    if (sheets := binary_sheets(data, name)) is not None:
        return sheets
    sheet = _json_sheet(text := decoded(data, name), name)
    return [sheet] if sheet else text


def binary_sheets(data: bytearray, name: str) -> list[Sheet] | None:
    """None if it is no workbook and no Parquet file."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is in an old or locked Office format; save it as .xlsx or CSV")
    if data.startswith(b"PK\3\4"):
        return _workbook(data, name)
    return [_parquet(data, name)] if data.startswith(b"PAR1") and data.endswith(b"PAR1") else None


def _json_sheet(text: str, name: str) -> Sheet | None:
    """None unless the text is JSON objects. A line that is no object gives a row of blank cells."""
    if _JSON_LIST.match(text):
        if not isinstance(listed := _parsed(text), list):
            raise InputError(f"cannot read {name} as JSON")
        records = list(enumerate(listed, start=1))
    elif _JSON_LINES.match(text):
        lines = enumerate(text.split("\n"), start=1)
        records = [(number, _parsed(line)) for number, line in lines if line.strip()]
    else:
        return None
    objects = [(number, record if isinstance(record, dict) else {}) for number, record in records]
    keys = list(dict.fromkeys(key for _, record in objects for key in record))
    _check_size(len(keys) * len(objects), name)
    rows = [(number, [_text(record.get(key)) for key in keys]) for number, record in objects]
    return Sheet("", [(0, keys), *rows], has_header=True)


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def _workbook(data: bytearray, name: str) -> list[Sheet]:
    import zipfile

    import openpyxl

    sheets, cells = [], 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_MEBIBYTES << 20:
                raise InputError(f"{name} is larger than the limit of {MAX_MEBIBYTES} MiB")
        with warnings.catch_warnings(action="ignore"):  # they are about styles
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs note too few rows
                rows = []
                for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
                    _check_size(cells := cells + len(values) + 1, name)
                    if any(row := list(map(_text, values))):
                        rows.append((number, row))
                sheets.append(Sheet(sheet.title, rows))
    except InputError:
        raise
    except Exception:  # damage can trip the ZIP reader, the XML parser or openpyxl in any way
        raise InputError(
            f"cannot read {name} as an Excel workbook; save it as .xlsx or CSV"
        ) from None
    return sheets


def _parquet(data: bytearray, name: str) -> Sheet:
    need_extra("parquet", "Parquet")
    import pyarrow as pa
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(bytes(data)))
        _check_size(file.metadata.num_rows * file.metadata.num_columns, name)
        table = file.read(use_threads=False)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"cannot read {name} as Parquet: {error}") from None
    columns = (map(_text, column.to_pylist()) for column in table.columns)
    rows = enumerate(map(list, zip(*columns, strict=True)), start=1)
    return Sheet("", [(0, table.column_names), *rows], has_header=True)


def _check_size(cells: int, name: str) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"{name} has more cells than the limit of {MAX_CELLS:,}")


def _text(value: object) -> str:
    return "" if value is None else str(value).strip()
