"""The cells of a peak table, as papers and spreadsheets spell them. A bad one is a ValueError."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from molgen.spectra.nmr_data import CARBON_SHIFTS, PROTON_SHIFTS

Hydrogens = frozenset[int] | None

_LOOK_ALIKES = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("′’‘´`", "'"), "”": "''"}
)
_BLANK = re.compile(r"-*|n/?\.?[ad]\.?|n\.o\.|nan|none|null|#n/a|\?", re.I)
_HYDROGENS = {
    **dict.fromkeys(
        ("0", "0h", "c", "ch0", "cq", "qc", "s", "quat", "quaternary", "c=o", "co", "cquat"), (0,)
    ),
    **dict.fromkeys(("1", "1h", "ch", "ch1", "d", "methine", "oh", "nh", "sh"), (1,)),
    **dict.fromkeys(("2", "2h", "ch2", "t", "methylene", "nh2"), (2,)),
    **dict.fromkeys(("3", "3h", "ch3", "q", "methyl", "me", "och3", "ome", "nch3", "nme"), (3,)),
    "odd": (1, 3),
    "even": (0, 2),
}
_SHIFT = r"[-+]?\d{1,3}(?:\.\d+)?"
BRACKETS = r"\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\]"
_COUNT = re.compile(r"(\d\d?) ?[x×]? ?(?=C)|(\d\d?) ?[x×]$|[x×] ?(\d\d?)$")
_KIND = re.compile(r"(?:C|CH[123]?|Cq|qC)(?:/CH[123]?)?")
_COUPLINGS = re.compile(rf"{BRACKETS}|J\s*=?[\d\s.,/&]*(?:and[\d\s.]*)?(?:Hz)?|[\d\s.,]*Hz")
_SPLIT_BY_A_HETEROATOM = re.compile(r"J|Hz|C[FP]|\b[dtq] ?\(\d|\b[dtq]{2}\b")
_NO_SHIFT = re.compile(r"(?:overl\w*|obsc\w*|hidden|br|[msdtq]|[\s.,()])+", re.I)


class CarbonCell(NamedTuple):
    shift: float
    hydrogens: Hydrogens
    carbons: int | None


def plain_text(cell: str) -> str:
    """Without subscripts, typographic dashes and primes. Empty if it says that nothing is there."""
    text = unicodedata.normalize("NFKC", cell.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES)
    text = " ".join(text.split())
    if re.fullmatch(r"-?\d(?:\.\d+)?[eE][-+]\d\d", text):
        text = f"{float(text):.4f}"
    return "" if _BLANK.fullmatch(text) else text


def with_decimal_points(text: str) -> str:
    return re.sub(r"(?<![\d.])(\d+),(\d+)(?![\d.])", r"\1.\2", text)


def read_hydrogens(text: str) -> Hydrogens:
    """Such as 2, CH2, t or CH/CH3."""
    words = [
        re.sub(r"\.0*$", "", word.strip()) for word in re.split(r"/|\||\bor\b|,", text.lower())
    ]
    if not text:
        return None
    if not all(word in _HYDROGENS for word in words):
        raise ValueError(
            f"cannot read {text!r} as hydrogens; write 0 to 3, C, CH, CH2, CH3, or s, d, t, q"
        )
    return frozenset(number for word in words for number in _HYDROGENS[word])


def read_count(text: str) -> int | None:
    if not text:
        return None
    if not (match := re.fullmatch(r"[x×]? ?([1-9]\d?)(?:[.,]0*)? ?[CH x×]?", text)):
        raise ValueError(f"cannot read {text!r} as a number of equivalent carbons")
    return int(match[1])


def letters_count_hydrogens(cells: Sequence[str]) -> bool:
    """Whether s, d, t and q are not splittings by fluorine or phosphorus, nor the lack of any."""
    is_split = any(map(_SPLIT_BY_A_HETEROATOM.search, cells))
    return not is_split and any(re.search(r"\b[dtq]\b", cell) for cell in cells)


def read_carbon(text: str, *, letters: bool = False) -> CarbonCell:
    """Such as "35.2", "35.2, CH2", "128.5 (2C)", or with `letters` "35.2 (t)".

    Other remarks are passed over. That includes C(CH3)3, which does not say which carbon is meant.
    """
    match = re.fullmatch(rf"({_SHIFT})(?: ?- ?({_SHIFT}))?(?![\d.eE])(?: ?ppm)?([^\d].*)?", text)
    if not match or re.search(
        r"\d\.\d|^[-/,;: ]+\d+(?![\d ]*[CHx×])", _COUPLINGS.sub("", match[3] or "")
    ):
        raise ValueError(f"cannot read {text!r} as one 13C shift")
    remark, hydrogens, count = match[3] or "", None, None
    for word in (
        own.strip()
        for own in re.split("[,;]", re.sub(r"(?<![A-Za-z\d)])\((.*)\)", r",\1,", remark))
    ):
        if counted := _COUNT.match(word):
            count, word = int(next(filter(None, counted.groups()))), word[counted.end() :]
        is_letter = (
            letters and word in ("s", "d", "t", "q") and remark[0] in " ,(" and not hydrogens
        )
        if is_letter or (_KIND.fullmatch(word) and not (counted and word == "C")):
            hydrogens = read_hydrogens(word)
    if match[2] and not count:
        raise ValueError(f"{text!r} is a range, and does not say how many carbons it has")
    shift = (float(match[1]) + float(match[2] or match[1])) / 2
    return CarbonCell(_within(shift, CARBON_SHIFTS, "13C"), hydrogens, count)


def read_protons(text: str) -> tuple[tuple[float, ...], int | None]:
    """The shifts in a cell such as "1.70, m; 1.64, dd (12.0, 3.1)", and any sum of integrals."""
    integrals = [int(n) for n in re.findall(r"(?<![\w.-])(\d\d?) ?H\b", text)]
    bare = re.sub(r"(?<![\w.-])\d\d? ?H\b", "", _COUPLINGS.sub(";", text))
    shifts = []
    for part in re.split(r"[;/]", bare):
        is_coupling = False
        for low, high, word in re.findall(rf"({_SHIFT})(?: ?- ?({_SHIFT}))?|([a-z]+)", part):
            # Numbers of one decimal that follow a multiplicity are coupling constants.
            is_coupling |= bool(re.fullmatch("[dtq]+", word))
            if low and not (is_coupling and not re.search(r"\.\d\d", low)):
                shifts.append(_within((float(low) + float(high or low)) / 2, PROTON_SHIFTS, "1H"))
    if text and not shifts and not _NO_SHIFT.fullmatch(text):
        raise ValueError(f"cannot read {text!r} as 1H shifts")
    return tuple(shifts), sum(integrals) if len(integrals) == len(shifts) > 0 else None


def _within(shift: float, limits: tuple[int, int], nucleus: str) -> float:
    if not limits[0] <= shift <= limits[1]:
        raise ValueError(
            f"{shift:g} is no {nucleus} shift; give ppm, from {limits[0]} to {limits[1]}"
        )
    return shift
