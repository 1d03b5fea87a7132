"""A library's spec: the TOML file, its version, and checks on what it holds."""

import os
import tomllib
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from molgen.formats.columns import read_text
from molgen.model.errors import InputError

VERSION = 1
MAX_LENGTH = 1 << 20
MAX_CHOICES = 100_000
MAX_COMBINATIONS = 10_000_000

Source = str | os.PathLike[str] | Mapping[str, Any]


class Spec(NamedTuple):
    data: Mapping[str, Any]
    name: str
    folder: str
    """The paths in the spec start from here."""


def read_spec(source: Source) -> Spec:
    if isinstance(source, Mapping):
        spec = Spec({"version": VERSION, **source}, "the spec", "")
    else:
        name = os.fspath(source)
        if len(text := read_text(name)) > MAX_LENGTH:
            raise InputError(f"{name} is past the limit of 1 MiB; put long lists into files")
        try:
            spec = Spec(tomllib.loads(text), name, os.path.dirname(name))
        except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
            hint = "; put a SMILES with a backslash in single quotes" * ("\\" in text)
            raise InputError(f"cannot read {name} as TOML: {error}{hint}") from None
    if "version" not in spec.data:
        raise InputError(f"{spec.name} has no version; start it with the line: version = {VERSION}")
    if (version := spec.data["version"]) not in (VERSION, str(VERSION)):
        raise InputError(f"{spec.name} has version {version!r}, and this molgen reads {VERSION}")
    return spec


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
