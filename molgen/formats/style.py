"""How a list of structures is to be written: the format, and what goes with each structure."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypedDict

from molgen.formats.destination import Destination, extension_of
from molgen.model.errors import InputError
from molgen.model.extras import need_extra

COLUMNS = {"formula": str, "canonical_smiles": str, "inchikey": str, "symmetry": int}
PICTURES = ("svg", "png", "html")

# The first of each is the one that molgen gives to a file.
EXTENSIONS = {
    "smiles": ("smi", "smiles", "txt", ""),
    "sdf": ("sdf", "sd"),
    "csv": ("csv",),
    "tsv": ("tsv",),
    "jsonl": ("jsonl", "ndjson"),
    "parquet": ("parquet",),
    "svg": ("svg",),
    "png": ("png",),
    "html": ("html", "htm"),
}
_FORMATS = {extension: name for name, some in EXTENSIONS.items() for extension in some}


class StyleOptions(TypedDict, total=False):
    format: str | None
    columns: str | Sequence[str]
    coordinates: bool


class Style(NamedTuple):
    format: str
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
    if not (chosen := _FORMATS.get(extension or default if format is None else format.lower())):
        cause = (
            f"no format has the extension .{extension}; name one with --format:"
            if format is None
            else f"unknown format {format!r}; choose"
        )
        hint = "; for 3D models, see molgen embed" * (
            (format or extension) in ("xyz", "mop", "pdb")
        )
        raise InputError(f"{cause} {', '.join(EXTENSIONS)}{hint}")
    if coordinates and chosen != "sdf":
        raise InputError("--coordinates goes with SDF")
    if chosen == "parquet":
        need_extra("parquet", "Parquet")
    return Style(chosen, _columns(columns), bool(coordinates))


def _columns(given: str | Sequence[str]) -> tuple[str, ...]:
    text = given if isinstance(given, str) else ",".join(given)
    names = re.findall(r"[^,\s]+", text.lower().replace("-", "_"))
    if unknown := [name for name in names if name not in COLUMNS]:
        raise InputError(f"unknown column {unknown[0]!r}; choose from {', '.join(COLUMNS)}")
    return tuple(dict.fromkeys(names))
