"""A versioned TOML file that a user has written, and checks on what it holds."""

import os
import tomllib
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from molgen.reading.text_files import read_text
from molgen.utilities.errors import InputError

MAX_MEBIBYTES = 1

Source = str | os.PathLike[str] | Mapping[str, Any]
"""A path, or a dict that holds what the file would. The dict needs no version."""


class Settings(NamedTuple):
    data: Mapping[str, Any]
    name: str
    folder: str
    """The paths in it start from here."""


def read_settings(source: Source, version: int) -> Settings:
    if isinstance(source, Mapping):
        found = Settings({"version": version, **source}, "the dict", "")
    else:
        name = os.fspath(source)
        text = read_text(name, MAX_MEBIBYTES)
        try:
            found = Settings(tomllib.loads(text), name, os.path.dirname(name))
        except (RecursionError, ValueError) as error:
            hint = "; put a SMILES with a backslash in single quotes" * ("\\" in text)
            raise InputError(f"cannot read {name} as TOML: {error}{hint}") from None
    if "version" not in found.data:
        raise InputError(
            f"{found.name} has no version; start it with the line: version = {version}"
        )
    if (given := found.data["version"]) not in (version, str(version)):
        raise InputError(f"{found.name} has version {given!r}, and this molgen reads {version}")
    return found


def table(value: object, what: str, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    """Raises unless the value is a table, with no other keys than these."""
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must be a table")
    if keys is not None and (unknown := [key for key in value if key not in keys]):
        raise InputError(f"{what} has an unknown key {unknown[0]!r}; it takes {', '.join(keys)}")
    return value


def texts(value: object, what: str) -> list[str]:
    """One string, or a list of them."""
    found: list[Any] = list(value) if isinstance(value, list | tuple) else [value]
    if not found or not all(isinstance(item, str) for item in found):
        raise InputError(f"{what} must be a string in quotes, or a list of them")
    return found
