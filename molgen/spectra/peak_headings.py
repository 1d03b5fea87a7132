"""Which column of a peak table is which."""

import re
from collections.abc import Sequence
from enum import Enum

from molgen.spectra.peak_cells import plain_text


class Column(Enum):
    LABEL = "label"
    CARBON = "13C"
    HYDROGENS = "hydrogens"
    DEPT_90 = "DEPT-90"
    COUNT = "count"
    PROTONS = "1H"
    COSY = "COSY"
    HMBC = "HMBC"
    HMBC_FROM_CARBON = "HMBC (C→H)"
    MULTIPLICITY = "multiplicity"
    """Of the carbon or of its protons; the cells must tell."""
    REMARK = "remark"
    """It says nothing that is used, and its loss needs no warning."""


_SHIFT = "(?:δ|d|delta|shifts?|chemicalshifts?|chemshift|ppm|nmr|exp|obs)*"
_TYPE = "(?:type|mult|multiplicity|dept|apt)*"
# A heading is matched in lower case, without spaces, punctuation or what stands in brackets.
_HEADINGS = {
    Column.DEPT_90: "dept90",
    Column.COSY: r"(?:1?h1?h|dqf|g)*cosy\w*",
    Column.HMBC: r"(?:1?h(?:13)?c|g)*hmbc\w*",
    Column.LABEL: (
        r"(?:c|h|ch|atom|carbon|peak|signal)?(?:label|no|nr|num|number|pos|position|id|index|#)|"
        r"atom|peak|signal|name"
    ),
    Column.CARBON: rf"{_SHIFT}(?:13c|c13|c|carbon){_SHIFT}{_TYPE}",
    Column.PROTONS: (
        rf"{_SHIFT}(?:1h|h1|h|protons?){_SHIFT}(?:mult|multiplicity|int|j|in|hz)*|hsqc\w*|"
        r"hmqc\w*"
    ),
    Column.HYDROGENS: (
        r"(?:n|no|num|number|numberof|attached)?hydrogens?|(?:n|no|num|numberof|#|attached)(?:hs?|"
        r"protons)|hcount|hs|chn|chx|(?:c|carbon|atom)?type|dept\d*|apt"
    ),
    Column.MULTIPLICITY: r"(?:c|13c)?mult\w*",
    Column.COUNT: r"count|n|nc|carbons|(?:no|num|numberof|#)(?:c|carbons)|equiv\w*|eq",
    Column.REMARK: (
        r"j(?:in)?(?:hz)?|(?:1?h|proton)mult\w*|notes?|comments?|remarks?|assignments?|intensity|"
        r"height|area|width|integral|int|hz|unnamed\d*"
    ),
}


def column_of(heading: str) -> Column | None:
    text = plain_text(heading).casefold().replace("∂", "δ")
    if text == "#":
        return Column.LABEL
    outside = re.sub(r"\(.*?\)|\[.*?\]|\bin \w+", "", text)
    # "δ (13C)" has its nucleus in the brackets, and "δC (125 MHz)" does not.
    for spelling in outside, text, re.sub(r"(?<=[ch])[a-e]$", "", outside.strip()):
        word = re.sub(r"[^\w#]|_|\d+ ?mhz", "", spelling)
        for column, pattern in _HEADINGS.items():
            if len(word) < 60 and re.fullmatch(pattern, word):
                is_reversed = column == Column.HMBC and re.search(r"c ?(?:→|->|to) ?1?h", text)
                return Column.HMBC_FROM_CARBON if is_reversed else column
    # TopSpin calls the axis ν(F1).
    word = re.sub(r"\W|^ν|f1", "", text)
    if word == "hz":
        return Column.REMARK
    return Column.CARBON if word and len(word) < 60 and re.fullmatch(_SHIFT, word) else None


def columns_of(headings: Sequence[str]) -> list[Column | None]:
    columns = list(map(column_of, headings))
    # Beside δC, a bare "C" or "carbon" heads the labels. Beside "hydrogens", "H" the shifts.
    for i, heading in enumerate(headings):
        if heading.strip().lower() in ("c", "carbon") and columns.count(Column.CARBON) > 1:
            columns[i] = Column.LABEL
        elif heading.strip().lower() in ("h", "protons") and columns.count(Column.PROTONS) > 1:
            columns[i] = Column.HYDROGENS
    return columns
