"""Donors that people write with a single bond to a metal, and that SMILES then does not fit."""

import re
import warnings
from itertools import combinations, islice

from rdkit import Chem, rdBase

from molgen.graphs.constitution import Site
from molgen.smiles.reader import ORDERS, Line, read_atom, read_line
from molgen.smiles.tokens import tokens

_MAY_BE_METAL = re.compile(r"\[\d*(?!(?:[BCNOPSFIH]|Cl|Br|Si|Se)(?![a-z]))[A-Z]")
_ORDERS = ORDERS | {"->": 0, "<-": 0}
_RING_OF_SIX = 6
_MOST_TRIES = 256


def may_have_metal(smiles: str) -> bool:
    """A quick test."""
    return bool(_MAY_BE_METAL.search(smiles))


def with_dative_bonds(text: str) -> str:
    """With an arrow from each pyridine nitrogen to its metal. The atoms and marks stay in place.

    That of a pyridone keeps its single bond, since the ring would have no Kekulé form otherwise.
    """
    if "n" not in text or not (line := _line_with_metal(text)):
        return text
    arrows = [
        (line.labels.get(index) or (line.starts[b],), arrow)
        for index, (a, b, symbol) in enumerate(line.bonds)
        for donor, metal, arrow in ((a, b, "->"), (b, a, "<-"))
        if symbol in ("", "-") and _is_metal(line, metal) and _is_pyridine(line, donor)
    ]
    subsets = (own for size in range(len(arrows), 0, -1) for own in combinations(arrows, size))
    for chosen in islice(subsets, _MOST_TRIES):
        words = tokens(text)
        for places, arrow in chosen:
            for place in places:
                words[place - 1] = "" if words[place - 1] == "-" else words[place - 1]
            words[places[0]] = arrow + words[places[0]]
        if _has_kekule_form(tried := "".join(words)):
            return tried
    return text


def with_charged_carbonyls(text: str) -> str:
    """With [C-]#[O+] for each C#O on a metal."""
    if "#" not in text or not (line := _line_with_metal(text)):
        return text
    words = tokens(text)
    bound = {v for a, b, _ in line.bonds for v, w in ((a, b), (b, a)) if _is_metal(line, w)}
    for a, b, symbol in line.bonds:
        for carbon, oxygen in (a, b), (b, a):
            pair = line.atoms[carbon].strip("[]") + symbol + line.atoms[oxygen].strip("[]")
            if pair == "C#O" and carbon in bound:
                words[line.starts[carbon]], words[line.starts[oxygen]] = "[C-]", "[O+]"
    return "".join(words)


def warn_of_unmeant_hydrogens(text: str) -> None:
    """SMILES fills a phosphine or a thioether on a metal up to the next valence, with hydrogen."""
    if not re.search("[PS]", text) or not (line := _line_with_metal(text)):
        return
    for v, word in enumerate(line.atoms):
        if word in ("P", "S"):
            bonds = [(a + b - v, _ORDERS.get(own, 1)) for a, b, own in line.bonds if v in (a, b)]
            is_donor = any(order == 1 and _is_metal(line, w) for w, order in bonds)
            load = sum(order for _, order in bonds)
            free, bound = read_atom(word, load - 1), read_atom(word, load)
            if is_donor and bound.hydrogens > free.hydrogens:
                warnings.warn(
                    f"a {word} that binds a metal gets a hydrogen, by the rules of SMILES; for a "
                    f"donor without one, write [{word}]",
                    stacklevel=1,
                )


def _line_with_metal(text: str) -> Line | None:
    """None also for what is no SMILES, which the caller will find."""
    with rdBase.BlockLogs():
        is_sound = (
            may_have_metal(text)
            and text.isascii()
            and Chem.MolFromSmiles(text, sanitize=False) is not None
        )
    return read_line(text) if is_sound else None


def _has_kekule_form(text: str) -> bool:
    with rdBase.BlockLogs():
        problems = Chem.DetectChemistryProblems(Chem.MolFromSmiles(text, sanitize=False))
    return all(own.GetType() == "AtomValenceException" for own in problems)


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
