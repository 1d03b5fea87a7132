"""Reading structures: lines of SMILES with names, a table with a SMILES column, or SDF."""

import re
import warnings
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from molgen.reading.columns import read_column, tidied
from molgen.reading.layouts import Subject, cell_at
from molgen.reading.sd_records import field_of, is_sd_file, sd_records
from molgen.reading.sheets import read_content
from molgen.smiles.suffix import SUFFIX
from molgen.utilities.errors import InputError

# The best first. What PubChem calls canonical or connectivity SMILES has no stereo.
_HEADINGS = [
    re.compile(
        r"(\w+[\s._-]+)*(iso(meric)?|absolute)[\s._-]*smiles?|smiles[\s._(-]*iso\w*\)?", re.I
    ),
    re.compile(r"(cx)?smiles?", re.I),
    re.compile(
        r"(\w+[\s._-]+)*(can(onical)?|connectivity)[\s._-]*smiles?|smiles[\s._(-]*can\w*\)?", re.I
    ),
    re.compile(r".*smiles.*", re.I),
]
_ONE_WORD = re.compile(r"([!-{}~]{1,100000})" + f"(?: +{SUFFIX})?")
_NO_OTHERS: Mapping[str, str] = {}


class Entry(NamedTuple):
    line: int
    smiles: str | None
    """None for a record that cannot be read."""
    name: str
    others: Mapping[str, str] = {}
    """The table's other cells by their headings, if those were asked for."""
    fault: str = "cannot read this record"


class Values(NamedTuple):
    """Asks for a value in place of each name."""

    column: str | None
    """A column or an SD field. By default it is the other column of two, or else the name."""


def read_structures(
    name: str, column: str | None = None, values: Values | None = None, *, others: bool = False
) -> list[Entry]:
    content, field = read_content(name), values.column if values else None
    if isinstance(content, str) and is_sd_file(content):
        entries = list(_in_sd_file(name, content, field))
        if field and not any(entry.name for entry in entries):
            raise InputError(f"{name} has no field {field!r}")
    else:
        smiles = Subject(_HEADINGS, is_smiles, may_have_spaces=False)
        found = read_column(name, content, smiles, column, every_word=bool(field))
        index = found.index_of(field) if values else None
        headings = _distinct(found.other_columns()) if others else {}
        entries = [
            Entry(
                cell.line,
                " ".join(cell.text.split()),
                found.name_of(cell) if index is None else cell_at(cell.row, index),
                {text: tidied(cell_at(cell.row, i)) for i, text in headings.items()} or _NO_OTHERS,
            )
            for cell in found.cells
        ]
    if not entries:
        raise InputError(f"{name} has no structures")
    return entries


def is_smiles(text: str) -> bool:
    """Whether it is well formed. It may have the suffix of a CXSMILES."""
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        word = _ONE_WORD.fullmatch(text)
        return word is not None and Chem.MolFromSmiles(word[1], sanitize=False) is not None


def _in_sd_file(name: str, text: str, field: str | None) -> Iterator[Entry]:
    from molgen.reading.molfiles import read_record

    for line, record, title in sd_records(text):
        label = field_of(record, field) if field else title
        try:
            smiles, doubts = read_record(record)
        except InputError as error:
            yield Entry(line, None, label, fault=str(error))
            continue
        for doubt in doubts:
            within = f" (in {title[:100]!r})" * bool(title)
            warnings.warn(f"{name}, line {line}: {doubt}{within}", stacklevel=1)
        yield Entry(line, smiles, label)


def _distinct(headings: dict[int, str]) -> dict[int, str]:
    """A heading that has been used gets the number of its column."""
    found: dict[int, str] = {}
    for i, text in headings.items():
        found[i] = f"{text} {i + 1}" if text in found.values() else text
    return found
