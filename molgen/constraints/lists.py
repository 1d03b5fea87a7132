"""Goodlists and badlists: lines of SMARTS or SMILES, or MOL and SDF drawings."""

import os
from collections.abc import Iterator
from functools import cached_property
from io import StringIO
from itertools import islice

from rdkit import Chem, rdBase

from molgen.constraints.pattern import Pattern, read_pattern
from molgen.reading.sd_records import is_sd_file, sd_records
from molgen.reading.text_files import read_text
from molgen.utilities.errors import InputError

MAX_PATTERNS = 2000
MAX_MEBIBYTES = 16

_HEADINGS = ("smarts", "smiles", "pattern")


class PatternFile(str):
    """A file's name, which keeps what it has read. A pipe can be read only once."""

    @classmethod
    def of(cls, path: str | os.PathLike[str]) -> "PatternFile":
        return path if isinstance(path, cls) else cls(os.fspath(path))

    @cached_property
    def patterns(self) -> list[Pattern]:
        return _read(str(self))


def read_list(path: str | os.PathLike[str]) -> list[Pattern]:
    return PatternFile.of(path).patterns


def _read(name: str) -> list[Pattern]:
    text = read_text(name, MAX_MEBIBYTES)
    drawn = is_sd_file(text)
    entries = list(islice(sd_records(text) if drawn else _lines(text), MAX_PATTERNS + 1))
    if not entries:
        raise InputError(f"{name} has no patterns")
    if len(entries) > MAX_PATTERNS:
        raise InputError(f"{name} has more patterns than the limit of {MAX_PATTERNS:,}")
    patterns = []
    for line, entry, title in entries:
        try:
            patterns.append(read_pattern(drawn_query(entry) if drawn else entry, title or None))
        except InputError as error:
            raise InputError(f"{name}, line {line}: {error}") from None
    return patterns


def _lines(text: str) -> Iterator[tuple[int, str, str]]:
    """No SMARTS starts with #, so that begins a comment."""
    for number, line in enumerate(StringIO(text), start=1):
        pattern, title = [*line.split(maxsplit=1), "", ""][:2]
        if pattern and not pattern.startswith("#") and pattern.lower() not in _HEADINGS:
            yield number, pattern, title.strip("# \t\n")


def drawn_query(record: str) -> Chem.Mol:
    """A hydrogen that is drawn is required, and any other position is free."""
    with rdBase.BlockLogs():
        if (mol := Chem.MolFromMolBlock(record, removeHs=False)) is None:
            raise InputError("cannot read the drawing; check its valences")
        return Chem.MergeQueryHs(mol)
