"""Reading a mass spectrum that is two columns of a table: m/z and intensity."""

import re
from collections.abc import Sequence

from molgen.reading.rows import Row
from molgen.reading.sheets import Sheet
from molgen.spectra.mass_spectrum import MassSpectrum, spectrum_of
from molgen.utilities.errors import InputError

_NUMBER = re.compile(r"\d+(?:[.,]\d*)?(?:[eE][-+]?\d+)?")
_MASS_HEADING = re.compile(r"\W*(?:m/?z|m/e|mass)\b.*", re.I)
_INTENSITY_HEADING = re.compile(r".*(?:int|abund|height|counts).*|i|%", re.I)
_HEADER_WITHIN = 20


def read_mass_table(
    content: str | list[Sheet], name: str, *, is_expected: bool
) -> MassSpectrum | None:
    """None unless it has a heading such as m/z, or its bare numbers are a mass spectrum.

    Unless one `is_expected`, two bare columns could also be 13C shifts with their hydrogens.
    """
    sheets = [sheet.rows for sheet in content] if isinstance(content, list) else [_rows_of(content)]
    for rows in filter(None, sheets):
        for at, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
            masses = [i for i, cell in enumerate(cells) if _MASS_HEADING.fullmatch(cell)]
            if masses and len(cells) > 1 and _is_header(rows[at + 1 : at + 3]):
                return _under_header(rows[at:], masses[0], name)
    rows = sheets[0] if sheets else []
    if not rows or not all(
        len(cells) == 2 and all(map(_NUMBER.fullmatch, cells)) for _, cells in rows[:_HEADER_WITHIN]
    ):
        return None
    if not is_expected and all(cells[-1] in ("0", "1", "2", "3") for _, cells in rows):
        return None
    if (
        not is_expected
        and isinstance(content, str)
        and all(re.fullmatch(r"\d+,\d\d?", line) for line in content.split())
        and [c[0] for _, c in rows] != sorted((c[0] for _, c in rows), key=float)
    ):
        return None  # one column with decimal commas
    spectrum = _spectrum(rows, 0, 1, name)
    # Below m/z 250, hardly any ion lies midway between two whole masses.
    if not is_expected and 5 * sum(
        mz < 250 and 0.3 < mz % 1 < 0.75 for mz, _ in spectrum.peaks
    ) > len(rows):
        raise InputError(
            f"{name} has two columns of numbers; add a header that calls the first `13C` or `m/z`"
        )
    return spectrum


def _is_header(below: Sequence[Row]) -> bool:
    return not below or any(_NUMBER.fullmatch(cell) for _, cells in below for cell in cells[:2])


def _under_header(rows: Sequence[Row], mass: int, name: str) -> MassSpectrum:
    (line, headings), *below = rows
    others = [
        i for i, cell in enumerate(headings) if i != mass and _INTENSITY_HEADING.fullmatch(cell)
    ]
    others += (i for i, cell in enumerate(headings) if i > mass and cell)
    if below and not any(map(_NUMBER.match, below[0][1])):
        del below[0]  # the units
    if not others or not below:
        raise InputError(
            f"{name}, line {line}: a mass spectrum needs a column of intensities, and a row for "
            "each peak"
        )
    return _spectrum(below, mass, others[0], name)


def _rows_of(text: str) -> list[Row]:
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), start=1)]
    lines = [
        (n, line)
        for n, line in lines
        if line.strip(",;") and not (line.startswith("#") and "m/z" not in line)
    ]
    last = lines[-1][1] if lines else ""
    delimiter = next(
        (d for d in ("\t", ";") if d in last),
        r"\s*,\s*" if re.search(r", |^[^ ]*$", last) else r"\s+",
    )
    return [
        (n, [cell.strip('" ') for cell in re.split(delimiter, line.lstrip("# ").rstrip(",;"))])
        for n, line in lines
    ]


def _spectrum(rows: Sequence[Row], mass: int, intensity: int, name: str) -> MassSpectrum:
    peaks = []
    for line, cells in rows:
        words = [cells[i] if i < len(cells) else "" for i in (mass, intensity)]
        if not all(map(_NUMBER.fullmatch, words)):
            raise InputError(
                f"{name}, line {line}: cannot read {' '.join(cells)[:60]!r} as m/z and intensity"
            )
        peaks.append((float(words[0].replace(",", ".")), float(words[1].replace(",", "."))))
    return spectrum_of(name, rows[0][0], peaks, {})
