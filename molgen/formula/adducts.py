"""Ions as mass spectrometry writes them: [C2H4O2+H]+, [C6H6O-H]- or [C6H12O6-H2O+H]+."""

import re
import warnings
from collections.abc import Callable

from molgen.atoms.compositions import Ranges
from molgen.utilities.errors import FormulaError

_ADDUCT = re.compile(
    r"""\s* (?P<open>[\[(])? (?P<molecule>[A-Za-z][^-+=\#]*?)
        (?P<changes>(?: \s*[-+]\s* [0-9]* [A-Za-z][A-Za-z0-9]* )+) \s*
        (?(open) [\])] | (?=[-+^]) ) (?P<charge>[-+^{}0-9²³\s]*) \Z""",
    re.VERBOSE,
)
_CHANGE = re.compile(r"(?P<sign>[-+])\s*(?P<times>[0-9]*)(?P<part>[A-Za-z0-9]+)")
_DEPROTONATED = re.compile(r"-([23])H\]\^?(\1-|-\1)")  # in [C6H9O2-3H]3-, the 2-3 is no range
_NEVER_GROUPS = {"H", "H2", "H2O"}
_SMALL_MOLECULES = _NEVER_GROUPS | {"CO2", "NH3", "HF", "HCL", "HBR", "HI", "CH4", "H2S", "HCN"}


def read_adduct(text: str, read_part: Callable[[int, int], Ranges]) -> tuple[Ranges, int] | None:
    """The ion's atoms, and where its charge starts. `read_part` reads a stretch of the text.

    None if the text is no such ion: if its signs are bonds, as in [CH3-CH2]+, or make ranges.
    """
    if not (match := _ADDUCT.match(text)):
        return None
    spans = re.findall("([0-9]+)-([0-9]+)", text[: match.start("charge")])
    if spans and not match["open"]:
        return None
    if any(int(low) < int(high) for low, high in spans) and not _DEPROTONATED.search(text):
        return None
    changes = list(_CHANGE.finditer(text, *match.span("changes")))
    is_certain = any(change["sign"] == "+" or change["times"] for change in changes)
    total = read_part(*match.span("molecule"))
    if not (is_certain or _are_losses(match, total, {c["part"].upper() for c in changes})):
        return None
    for change in changes:
        part, is_gain = read_part(*change.span("part")), change["sign"] == "+"
        if is_gain and any(atom.element != "H" for atom in part):
            cause = f"an adduct of {change['part']} is no one molecule; give the neutral formula"
            raise FormulaError(cause, text, change.start())
        for atom, (count, _) in part.items():
            count *= int(change["times"] or 1) * (1 if is_gain else -1)
            low, high = total.get(atom, (0, 0))
            if low + count < 0 and is_certain:
                raise FormulaError(f"the molecule cannot lose so many {atom}", text, change.start())
            if low + count < 0:
                return None
            total[atom] = low + count, high + count
    return total, match.start("charge")


def _are_losses(match: re.Match[str], molecule: Ranges, parts: set[str]) -> bool:
    """Whether the minus signs take atoms away, or else are bonds."""
    if parts <= _NEVER_GROUPS:
        return True
    # The sum formula of a whole molecule has no bond to spare.
    is_whole = not sum(atom.valence * low for atom, (low, _) in molecule.items()) % 2
    if not (is_whole and re.match("C[0-9]+H", match["molecule"], re.IGNORECASE)):
        return False
    if not parts <= _SMALL_MOLECULES:
        warnings.warn(
            f"each - in {match[0].strip()} is read as a bond; for a loss of those atoms, give the "
            "formula of the ion",
            stacklevel=1,
        )
    return parts <= _SMALL_MOLECULES
