"""What a group or a set of reactants may be: a list, a file, a generated class or a repeat."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import islice, permutations
from typing import Any

from molgen.constraints.options import Constraints, each
from molgen.listing.isomers import isomers
from molgen.reading.batch import Batch
from molgen.reading.settings import table, texts
from molgen.utilities.errors import InputError
from molgen.utilities.ranges import read_range

MAX_CHOICES = 100_000
MAX_COMBINATIONS = 10_000_000
MAX_REPEATS = 100

# None of these is a SMILES, so none can be misread.
ABBREVIATIONS = {
    **{"H": "[H]", "D": "[2H]", "Me": "C", "CH3": "C", "Et": "CC", "Pr": "CCC", "iPr": "C(C)C"},
    **{"Bu": "CCCC", "tBu": "C(C)(C)C", "Ph": "c1ccccc1", "Bn": "Cc1ccccc1", "Ac": "C(C)=O"},
    **{"OH": "O", "OMe": "OC", "OEt": "OCC", "OAc": "OC(C)=O", "SH": "S", "SMe": "SC"},
    **{"NH2": "N", "NMe2": "N(C)C", "NO2": "[N+](=O)[O-]", "CF3": "C(F)(F)F", "CHO": "C=O"},
    **{"COOH": "C(=O)O", "CO2H": "C(=O)O", "CH2OH": "CO", "CH2Cl": "CCl", "NH": "N", "CH2": "C"},
}
_LINKS = {"CH2": "C", "CF2": "C(F)(F)", "NH": "N"}
_REPEAT = re.compile(r"\((.+)\)\s*([0-9][-–0-9 ]*)")
# It stands for the free bond while a class is generated.
_HANDLE = "At"
_CONSTRAINTS = [key for key in Constraints.__annotations__ if key not in ("mass", "ppm")]
_KINDS = {
    "list": [],
    "file": ["column"],
    "alkyl": ["stereo", *_CONSTRAINTS],
    "formula": ["stereo", *_CONSTRAINTS],
    "repeat": ["times"],
}


def read_choices(value: object, bonds: int, folder: str) -> list[str]:
    """SMILES for a group with so many bonds, or with none for whole molecules."""
    found = list(islice(_choices(value, bonds, folder), MAX_CHOICES + 1))
    if len(found) > MAX_CHOICES:
        raise InputError(f"it has more choices than the limit of {MAX_CHOICES:,}")
    if not found:
        raise InputError("it has no choices")
    return list(dict.fromkeys(found))


def _choices(value: object, bonds: int, folder: str) -> Iterator[str]:
    if isinstance(value, str):
        if repeat := _REPEAT.fullmatch(value := value.strip()):
            yield from _repeats(repeat[1], repeat[2], bonds)
        else:
            yield ABBREVIATIONS.get(value, value) if bonds else value
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _choices(item, bonds, folder)
    elif not isinstance(value, Mapping):
        raise InputError(f"a choice is a SMILES in quotes, a list or a table, not {value!r}")
    elif len(kinds := [key for key in value if key in _KINDS]) != 1:
        raise InputError(f"a table of choices needs just one of {', '.join(_KINDS)}")
    else:
        kind = kinds[0]
        rest = dict(table(value, f"a table with {kind}", [kind, *_KINDS[kind]]))
        given = rest.pop(kind)
        if kind == "list":
            yield from _choices(given, bonds, folder)
        elif kind == "file":
            for name in texts(given, "file"):
                yield from _in_file(os.path.join(folder, name), rest.get("column"), bonds)
        elif kind == "repeat" and "times" in rest:
            for unit in texts(given, "repeat"):
                yield from _repeats(unit, rest["times"], bonds)
        elif kind == "repeat":
            if not all(_REPEAT.fullmatch(text) for text in texts(given, "repeat")):
                raise InputError('a repeat needs its times, as in times = "1-3"')
            yield from _choices(given, bonds, folder)
        else:
            formulas = _alkyls(given, bonds) if kind == "alkyl" else texts(given, "formula")
            for formula in formulas:
                yield from _generated(formula, _with_paths(rest, folder), bonds)


def _in_file(path: str, column: object, bonds: int) -> Iterator[str]:
    from pathlib import Path

    batch = Batch(Path(path), None if column is None else str(column))
    for _, smiles in batch.map(str):
        yield ABBREVIATIONS.get(smiles, smiles) if bonds else smiles


def _repeats(unit: str, times: Any, bonds: int) -> Iterator[str]:
    low, high = read_range(times, "the times of a repeat")
    if high is None or high > MAX_REPEATS:
        raise InputError(f"a repeat needs a greatest number of times, of at most {MAX_REPEATS}")
    if bonds != 2:
        raise InputError("a repeat stands between two atoms, as the L of C[L]O does")
    if re.fullmatch("(CH2|CF2|NH|O|S)+", unit):
        unit = re.sub("CH2|CF2|NH", lambda link: _LINKS[link[0]], unit)
    if "*" in (unit := unit.removeprefix("*").removesuffix("*")):
        raise InputError("the unit of a repeat binds through its first and last atom, and has no *")
    return (unit * n for n in range(low, high + 1))


def _alkyls(carbons: Any, bonds: int) -> list[str]:
    low, high = read_range(carbons, "the carbons of an alkyl")
    if high is None or low < 1 or high > 60:
        raise InputError('an alkyl needs 1 to 60 carbons, as in alkyl = "1-6"')
    return [f"C{n}H{2 * n + 2 - bonds}" for n in range(low, high + 1)]


def _with_paths(options: dict[str, Any], folder: str) -> dict[str, Any]:
    lists = (key for key in ("goodlist", "badlist") if key in options)
    return options | {k: [os.path.join(folder, str(n)) for n in each(options[k])] for k in lists}


def _generated(formula: str, options: dict[str, Any], bonds: int) -> Iterator[str]:
    if bonds and _HANDLE in formula:
        raise InputError(f"give the formula of the group alone, without {_HANDLE}")
    try:
        with warnings.catch_warnings(action="ignore"):
            found = isomers(f"{_HANDLE}{bonds}{formula}" if bonds else formula, jobs=1, **options)
    except TypeError as error:
        raise InputError(str(error)) from None
    for smiles in found.smiles():
        first, *rest = smiles.split(f"[{_HANDLE}]") if bonds else [smiles]
        for numbers in permutations(range(1, bonds + 1)):
            yield first + "".join(f"[*:{n}]{text}" for n, text in zip(numbers, rest, strict=True))
