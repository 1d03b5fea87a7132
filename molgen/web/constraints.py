"""The constraints that the page offers, and their way to keywords and back to flags."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from molgen.constraints.options import OPTION_OF, Constraints, Option, each
from molgen.utilities.errors import InputError
from molgen.web import limits


class Offer(NamedTuple):
    label: str
    example: str = ""


# Only these are taken, so a flag that names a file cannot come in with a later release.
OFFERS = {
    "require": Offer("Contains", "c1ccccc1"),
    "forbid": Offer("Does not contain", "OO"),
    "fragment": Offer("Contains, on atoms of its own", "C=O"),
    "matches": Offer("Number of matches", "2 [CH3]"),
    "rings": Offer("Rings", "1-2"),
    "ring_sizes": Offer("Ring sizes", "5-6"),
    "cycles": Offer("Cycles of a length", "3=0"),
    "bonds": Offer("Bonds of an order", "3=0"),
    "hydrogens": Offer("Hydrogens", "CH3=2,OH=1"),
    "hybridization": Offer("Hybridization", "Csp2=4"),
    "c13_signals": Offer("¹³C signals", "5"),
    "max_coordination": Offer("Most neighbours", "4"),
    "plausible": Offer("No strained rings or allenes"),
    "avoid": Offer("Strained family to avoid", "B1"),
    "planar": Offer("Planar graph"),
    "buildable": Offer("Has an ordinary 3D model"),
    "tolerance": Offer("Tolerance of that model", "20"),
    "mass": Offer("Monoisotopic mass", "108.0575"),
    "ppm": Offer("Tolerance of the mass", "10"),
    "valences": Offer("Valences", "S=2,4,6"),
    "higher_valences": Offer("Always count nitro groups, S=O and P=O"),
    "merge_kekule": Offer("Always count Kekulé forms as one"),
}
GROUPS = {
    "benzene ring": "c1ccccc1",
    "phenyl": "[cH]1[cH][cH][cH][cH]c1",
    "aromatic atom": "a",
    "alkene": "C=C",
    "alkyne": "C#C",
    "methyl": "[CH3]",
    "alcohol": "[CX4][OH]",
    "phenol": "c[OH]",
    "ether": "[OX2]([#6;!$(C=O)])[#6;!$(C=O)]",
    "aldehyde": "[CX3;!H0;!$(C[!#6])]=O",
    "ketone": "[#6]C(=O)[#6]",
    "carboxylic acid": "C(=O)[OH]",
    "ester": "C(=O)O[#6;!$(C=O)]",
    "amide": "C(=O)[NX3]",
    "primary amine": "[NH2][#6;!$(C=[O,N,S])]",
    "nitrile": "C#N",
    "nitro": "[N+](=O)[O-]",
    "peroxide": "OO",
}

_OPTION_OF_FLAG = {OPTION_OF[keyword].flag: OPTION_OF[keyword] for keyword in OFFERS}


def keywords_of(pairs: Sequence[tuple[str, str]]) -> Constraints:
    """Each pair is a flag without its dashes, and the value."""
    if len(pairs) > limits.CONSTRAINTS:
        raise InputError(f"the page takes at most {limits.CONSTRAINTS} constraints")
    keywords: dict[str, Any] = {}
    for name, text in pairs:
        if not (option := _OPTION_OF_FLAG.get(f"--{name}")):
            raise InputError(f"the page has no constraint {name[:40]!r}")
        value = _value_of(option, text.strip())
        if option.repeats:
            keywords.setdefault(option.keyword, []).append(value)
        elif option.keyword in keywords:
            raise InputError(f"{option.flag} is given twice; remove one")
        else:
            keywords[option.keyword] = value
    return cast(Constraints, keywords)


def _value_of(option: Option, text: str) -> object:
    if not option.value:
        if text:
            raise InputError(f"{option.flag} takes no value")
        return True
    if " " in option.value:
        if len(words := text.split(maxsplit=1)) < 2:
            example = OFFERS[option.keyword].example
            raise InputError(f"{option.flag} takes {option.value}, as in {example}")
        return tuple(words)
    try:
        return option.kind(text)
    except ValueError:
        kind = "a whole number" if option.kind is int else "a number"
        raise InputError(f"{option.flag} takes {kind}, not {text[:40]!r}") from None


def flags_of(keywords: Constraints) -> list[str]:
    """The words of the command."""
    words = []
    for keyword, values in keywords.items():
        for value in each(values):
            words += [
                OPTION_OF[keyword].flag,
                *(map(str, each(value)) if value is not True else []),
            ]
    return words
