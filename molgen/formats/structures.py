"""Reading structures: lines of SMILES with names, a table with a SMILES column, or SDF."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from molgen.formats.columns import column_of
from molgen.formats.text_files import read_text
from molgen.model.errors import InputError

MAX_RECORD = 1 << 20
NOTE_OF_LOSS = "in the SMILES field"

_HEADING = re.compile(r"#?\s*((canonical|isomeric)[\s._-]*)?smiles?", re.IGNORECASE)
# No SMILES has these, so a first line that does before any space or extension is a table's.
_DELIMITED = re.compile(r'\A(?:\s*#.*\n)*\s*[^\s|]*[,;"]')
_LINE = re.compile(r"\s*(\S+(?: \|[^|]*\|)?)\s*(.*)")


class Entry(NamedTuple):
    line: int
    smiles: str | None
    """None for a drawing that cannot be read."""
    name: str


def read_structures(name: str, column: str | None = None, field: str | None = None) -> list[Entry]:
    """With `field`, each entry has what is in that column or SD field in place of its name."""
    text = read_text(name)
    if is_drawing(text):
        entries = [
            Entry(line, _smiles_of_record(record), _field_of(record, field) if field else title)
            for line, record, title in drawings(text)
        ]
        if field and not any(entry.name for entry in entries):
            raise InputError(f"{name} has no field {field!r}")
    elif field and _is_spaced(text):
        entries = _in_table(name, re.sub(r"[ \t]+", "\t", text), column, field)
    elif column or field or _is_table(text[:10_000]):
        entries = _in_table(name, text, column, field)
    else:
        entries = [
            Entry(number, match[1], " ".join(match[2].split()))
            for number, line in enumerate(text.split("\n"), start=1)
            if (match := _LINE.match(line))
            and match[1][0] != "#"
            and not _HEADING.fullmatch(match[1])
        ]
    if not entries:
        raise InputError(f"{name} has no structures")
    return entries


def _in_table(name: str, text: str, column: str | None, field: str | None) -> list[Entry]:
    entries = [Entry(*cell) for cell in column_of(name, text, column, _HEADING, is_smiles)]
    if not field:
        return entries
    cells = {line: cell for line, cell, _ in column_of(name, text, field, _HEADING, bool)}
    return [entry._replace(name=cells.get(entry.line, "")) for entry in entries]


def _is_spaced(text: str) -> bool:
    """Whether nothing but spaces could part its columns."""
    return not re.search(r"[\t;,]", text[:10_000])


def _field_of(record: str, field: str) -> str:
    found = re.search(rf"^>.*<{re.escape(field.strip())}>.*\n(.*)", record, re.I | re.M)
    return found[1] if found else ""


def _smiles_of_record(record: str) -> str | None:
    """That of the drawing; or of the field, if molgen noted that only this has all the marks."""
    drawn = smiles_of_drawing(record)
    if drawn and NOTE_OF_LOSS in record and NOTE_OF_LOSS in _field_of(record, "note"):
        from molgen.formats.canonical import canonical_smiles

        with suppress(InputError):
            written = _field_of(record, "SMILES").strip()
            if len({canonical_smiles(smiles, stereo=False) for smiles in (drawn, written)}) == 1:
                return written
    return drawn


def _is_table(start: str) -> bool:
    cells = re.findall(r'[^\t;,\n"]+', start)
    has_heading = any(_HEADING.fullmatch(cell.strip()) for cell in cells)
    # A lone heading may stand above lines with names after spaces.
    is_list = re.match(r"\s*#?\s*\w+ *\n[^\s,;]+ ", start)
    return (has_heading and not is_list) or bool(_DELIMITED.match(start))


def is_smiles(text: str) -> bool:
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        return (
            len(text.split()) == 1
            and len(text) < 100_000
            and Chem.MolFromSmiles(text, sanitize=False) is not None
        )


def is_drawing(text: str) -> bool:
    return "\nM  END" in text or bool(re.search(r"V[23]000\s*$", text, re.MULTILINE))


def drawings(text: str) -> Iterator[tuple[int, str, str]]:
    """The first line's number, the text and the title of each record of a MOL or SD file."""
    line = 1
    for record in re.split(r"\$(?<![^\n]\$)\$\$\$[^\n]*\n?", text):
        if len(record) > MAX_RECORD:
            raise InputError(f"the record at line {line} is larger than the limit of 1 MiB")
        if record.strip():
            yield line, record, " ".join(record.partition("\n")[0].split())
        line += record.count("\n") + 1


def smiles_of_drawing(record: str) -> str | None:
    from rdkit import Chem, rdBase

    # Unsanitised, a drawing keeps its Kekulé form and any unusual valences.
    with rdBase.BlockLogs():
        if (mol := Chem.MolFromMolBlock(record, sanitize=False)) is None:
            return None
        mol.UpdatePropertyCache(strict=False)
        Chem.FastFindRings(mol)
        Chem.SetBondStereoFromDirections(mol)
        Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
        return str(Chem.MolToSmiles(Chem.RemoveHs(mol, sanitize=False)))
