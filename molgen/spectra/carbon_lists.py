"""Reading a list of 13C shifts without a header: one a line, or as a paper's text gives them."""

import re
import warnings

from molgen.spectra.nmr_data import Signal
from molgen.spectra.peak_cells import (
    BRACKETS,
    CarbonCell,
    letters_count_hydrogens,
    plain_text,
    read_carbon,
    read_hydrogens,
    with_decimal_points,
)
from molgen.utilities.errors import InputError

_MOST_CHARACTERS = 100_000
_START = re.compile(r"13C|δ ?C")
_PREAMBLE = re.compile(
    rf"(?:13C|\{{1H\}}|NMR|ppm|δ ?C?|delta|{BRACKETS}|[-\s:=/])*?(?=-?\d+(?![\dC]))"
)
# What may stand outside the brackets of a list. Anything else starts other data.
_OF_A_LIST = re.compile(
    rf"(?:{BRACKETS}|\d+(?!\d|[HFPNB]\b)|(?:and|ppm|br|x|J|Hz|[sdtqm]+|q?Cq?|CH[123]?)(?![A-Za-z])|[-\s.,;:=/×])*"
)
_NEXT_ENTRY = re.compile(rf"{BRACKETS}|J ?= ?[\d.]+|([,;\s]+(?:and )?)(?=-?\d)(?!\d+ ?[Cx×])")
_ADVICE = "give a table with a header that has the column 13C, or a plain list of 13C shifts"


def read_carbon_list(text: str, name: str) -> list[Signal]:
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"{name} has no header; {_ADVICE}")
    lines = [
        own
        for line in text.split("\n")
        if (own := plain_text(line.partition("#")[0].replace('"', "")))
    ]
    # Commas are decimal ones if something else parts the shifts.
    parts = [
        part
        for line in lines
        for part in re.split(r";|, ", re.sub(BRACKETS, "", line))
        if re.search(r"\d", part)
    ]
    if not re.search(r"\d\.\d", text) and all(
        len(re.findall(r"\d,\d", part)) == 1 for part in parts
    ):
        lines = list(map(with_decimal_points, lines))
    try:
        cells = _in_columns(lines) or _in_a_sentence(lines, name)
    except ValueError as error:
        raise InputError(f"{name}: {str(error)[:200]}; {_ADVICE}") from None
    return [
        Signal(str(number), shift, hydrogens, count or 1, count is None)
        for number, (shift, hydrogens, count) in enumerate(cells, start=1)
    ]


def _in_columns(lines: list[str]) -> list[CarbonCell]:
    """Empty unless each line has a shift and its hydrogens."""
    pairs = [own for line in lines if (own := re.fullmatch(r"(-?[\d.]+)[,; ]+([0-3])", line))]
    if len(pairs) < max(len(lines), 2):
        return []
    return [read_carbon(pair[1])._replace(hydrogens=read_hydrogens(pair[2])) for pair in pairs]


def _in_a_sentence(lines: list[str], name: str) -> list[CarbonCell]:
    text = "; ".join(lines)
    if start := _START.search(text):
        preamble = _PREAMBLE.match(text := text[start.start() :].replace(":;", ":"))
    else:
        preamble = _PREAMBLE.match(text)
    if not preamble:
        return [read_carbon(text)] if text else []
    match = _OF_A_LIST.match(text, preamble.end())
    listed, rest = (match[0], text[match.end() :]) if match else ("", "")
    if rest and not re.search(r"[.;] $", listed):
        raise ValueError(f"cannot read {(listed[-12:] + rest)[:40]!r} as 13C shifts")
    if rest:
        warnings.warn(
            f"{name}: the list of 13C shifts is taken to end before {rest[:30]!r}", stacklevel=1
        )
    marked = _NEXT_ENTRY.sub(lambda found: "\n" if found[1] else found[0], listed.rstrip(".,; "))
    entries = marked.split("\n")
    has_decimals = {bool(re.match(r"-?\d+\.\d", entry)) for entry in entries}
    if len(has_decimals) > 1 and len(lines) > 2 and len(entries) >= 2 * len(lines):
        raise ValueError("it seems to have several columns")
    letters = letters_count_hydrogens(entries)
    return [read_carbon(entry, letters=letters) for entry in entries]
