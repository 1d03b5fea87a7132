"""Structures with a measured value each, from a file or from Python."""

from __future__ import annotations

import math
import os
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from molgen.reading.batch import Batch, Structure
from molgen.reading.structures import Values
from molgen.utilities.errors import InputError

Data: TypeAlias = str | os.PathLike[str] | Mapping[Any, float] | Iterable[tuple[Structure, float]]

_MISSING = {"", "-", "–", "na", "n/a", "nan", "#n/a", "null", "none", "nd"}
_CLASSES = {"active": 1, "inactive": 0, "true": 1, "false": 0, "yes": 1, "no": 0}
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LIKE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class Measurements(NamedTuple):
    batch: Batch
    values: list[float]
    """One for each entry of the batch."""


def read_measurements(data: Data, property: str | None, column: str | None) -> Measurements:
    """Structures without a value are left out, with a warning."""
    if isinstance(data, str | os.PathLike):
        batch = Batch(Path(data), column, values=Values(property))
        cells = [entry.name for entry in batch.entries]
    else:
        pairs = list(data.items() if isinstance(data, Mapping) else data)
        batch = Batch([structure for structure, _ in pairs])
        cells = [str(value) for _, value in pairs]
    cells = [cell.strip().lstrip("'").replace("−", "-").lower() for cell in cells]
    commas = [cell for cell in cells if "," in cell]
    is_decimal = not any("." in cell for cell in cells) and not all(
        map(_LIKE_THOUSANDS.fullmatch, commas)
    )
    kept = []
    for entry, cell in zip(batch.entries, cells, strict=True):
        if cell in _MISSING:
            continue
        if cell in _CLASSES:
            kept.append((entry._replace(name=""), float(_CLASSES[cell])))
        elif not _NUMBER.fullmatch(cell) or not abs(value := float(cell.replace(",", "."))) < 1e100:
            mend = "; name the column of values with --property" * (property is None)
            batch.failures.add(entry.line, InputError(f"{cell[:50]!r} is not a number{mend}"))
        elif "," in cell and not is_decimal:
            batch.failures.add(
                entry.line, InputError(f"the comma in {cell} is ambiguous; use a point")
            )
        else:
            kept.append((entry._replace(name=""), value))
    if not kept:
        raise InputError("no structure has a value; name the column of values with --property")
    if absent := len(cells) - len(kept):
        warnings.warn(
            f"{absent} of {len(cells)} structures have no value, and are left out", stacklevel=3
        )
    batch.entries, values = [entry for entry, _ in kept], [value for _, value in kept]
    if math.isclose(min(values), max(values), rel_tol=1e-12):
        raise InputError("all the values are equal, so there is nothing to fit")
    return Measurements(batch, values)
