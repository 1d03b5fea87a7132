"""The text of a SMILES as a graph of its own words, with no chemistry.

RDKit judges whether a text is a SMILES. This reader is for what RDKit loses, which is the place of
each word, and it is several times as fast as asking RDKit atom by atom.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from molgen.smiles.tokens import ATOM_STARTS, LABEL_STARTS, label_number, tokens

Link = tuple[int, int, str]
"""Two atoms, and the bond's symbol as it reads from the first to the second. It may be empty."""

_REVERSED = {"/": "\\", "\\": "/", "->": "<-", "<-": "->"}
ORDERS = {"=": 2, "#": 3, "$": 4}

_BRACKET = re.compile(
    r"\[(?P<isotope>\d*)(?P<element>[A-Za-z][a-z]?|#\d+|\*)(?P<mark>@(?:@|[A-Z]{2}\d*)?)?"
    r"(?P<hydrogens>H\d*)?(?P<charge>[+-]+\d*)?(?::(?P<number>\d+))?\]"
)
_VALENCES = {
    "B": (3,),
    "C": (4,),
    "N": (3,),
    "O": (2,),
    "P": (3, 5),
    "S": (2, 4, 6),
    "I": (1, 3, 5),
}


class Line(NamedTuple):
    atoms: list[str]
    bonds: list[Link]
    """In the order in which they are completed."""
    starts: list[int]
    """The place of each atom among the words."""
    labels: dict[int, tuple[int, int]]
    """For each bond that closes a ring, the places of its two labels."""


def read_line(text: str) -> Line:
    """For a SMILES that is known to be well formed."""
    atoms, bonds, starts, labels = line = Line([], [], [], {})
    branches = []
    waiting: dict[int, tuple[int, int, str]] = {}
    last, symbol = -1, ""
    for place, word in enumerate(tokens(text)):
        if (first := word[0]) in ATOM_STARTS:
            if last >= 0:
                bonds.append((last, len(atoms), symbol))
            last, symbol = len(atoms), ""
            atoms.append(word)
            starts.append(place)
        elif first == "(":
            branches.append(last)
        elif first == ")":
            last = branches.pop()
        elif first in LABEL_STARTS:
            if opened := waiting.pop(label := label_number(word), None):
                labels[len(bonds)] = opened[1], place
                bonds.append((opened[0], last, opened[2] or _REVERSED.get(symbol, symbol)))
            else:
                waiting[label] = last, place, symbol
            symbol = ""
        elif first == ".":
            last = -1
        else:
            symbol = word
    return line


class Atom(NamedTuple):
    """The parts of an atom's word. `str` puts them together again, in brackets."""

    element: str
    isotope: int = 0
    mark: str = ""
    hydrogens: int = 0
    charge: int = 0
    number: int = 0

    def __str__(self) -> str:
        hydrogens = {0: "", 1: "H"}.get(self.hydrogens, f"H{self.hydrogens}")
        charge = {0: "", 1: "+", -1: "-"}.get(self.charge, f"{self.charge:+}")
        number = f":{self.number}" if self.number else ""
        return f"[{self.isotope or ''}{self.element}{self.mark}{hydrogens}{charge}{number}]"


@lru_cache(4096)
def read_atom(word: str, load: int = 0) -> Atom:
    """`load` is the sum of its bond orders. A bare aromatic atom is given no hydrogens."""
    if not (parts := _BRACKET.fullmatch(word)):
        valences = _VALENCES.get(word, (1,)) if word[0].isupper() else ()
        return Atom(word, hydrogens=next((v - load for v in valences if v >= load), 0))
    hydrogens, charge = parts["hydrogens"] or "H0", parts["charge"] or "+0"
    return Atom(
        parts["element"],
        int(parts["isotope"] or 0),
        parts["mark"] or "",
        int(hydrogens[1:] or 1),
        int(charge.lstrip("+-") or len(charge)) * (-1 if charge[0] == "-" else 1),
        int(parts["number"] or 0),
    )
