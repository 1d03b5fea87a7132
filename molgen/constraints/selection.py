"""Constraints that choose among exact formulas: a mass, and mixes of valences."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, combinations_with_replacement, product

from molgen.atoms.compositions import Composition
from molgen.atoms.elements import default_valence
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.formula.formula import MAX_COMBINATIONS, Formula, compositions, heavy_compositions
from molgen.utilities.errors import InputError

DEFAULT_PPM = 5.0

_ELECTRON = 0.000548579909


class Selection:
    def __init__(
        self,
        mass: float | None = None,
        ppm: float | None = None,
        valences: Mapping[str, Sequence[int]] | None = None,
        has_higher_valences: bool = False,
    ) -> None:
        self._has_higher_valences = has_higher_valences
        self.mass, self.ppm = mass, DEFAULT_PPM if ppm is None else ppm
        if not (mass is None or 0 < mass < math.inf) or not 0 <= self.ppm < 1e6:
            raise InputError("the mass must be positive, and ppm from 0 to less than a million")
        self._valences = dict(valences or {})
        for element, options in self._valences.items():
            for valence in options:
                AtomType(element, valence=valence)

    def __or__(self, other: "Selection") -> "Selection":
        """What both ask."""
        by_mass = other if self.mass is None else self
        higher = self._has_higher_valences or other._has_higher_valences
        return Selection(by_mass.mass, by_mass.ppm, self._valences | other._valences, higher)

    def compositions(self, formula: Formula) -> Iterator[Composition]:
        """Raises at once if there are too many to go through."""
        if not self._has_higher_valences:
            return self._by_mass_and_valences(formula)
        from molgen.formula.higher_valences import check_is_plain, typed_formulas

        check_is_plain(formula)
        return chain.from_iterable(map(typed_formulas, self._by_mass_and_valences(formula)))

    def _by_mass_and_valences(self, formula: Formula) -> Iterator[Composition]:
        if not self._valences and self.mass is None:
            return compositions(formula)
        heavy = heavy_compositions(formula)
        if self.mass is not None:
            heavy = filter(self._hydrogens_for, heavy)
        if self._valences:
            heavy = iter(self._mixed(heavy))
        if self.mass is None:
            return compositions(formula, heavy)
        return filter(self._has_mass, compositions(formula, heavy, self._hydrogens_for))

    def _mixed(self, heavy: Iterator[Composition]) -> list[Composition]:
        """The list has no repeats, though ranges of S and of S[val=4] may overlap."""
        found: dict[frozenset[tuple[AtomType, int]], Composition] = {}
        for composition in heavy:
            options = [(self._variants(atom), count) for atom, count in composition.items()]
            mixes = math.prod(math.comb(n + len(types) - 1, n) for types, n in options)
            if len(found) + mixes > MAX_COMBINATIONS:
                raise InputError(
                    f"the valences make more formulas than the limit of {MAX_COMBINATIONS:,}"
                )
            for mix in product(*(combinations_with_replacement(*option) for option in options)):
                counts = Counter(atom for atoms in mix for atom in atoms)
                found.setdefault(frozenset(counts.items()), dict(counts))
        return list(found.values())

    def _variants(self, atom: AtomType) -> list[AtomType]:
        """An atom whose type the formula spells out keeps it."""
        if atom.element not in self._valences or atom.charge:
            return [atom]
        if atom.valence != default_valence(atom.element):
            return [atom]
        valences = sorted(set(self._valences[atom.element]))
        return [AtomType(atom.element, valence=v, isotope=atom.isotope) for v in valences]

    def _hydrogens_for(self, heavy: Composition) -> range:
        """A little too wide, since the charge is still to be placed."""
        assert self.mass is not None
        slack = self.mass * self.ppm / 1e6 + 0.01
        missing, each = self.mass - _mass(heavy), _atom_mass(HYDROGEN)
        return range(
            max(0, math.ceil((missing - slack) / each)), int((missing + slack) // each) + 1
        )

    def _has_mass(self, composition: Composition) -> bool:
        assert self.mass is not None
        return abs(_mass(composition) - self.mass) <= self.mass * self.ppm / 1e6


def _mass(composition: Composition) -> float:
    return sum(_atom_mass(atom) * count for atom, count in composition.items())


@cache
def _atom_mass(atom: AtomType) -> float:
    from rdkit import Chem

    table = Chem.GetPeriodicTable()
    isotope = atom.isotope or table.GetMostCommonIsotope(atom.element)
    if not (mass := table.GetMassForIsotope(atom.element, isotope)):
        raise InputError(f"the mass of {atom} is not known")
    return float(mass) - atom.charge * _ELECTRON
