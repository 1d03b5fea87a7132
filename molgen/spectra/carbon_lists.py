"""Reading a list of 13C shifts without a header: one a line, or as a paper's text gives them."""

import re

from molgen.spectra.nmr_data import Signal
from molgen.spectra.peak_cells import plain_text, read_carbon, read_hydrogens, with_decimal_points
from molgen.utilities.errors import InputError

_MOST_CHARACTERS = 100_000
_PREAMBLE = re.compile(
    r"^\s*(?:13C\S*(?: ?NMR)?)?\s*(?:\([^()]*\))?[\s:]*(?:(?:δ|delta) ?C?\s*(?:\(ppm\)|/ "
    r"?ppm)?)?[\s:=]*"
)
# It starts with a number that is neither within brackets nor a count such as 2C.
_NEXT_ENTRY = re.compile(r"[,;\s]+(?:and )?(?=-?\d)(?!\d+ ?[Cx×])(?![^()]*\))")
_ADVICE = "give a table with a header that has the column 13C, or a plain list of 13C shifts"


def read_carbon_list(text: str, name: str) -> list[Signal]:
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"{name} has no header; {_ADVICE}")
    lines = [
        own
        for line in text.split("\n")
        if (own := plain_text(line.partition("#")[0].replace('"', "")))
    ]
    if not any("." in line for line in lines) and all(
        len(re.findall(r"\d,\d", line)) == 1 for line in lines
    ):
        lines = list(map(with_decimal_points, lines))
    pairs = [re.fullmatch(r"(-?[\d.]+)[,; ]+([0-3]|[sdtq]|CH?[23]?)", line) for line in lines]
    try:
        if len(lines) > 1 and all(pairs):
            cells = [read_carbon(p[1])._replace(hydrogens=read_hydrogens(p[2])) for p in pairs if p]
        else:
            listed = _PREAMBLE.sub("", "; ".join(lines)).removesuffix(".")
            entries = _NEXT_ENTRY.split(listed) if listed else []
            if (
                len({bool(re.match(r"-?\d+\.\d", entry)) for entry in entries}) > 1
                and all(" " in line or "," in line for line in lines)
                and len(lines) > 2
            ):
                raise ValueError("it seems to have several columns")
            cells = list(map(read_carbon, entries))
    except ValueError as error:
        raise InputError(f"{name}: {str(error)[:200]}; {_ADVICE}") from None
    return [
        Signal(str(number), shift, hydrogens, count or 1, count is None)
        for number, (shift, hydrogens, count) in enumerate(cells, start=1)
    ]
