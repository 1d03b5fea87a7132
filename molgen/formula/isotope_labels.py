"""Spellings of an isotope label that would be misread as counts, and so are refused."""

import re

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.utilities.errors import FormulaError

_BRACKETED_NUMBER = re.compile(
    r"(?P<before>[A-Z][a-z]?|(?<![A-Z])[a-z])\s*\[(?P<number>[0-9]+)\]"
    r"|\[(?P<within>(?!H[0-9])[A-Z][a-z]?)(?P<count>[0-9]+)\]"
)
_MASS_NUMBERS = {"H": range(2, 4), "C": range(11, 15), "N": range(13, 16), "O": range(15, 19)}
_DEUTERATED = re.compile(r"-d[0-9]+\s*\Z")


def refuse_labels_as_counts(text: str) -> None:
    """O[18] is a label to most programs, though C[12]H[26] is dodecane to some."""
    if suffix := _DEUTERATED.search(text):
        raise FormulaError(
            "write deuterium as D, in place of as many H: C6D6", text, suffix.start()
        )
    labels, has_counts = [], bool(re.search(r"\[[0-9]+-[0-9]+\]", text))
    for match in _BRACKETED_NUMBER.finditer(text):
        element = (match["before"] or match["within"]).capitalize()
        number, z = int(match["number"] or match["count"]), ATOMIC_NUMBER.get(element, 0)
        if number in _MASS_NUMBERS.get(element, range(2 * z, 3 * z)):
            labels.append((element, number, match.start()))
        else:
            has_counts = True
    for element, number, start in labels:
        if not (has_counts and element in ("C", "H")):
            mend = f"write [{number}{element}] for the isotope, or {element}{number} for a count"
            raise FormulaError(f"this {number} could be a mass number; {mend}", text, start)
