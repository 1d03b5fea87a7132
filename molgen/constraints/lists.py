"""Goodlists and badlists: lines of SMARTS or SMILES, or MOL and SDF drawings."""

import os
import re
from collections.abc import Iterator

from rdkit import Chem, rdBase

from molgen.constraints.pattern import Pattern, read_pattern
from molgen.formats.columns import read_text
from molgen.model.errors import InputError

MAX_PATTERNS = 2000

_HEADINGS = ("smarts", "smiles", "pattern")


def read_list(path: str | os.PathLike[str]) -> list[Pattern]:
    name = os.fspath(path)
    text = read_text(name)
    is_drawing = re.search(r"^M  END|V[23]000\s*$", text, re.MULTILINE)
    entries = list(_drawings(text) if is_drawing else _lines(text))
    if not 1 <= len(entries) <= MAX_PATTERNS:
        raise InputError(f"{name} has {len(entries):,} patterns, and needs 1 to {MAX_PATTERNS:,}")
    patterns = []
    for line, entry, title in entries:
        try:
            patterns.append(read_pattern(_drawn(entry) if is_drawing else entry, title or None))
        except InputError as error:
            raise InputError(f"{name}, line {line}: {error}") from None
    return patterns


def _lines(text: str) -> Iterator[tuple[int, str, str]]:
    """No SMARTS starts with #, so that begins a comment."""
    for number, line in enumerate(text.split("\n"), start=1):
        pattern, title = [*line.split(maxsplit=1), "", ""][:2]
        if pattern and not pattern.startswith("#") and pattern.lower() not in _HEADINGS:
            yield number, pattern, title.strip("# \t")


def _drawings(text: str) -> Iterator[tuple[int, str, str]]:
    line = 1
    for record in re.split(r"^\$\$\$\$[^\n]*\n?", text, flags=re.MULTILINE):
        if record.strip():
            yield line, record, record.partition("\n")[0].strip()
        line += record.count("\n") + 1


def _drawn(record: str) -> Chem.Mol:
    """A hydrogen that is drawn is required, and any other position is free."""
    with rdBase.BlockLogs():
        if (mol := Chem.MolFromMolBlock(record, removeHs=False)) is None:
            raise InputError("cannot read the drawing that starts here; check its valences")
        return Chem.MergeQueryHs(mol)
