"""The cells of a peak table, as papers and spreadsheets spell them. A bad one is a ValueError."""

import re
import unicodedata
from typing import NamedTuple

from molgen.spectra.nmr_data import CARBON_SHIFTS, PROTON_SHIFTS

Hydrogens = frozenset[int] | None

_LOOK_ALIKES = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("′’‘´`", "'"), "”": "''"}
)
_BLANK = re.compile(r"-*|n/?\.?[ad]\.?|nan|none|null|#n/a|\?", re.I)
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
_COUNT = re.compile(r"(?<![\w.])(?:(\d\d?) ?(?:[x×] ?(?=C)|C\b|[x×](?![a-z]))|[x×] ?(\d\d?)\b)")
_COUPLINGS = re.compile(
    r"\([^()]*\)|\[[^\]]*\]|J\s*=?[\d\s.,/&]*(?:and[\d\s.]*)?(?:Hz)?|[\d\s.,]*Hz"
)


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


def read_carbon(text: str) -> CarbonCell:
    """Such as "35.2", "35.2, CH2", "35.2 (t)" or "128.5 (2C)". Other remarks are passed over."""
    match = re.fullmatch(rf"({_SHIFT})(?![\d.eE])(?: ?ppm)?([^\d].*)?", text)
    if not match or re.search(
        r"\d\.\d|^[-/,;: ]+\d+(?![\d ]*[CHx×])", _COUPLINGS.sub("", match[2] or "")
    ):
        raise ValueError(f"cannot read {text!r} as one 13C shift")
    remark = match[2] or ""
    count = _COUNT.search(remark)
    words = re.split(r"[\s,;()\[\]]+", _COUNT.sub(" ", remark))
    # With a coupling constant, d, t or q is a splitting by fluorine or phosphorus.
    is_split = bool(re.search(r"J|Hz|\d\.\d", remark))
    kinds = [
        w
        for w in words
        if re.fullmatch(r"(?:C|CH[123]?|Cq|qC)(?:/CH[123]?)?", w)
        or (w in ("s", "d", "t", "q") and not is_split and remark[0] in " ,(")
    ]
    hydrogens = read_hydrogens(max(kinds, key=lambda word: "C" in word)) if kinds else None
    return CarbonCell(
        _within(float(match[1]), CARBON_SHIFTS, "13C"),
        hydrogens,
        int(count[1] or count[2]) if count else None,
    )


def read_protons(text: str) -> tuple[tuple[float, ...], int | None]:
    """The shifts in a cell such as "1.70, m; 1.64, dd (12.0, 3.1)", and any sum of integrals."""
    integrals = [int(n) for n in re.findall(r"(?<![\w.-])(\d\d?) ?H\b", text)]
    bare = re.sub(r"(?<![\w.-])\d\d? ?H\b", "", _COUPLINGS.sub(" ", text))
    shifts = []
    for part in re.split(r"[;/]", bare):
        is_coupling = False
        for low, high, word in re.findall(rf"({_SHIFT})(?: ?- ?({_SHIFT}))?|([a-z]+)", part):
            # Numbers of one decimal that follow a multiplicity are coupling constants.
            is_coupling |= bool(re.fullmatch("[dtq]+", word))
            if low and not (is_coupling and not re.search(r"\.\d\d", low)):
                shifts.append(_within((float(low) + float(high or low)) / 2, PROTON_SHIFTS, "1H"))
    if text and not shifts:
        raise ValueError(f"cannot read {text!r} as 1H shifts")
    return tuple(shifts), sum(integrals) if len(integrals) == len(shifts) > 0 else None


def _within(shift: float, limits: tuple[int, int], nucleus: str) -> float:
    if not limits[0] <= shift <= limits[1]:
        raise ValueError(
            f"{shift:g} is no {nucleus} shift; give ppm, from {limits[0]} to {limits[1]}"
        )
    return shift
