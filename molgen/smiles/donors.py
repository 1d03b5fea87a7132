"""Donors that RDKit cannot read with a single bond to a metal, though people write them so."""

import re

from molgen.graphs.constitution import Site
from molgen.smiles.reader import Line, read_atom, read_line
from molgen.smiles.tokens import tokens

_MAY_BE_METAL = re.compile(r"\[\d*(?!(?:[BCNOPSFIH]|Cl|Br|Si|Se)(?![a-z]))[A-Z]")
_RING_OF_SIX = 6


def may_have_metal(smiles: str) -> bool:
    """A quick test."""
    return bool(_MAY_BE_METAL.search(smiles))


def with_dative_bonds(text: str) -> str:
    """With an arrow from each pyridine nitrogen to its metal. The atoms and marks stay in place."""
    if "n" not in text or not may_have_metal(text):
        return text
    try:
        line = read_line(text)
    except (IndexError, ValueError):  # it is no SMILES, which the caller will find
        return text
    words = tokens(text)
    for index, (a, b, symbol) in enumerate(line.bonds):
        for donor, metal, arrow in ((a, b, "->"), (b, a, "<-")):
            if (
                symbol in ("", "-")
                and min(a, b) >= 0
                and _is_metal(line, metal)
                and _is_pyridine(line, donor)
            ):
                places = line.labels.get(index) or (line.starts[b],)
                for place in places:
                    words[place - 1] *= words[place - 1] != "-"
                words[places[0]] = arrow + words[places[0]]
    return "".join(words)


def _is_metal(line: Line, v: int) -> bool:
    return (
        may_have_metal(line.atoms[v])
        and Site(read_atom(line.atoms[v]).element, 0, 0, 0, 0).is_metal
    )


def _is_pyridine(line: Line, v: int) -> bool:
    """Whether it is an uncharged nitrogen whose least aromatic ring has six atoms."""
    if line.atoms[v] not in ("n", "[n]"):
        return False
    aromatic = {w for w, word in enumerate(line.atoms) if read_atom(word).element.islower()}

    def beside(atoms: set[int]) -> set[int]:
        pairs = (pair for a, b, _ in line.bonds for pair in ((a, b), (b, a)))
        return {far for near, far in pairs if near in atoms and far in aromatic}

    if len(ends := beside({v})) != 2:
        return False
    reached, size = {ends.pop()}, 2
    while size < _RING_OF_SIX and not reached & ends:
        reached, size = (reached | beside(reached)) - {v}, size + 1
    return size == _RING_OF_SIX
