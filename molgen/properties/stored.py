"""Models on disk. A model is JSON with a format and a version, so opening one runs no code."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from molgen import __version__
from molgen.reading.text_files import read_text
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, opened

VERSIONS = {"molgen-qspr": 1, "molgen-trend": 1}

_Model = TypeVar("_Model")


def save_model(output: Destination, format: str, body: Mapping[str, Any]) -> None:
    """One key a line, so that what a person wants to read is not lost among the arrays."""
    document = {"format": format, "version": VERSIONS[format], "release": __version__, **body}
    lines = (f' "{key}": {json.dumps(value, allow_nan=False)}' for key, value in document.items())
    with opened(output) as write:
        write(("{\n" + ",\n".join(lines) + "\n}\n").encode())


def load_model(
    path: str | os.PathLike[str], readers: Mapping[str, Callable[[dict[str, Any]], _Model]]
) -> _Model:
    """`readers` has a function for each format that will do. It may trip over any damage."""
    text = read_text(name := os.fspath(path), long_lines=True)
    try:
        document = json.loads(text)
        format, version = document["format"], document["version"]
        if format not in readers:
            raise InputError(f"it is a {format} file, not a {' or '.join(readers)} one")
        if str(version) != str(VERSIONS[format]):
            raise InputError(f"it has version {version!r} of its format, and needs a later molgen")
        return readers[format](document)
    except InputError as error:
        raise InputError(f"cannot use {name}: {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(f"{name} is damaged, or is no model that molgen has fitted") from None
