"""Reading assigned 13C spectra: an SD file of nmrshiftdb2, or a table with `smiles` and `c13`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.reading.layouts import cell_at
from molgen.reading.rows import DELIMITERS, delimited_rows
from molgen.reading.sd_records import is_sd_file, sd_records
from molgen.utilities.errors import InputError

_SPECTRUM_FIELD = re.compile(r"^>.*<Spectrum 13C[^>]*>.*\n((?:.+\n?)+)", re.M)
_NUMBER = r"[-−]?\d{1,3}(?:[.,]\d+)?"
_SD_PEAK = re.compile(rf"(?P<shift>{_NUMBER});[^;]*;(?P<atom>\d{{1,6}})")
_TABLE_PEAK = re.compile(rf"(?P<atom>\d{{1,6}}):(?P<shift>{_NUMBER})")
_SHIFT_HEADING = re.compile(r"c13|13c", re.I)


class AssignedSpectrum(NamedTuple):
    line: int
    mol: Chem.Mol | None
    """None for a record that cannot be read."""
    shifts: list[tuple[int, float]]
    """Each with the index of its atom."""


def assigned_spectra(text: str, name: str) -> Iterator[AssignedSpectrum]:
    """Records without a 13C spectrum are passed over."""
    return _in_sd_file(text) if is_sd_file(text) else _in_table(text, name)


def _in_sd_file(text: str) -> Iterator[AssignedSpectrum]:
    for line, record, _ in sd_records(text):
        # A long value is wrapped wherever the line is full.
        if fields := [field.replace("\n", "") for field in _SPECTRUM_FIELD.findall(record)]:
            with rdBase.BlockLogs():
                mol = Chem.MolFromMolBlock(record, removeHs=False)
            words = [word.strip() for field in fields for word in field.split("|")]
            yield _spectrum(line, mol, [_SD_PEAK.fullmatch(word) for word in words if word])


def _in_table(text: str, name: str) -> Iterator[AssignedSpectrum]:
    lines = text.split("\n")
    as_written = Chem.SmilesParserParams()
    as_written.removeHs = False
    for delimiter in DELIMITERS:
        for header, cells in delimited_rows(lines[:20], delimiter):
            smiles = [i for i, cell in enumerate(cells) if cell.lower() == "smiles"]
            shifts = [i for i, cell in enumerate(cells) if _SHIFT_HEADING.fullmatch(cell)]
            if not (smiles and shifts):
                continue
            for line, row in delimited_rows(lines, delimiter):
                if line > header and (words := cell_at(row, shifts[0]).split()):
                    with rdBase.BlockLogs():
                        mol = Chem.MolFromSmiles(cell_at(row, smiles[0]), as_written)
                    yield _spectrum(line, mol, list(map(_TABLE_PEAK.fullmatch, words)))
            return
    raise InputError(
        f"{name} has no assigned spectra; give an SD file of nmrshiftdb2, or a table with the "
        "columns smiles and c13, the second with pairs such as 0:18.4 1:58.3"
    )


def _spectrum(
    line: int, mol: Chem.Mol | None, peaks: list[re.Match[str] | None]
) -> AssignedSpectrum:
    shifts = [
        (int(peak["atom"]), float(peak["shift"].replace(",", ".").replace("−", "-")))
        for peak in peaks
        if peak
    ]
    return AssignedSpectrum(line, mol if len(shifts) == len(peaks) else None, shifts)
