"""The table of output formats, the choice among them, and writing records in the chosen one."""

import re
from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple, TypedDict

from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, Write, extension_of, opened
from molgen.writing.records import COLUMNS, Progress, Records


class Format(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    """The first is the one that molgen gives to a file."""
    writer: str
    """A module of this folder and its `rows.Writer`. It is imported only when it is used."""
    in_kernel: str = ""
    """The member of `_kernel.Format` that writes a formula's isomers much faster, if one does."""
    is_picture: bool = False
    """Whether it shows only the first structures."""
    extra: str = ""
    """The optional dependency that it needs."""


FORMATS = (
    Format("smiles", ("smi", "smiles", "txt", ""), "rows.write_smiles", in_kernel="SMILES"),
    Format("sdf", ("sdf", "sd"), "sdf.write_sdf", in_kernel="SDF"),
    Format("csv", ("csv",), "tables.write_csv"),
    Format("tsv", ("tsv",), "tables.write_tsv"),
    Format("jsonl", ("jsonl", "ndjson"), "tables.write_jsonl"),
    Format("parquet", ("parquet",), "tables.write_parquet", extra="parquet"),
    Format("svg", ("svg",), "pictures.write_svg", is_picture=True),
    Format("png", ("png",), "pictures.write_png", is_picture=True),
    Format("html", ("html", "htm"), "pictures.write_html", is_picture=True),
)
FORMAT_NAMES = ", ".join(format.name for format in FORMATS)

_BY_WORD = {word: format for format in FORMATS for word in (format.name, *format.extensions)}


class StyleOptions(TypedDict, total=False):
    format: str | None
    columns: str | Sequence[str]
    coordinates: bool


class Style(NamedTuple):
    """How a list of structures is to be written."""

    format: Format
    columns: tuple[str, ...] = ()
    coordinates: bool = False


def choose_style(
    destination: Destination,
    format: str | None = None,
    columns: str | Sequence[str] = (),
    coordinates: bool = False,
    *,
    default: str = "smiles",
) -> Style:
    """The format is the one that is named, or else the one that the extension stands for."""
    extension = extension_of(destination)
    if not (chosen := _BY_WORD.get(extension or default if format is None else format.lower())):
        cause = (
            f"no format has the extension .{extension}; name one with --format:"
            if format is None
            else f"unknown format {format!r}; choose"
        )
        hint = "; for 3D models, see molgen embed" * (
            (format or extension) in ("xyz", "mop", "pdb")
        )
        raise InputError(f"{cause} {FORMAT_NAMES}{hint}")
    if coordinates and chosen.name != "sdf":
        raise InputError("--coordinates goes with SDF")
    if chosen.extra:
        from molgen.utilities.extras import need_extra

        need_extra(chosen.extra, chosen.name.capitalize())
    return Style(chosen, _columns(columns), bool(coordinates))


def save_records(
    records: Records, destination: Destination, style: Style, progress: Progress | None = None
) -> int:
    """Returns how many were written."""
    with opened(destination) as write:
        return write_records(records, write, style, progress)


def write_records(
    records: Records, write: Write, style: Style, progress: Progress | None = None
) -> int:
    """The same for a file that is open."""
    from molgen.writing.rows import Rows, Writer

    module, function = style.format.writer.split(".")
    writer: Writer = getattr(import_module(f"molgen.writing.{module}"), function)
    writer(rows := Rows(records, style.columns, progress), write)
    return rows.taken


def _columns(given: str | Sequence[str]) -> tuple[str, ...]:
    text = given if isinstance(given, str) else ",".join(given)
    names = re.findall(r"[^,\s]+", text.lower().replace("-", "_"))
    if unknown := [name for name in names if name not in COLUMNS]:
        raise InputError(f"unknown column {unknown[0]!r}; choose from {', '.join(COLUMNS)}")
    if "name" in names:
        from molgen.utilities.extras import need_extra

        need_extra("names", "The column name")
    return tuple(dict.fromkeys(names))
