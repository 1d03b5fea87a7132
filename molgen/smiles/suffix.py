"""The suffix of a CXSMILES, such as `|&1:1,3|`: what molgen reads of it, and what it does not."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from molgen.smiles.tokens import atom_tokens
from molgen.utilities.errors import InputError

SUFFIX = r"\|(?:\{[^{}]*\}|[^|])*+\|"
"""The members of an R-group stand in braces, and have suffixes of their own."""

_SUFFIX = re.compile(SUFFIX)
_MEMBERS = re.compile(r"\{[^{}]*\}")
_LABELS = re.compile(r"\$(?!_AV:)[^$]*[^$;][^$]*\$")
_WITHOUT_FIELDS = re.compile(r"\$[^$]*\$|\([^()]*\)")
_FIELD = re.compile(r"(?:^|,)([A-Za-z&^]+\d*)(?::|=|(?=,|$))")
_NUMBERS = re.compile(r"\d{1,9}(,\d{1,9})*")
_GROUP = re.compile(r"[&o]\d+")
# Absolute centres, wavy bonds, lone pairs, pieces of a reaction, and notes on atoms.
_HARMLESS = {"a", "ctu", "w", "lp", "LP", "f", "atomProp", "SgD", "c", "t", "r"}
MARKUSH_FIELDS = {
    "m": "position variation",
    "LN": "link nodes",
    "Sg": "repeat units",
    "SgH": "repeat units",
    "RG": "R-groups",
    "LOG": "R-groups",
    "LO": "R-groups",
}
LABELS = "labels on * atoms"
_MEANINGS = {
    **MARKUSH_FIELDS,
    "C": "coordinate bonds",
    "H": "hydrogen bonds",
    "wU": "atropisomers",
    "wD": "atropisomers",
}


class Suffix(NamedTuple):
    trans: Mapping[int, bool] = {}
    """For the numbers of some double bonds: whether each is trans, or else cis."""
    groups: Mapping[int, str] = {}
    """For the numbers of some atoms: the stereo group, such as "&1" (AND) or "o1" (OR)."""

    def __str__(self) -> str:
        """With the space that parts it from the SMILES; or empty."""
        fields: dict[str, list[str]] = {"c": [], "t": []}
        for bond, is_trans in sorted(self.trans.items()):
            fields["t" if is_trans else "c"].append(str(bond))
        for atom, group in sorted(self.groups.items()):
            fields.setdefault(group, []).append(str(atom))
        text = ",".join(f"{key}:{','.join(numbers)}" for key, numbers in fields.items() if numbers)
        return f" |{text}|" if text else ""


def split_suffix(smiles: str) -> tuple[str, str]:
    """The SMILES and its suffix, which may be empty. Any name after them is left out."""
    text, *rest = smiles.split(maxsplit=1) or [""]
    if not rest or rest[0][0] != "|":
        return text, ""
    if not (suffix := _SUFFIX.match(rest[0])):
        raise InputError(f"the suffix of {smiles[:100]!r} lacks its closing |")
    return text, suffix[0]


@lru_cache(16)
def read_suffix(text: str, suffix: str) -> Suffix:
    """The flag `r`, if no centre is listed, makes one AND group of all."""
    trans, groups, keys = {}, {}, set()
    words = atom_tokens(text) if suffix else []
    for key, value in fields_of(suffix):
        keys.add(key if key != "r" or not value else "")
        if key not in ("c", "t") and not _GROUP.fullmatch(key):
            continue
        if not _NUMBERS.fullmatch(value):
            raise InputError(f"cannot read the field {key} of the suffix {suffix[:100]}")
        for number in map(int, value.split(",")):
            if key in ("c", "t"):
                trans[number] = key == "t"
            elif number >= len(words) or number in groups:
                raise InputError(
                    f"the suffix {suffix[:100]} names atom {number} twice, or there is no such "
                    "atom; they count from 0"
                )
            else:
                groups[number] = key
    if "r" in keys and "a" not in keys and not groups:
        groups = dict.fromkeys(range(len(words)), "&1")
    return Suffix(trans, {v: group for v, group in groups.items() if "@" in words[v]})


def unread_features(text: str, suffix: str) -> list[str]:
    """What the suffix says of the compound beyond the SMILES, and molgen leaves out."""
    found = [LABELS] if "*" in text and _LABELS.search(_MEMBERS.sub("", suffix)) else []
    words = atom_tokens(text)
    for key, value in fields_of(suffix):
        # A wedge at a marked atom, or a radical in brackets, only repeats the SMILES.
        if sign := "@" if key in ("wU", "wD") else "[" if key[0] == "^" else "":
            atoms = map(int, re.findall(r"(?:^|,)(\d{1,9})", value))
            if all(v < len(words) and sign in words[v] for v in atoms):
                continue
        if key not in _HARMLESS and not _GROUP.fullmatch(key):
            found.append("radicals" if key[0] == "^" else _MEANINGS.get(key, f"field {key}"))
    return list(dict.fromkeys(found))


def markush_features(smiles: str) -> list[str]:
    """Those of its unread features that make it a generic structure."""
    found = unread_features(*split_suffix(smiles)) if "|" in smiles else []
    return [own for own in found if own == LABELS or own in MARKUSH_FIELDS.values()]


def atom_labels(suffix: str) -> dict[int, str]:
    found = _LABELS.search(_MEMBERS.sub("", suffix))
    return {v: text for v, text in enumerate(found[0][1:-1].split(";")) if text} if found else {}


def fields_of(suffix: str) -> Iterator[tuple[str, str]]:
    """Each key with its value. Braces are left empty."""
    _, *pieces = _FIELD.split(_WITHOUT_FIELDS.sub("", _MEMBERS.sub("{}", suffix)[1:-1]))
    return zip(pieces[::2], (value.strip(",") for value in pieces[1::2]), strict=True)
