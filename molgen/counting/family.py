"""Compositions that one table of sub-formulas can count together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from math import prod
from typing import NamedTuple

from molgen.atoms.compositions import Composition
from molgen.atoms.types import HYDROGEN


class Member(NamedTuple):
    composition: Composition
    exponents: list[int]  # for each of the family's types
    bonds: int  # the sum of the orders of all bonds between vertices
    unsaturation: int  # rings, and bond orders beyond the first


class Family:
    """Each composition needs a *vertex*: an atom of valence 2 or more.

    The most numerous univalent type, normally hydrogen, is the *filler*. Its number follows from
    the others and from the bonds, so it needs no variable of its own.
    """

    def __init__(
        self, compositions: list[Composition], *, is_filled_by_hydrogen: bool = False
    ) -> None:
        most = Counter(compositions[0])
        for composition in compositions:
            most |= Counter(composition)
        univalent = (atom for atom, _ in most.most_common() if atom.valence == 1)
        filler = next(
            (atom for atom in univalent if atom == HYDROGEN or not is_filled_by_hydrogen), None
        )
        self.filler = filler
        self.most_filler = most.pop(filler) if filler else 0
        self.types = [(atom.valence, count) for atom, count in most.most_common()]
        """The valence and the greatest count of each, by falling count."""
        self.vertices = sum(count for valence, count in self.types if valence > 1)
        self.monomials = prod(count + 1 for _, count in self.types)
        self.top_valence = max(valence for valence, _ in self.types)
        self.atoms = atoms = [atom for atom, _ in most.most_common()]
        self.members = []
        for composition in compositions:
            vertices = sum(n for atom, n in composition.items() if atom.valence > 1)
            ends = sum(
                atom.valence * n if atom.valence > 1 else -n for atom, n in composition.items()
            )
            exponents = [composition.get(atom, 0) for atom in atoms]
            self.members.append(Member(composition, exponents, ends // 2, ends // 2 - vertices + 1))
        self.most_bonds = max(member.bonds for member in self.members)


def families(
    compositions: Iterable[Composition], *, is_filled_by_hydrogen: bool = False
) -> list[Family]:
    """The placements of a charge go apart, since each further type doubles a table."""
    by_ions = defaultdict(list)
    for composition in compositions:
        ions = frozenset((atom, count) for atom, count in composition.items() if atom.charge)
        by_ions[ions].append(composition)
    return [Family(own, is_filled_by_hydrogen=is_filled_by_hydrogen) for own in by_ions.values()]
