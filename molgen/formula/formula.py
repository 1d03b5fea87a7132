"""A molecular formula, and the exact compositions that it stands for."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, product
from math import prod

from molgen._pickles import pickled_as
from molgen.atoms.compositions import Composition, spell
from molgen.atoms.types import HYDROGEN, MAX_CHARGE, AtomType, hill_order
from molgen.formula.ions import placements
from molgen.formula.parser import MAX_LENGTH, parse
from molgen.utilities.errors import FormulaError, InputError
from molgen.utilities.frozen import Frozen

MAX_COMBINATIONS = 100_000


@pickled_as("Formula")
class Formula(Frozen):
    """Atom types with counts or ranges of counts, and perhaps a net charge still to be placed.

    Two formulas are equal if they have the same normal spelling, which `str` gives.

    Parameters
    ----------
    text
        The formula, in any of the spellings that the manual lists.

    Examples
    --------
    >>> str(Formula("(CH3)3COH"))
    'C4H10O'
    >>> Formula("c[1-2]h[3-8]")
    Formula('C1-2H3-8')
    """

    __slots__ = ("_charge", "_ranges")
    _ranges: tuple[tuple[AtomType, tuple[int, int]], ...]
    _charge: int | None

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a formula is a string, not {type(text).__name__}")
        try:
            ranges, charge = parse(text)
        except FormulaError:
            _refuse_smiles(text, None)
            if re.fullmatch(r"\s*[A-Za-z][a-z]{3}[a-z\s]*", text):
                raise FormulaError("not a formula; write one like C6H6", text, 0) from None
            raise
        self._freeze(charge, tuple((atom, ranges[atom]) for atom in hill_order(ranges)))
        # The one rising range that programs also write for an ion is that of P2-3 or O2-3.
        is_odd = sum(atom.valence * low for atom, (low, _) in ranges.items()) % 2
        if is_odd and charge is None and re.fullmatch(r"[^-]*[A-Za-z]2-3\s*", text):
            warnings.warn(f"2-3 in {text} is a range; for a charge write 2^3-", stacklevel=2)
        if _could_be_smiles(text):
            _refuse_smiles(text, str(self))

    def __str__(self) -> str:
        text = spell(dict(self._ranges))
        if self._charge is None:
            return text
        sign = "+" if self._charge > 0 else "-"
        return text + (sign if abs(self._charge) == 1 else f"^{abs(self._charge)}{sign}")

    def __repr__(self) -> str:
        return f"Formula({str(self)!r})"


def most_heavy_atoms(formula: Formula) -> int:
    """The greatest number of atoms other than hydrogen and its isotopes."""
    return sum(high for atom, (_, high) in formula._ranges if atom.element != "H")


def atom_types(formula: Formula) -> tuple[list[AtomType], bool]:
    """Those that it names, and whether it has a charge that is still to be placed."""
    return [atom for atom, _ in formula._ranges], formula._charge is not None


def ranges_of(formula: Formula) -> dict[AtomType, tuple[int, int]]:
    """The least and the greatest count of each atom type that it names."""
    return dict(formula._ranges)


def heavy_compositions(formula: Formula) -> Iterator[Composition]:
    """Every choice of counts, plain hydrogen aside. Raises at once if there are too many."""
    spans = {
        atom: range(low, high + 1) for atom, (low, high) in formula._ranges if atom != HYDROGEN
    }
    if (combinations := prod(map(len, spans.values()))) > MAX_COMBINATIONS:
        raise InputError(
            f"the ranges, hydrogen aside, make {combinations:,} formulas, and the limit is "
            f"{MAX_COMBINATIONS:,}; narrow them"
        )
    every = product(*spans.values())
    return ({atom: n for atom, n in zip(spans, counts, strict=True) if n} for counts in every)


def compositions(
    formula: Formula,
    heavy: Iterable[Composition] | None = None,
    hydrogens_for: Callable[[Composition], range] | None = None,
) -> Iterator[Composition]:
    """Those of the formula that are not plainly without a structure, in a fixed order.

    `heavy` stands in for `heavy_compositions`, and `hydrogens_for` narrows the range of hydrogen.
    """
    least, most = dict(formula._ranges).get(HYDROGEN, (0, 0))
    charge = formula._charge
    # Placing a charge can give what the formula also spells out, or the same ion twice.
    seen = set()

    def completed(others: Composition) -> Iterator[Composition]:
        capacity = 2 + sum((atom.valence - 2) * count for atom, count in others.items())
        if charge is not None:
            capacity += MAX_CHARGE + sum(abs(a.charge) * count for a, count in others.items())
        allowed = hydrogens_for(others) if hydrogens_for else range(most + 1)
        for count in range(max(least, allowed.start), min(most + 1, capacity + 1, allowed.stop)):
            exact = others | {HYDROGEN: count} if count else others
            for found in [exact] if charge is None else placements(exact, charge):
                if obstacle(found) is None and (key := frozenset(found.items())) not in seen:
                    if charge is not None:
                        seen.add(key)
                    yield found

    return chain.from_iterable(
        map(completed, heavy_compositions(formula) if heavy is None else heavy)
    )


def why_empty(formula: Formula) -> str:
    """The reason that a formula has no isomers, given that it has none."""
    if any(low < high for _, (low, high) in formula._ranges):
        return "no formula within the ranges has a structure"
    exact = {atom: count for atom, (count, _) in formula._ranges}
    options = [exact] if formula._charge is None else list(placements(exact, formula._charge))
    # An ion that cannot bond at all is the least telling reason.
    options.sort(key=lambda option: any(atom.valence == 0 for atom in option))
    if not options:
        return "no atom can carry the charge"
    return obstacle(options[0]) or "the valences cannot be met with bonds of order 3 at most"


def obstacle(composition: Composition) -> str | None:
    """Why the valences rule out a connected structure, if they do so by their sum."""
    atoms = sum(composition.values())
    valences = sum(atom.valence * count for atom, count in composition.items())
    if atoms == 0:
        return "there are no atoms"
    if atoms > 1 and (inert := next((a for a in composition if a.valence == 0), None)):
        return f"{inert} forms no bonds"
    if (excess := 2 * (atoms - 1) - valences) > 0:
        if (hydrogens := composition.get(HYDROGEN, 0)) >= excess:
            return f"too many hydrogens; the other atoms can hold {hydrogens - excess} at most"
        return "too many univalent atoms for the others to hold"
    if valences % 2:
        return (
            "the valences add up to an odd number; for an ion add + or -, "
            "and for a radical use a type such as C[rad=1]"
        )
    return None


def _could_be_smiles(text: str) -> bool:
    """Whether text that reads as a formula is worth showing to RDKit, which is slow to import."""
    if re.search("[Hh]", re.sub(r"\[.*?\]", "", text)) or re.search(r"[\[(]\w{3,}=", text):
        return False
    symbols = re.findall("cl|br|[a-z]", text.lower())
    return len(set(symbols)) < len(symbols) or bool(re.search("[=#]", text))


def _refuse_smiles(text: str, as_formula: str | None) -> None:
    """Raises if the text is also the SMILES of a molecule with some other formula."""
    from molgen.smiles.rdkit_bridge import formula_of_smiles

    meant = formula_of_smiles(text.strip()) if len(text) <= MAX_LENGTH else None
    if meant not in (None, as_formula):
        other = f" (for just the atoms typed, write {as_formula})" if as_formula else ""
        raise FormulaError(f"looks like SMILES; its formula is {meant}{other}", text, 0) from None
