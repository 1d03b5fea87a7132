"""The built-in predictor of 13C shifts, which is the table in increments.toml."""

import tomllib
from functools import cache
from pathlib import Path

from molgen import _kernel

TABLE_FILE = Path(__file__).with_name("increments.toml")
SPHERES = _kernel.CarbonShiftModel.SPHERES

_BLANK_ROW = {
    **dict.fromkeys(("base", "spread", "carbonyl", "derivative"), 0),
    **{"alkane": [0] * 3, "alkene": [0] * 2, "alkyne": [0] * 2},
    **{"arene": [0] * 4, "in_arene": [0] * 4},
}


@cache
def increments() -> _kernel.Increments:
    table = tomllib.loads(TABLE_FILE.read_text("utf-8"))
    groups = table.pop("groups")
    rows = [_kernel.IncrementRow(**_BLANK_ROW | groups[g]) for g in _kernel.Increments.groups()]
    return _kernel.Increments(rows, **table)


@cache
def built_in_model() -> _kernel.CarbonShiftModel:
    return _kernel.CarbonShiftModel(increments(), None, [1] * (SPHERES + 1))
