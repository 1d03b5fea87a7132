"""Counts by formula under --rings, --bonds and --hydrogens.

Give each double bond, triple bond or group such as CH3 a weight, and the census becomes a
polynomial in those weights. It is evaluated at as many points as it has terms, modulo each prime.
The sum of the coefficients that are wanted is then a fixed linear combination of those values.
"""

import random
from collections.abc import Sequence
from math import prod

from molgen.atoms.types import HYDROGEN
from molgen.constraints.constraint import Limit
from molgen.counting.family import Family, Member

MAX_TERMS = 2000

Weights = tuple[int, int, list[list[int]]]
"""As in kernel/counting/weights.hpp."""
UNWEIGHTED: Weights = 1, 1, []

_Term = tuple[int, ...]
_MOST_HYDROGENS = 6
# What a double bond and a triple bond add to each variable.
_RAISES, _DOUBLES, _TRIPLES = (1, 2), (1, 0), (0, 1)


class Statistics:
    """The variables are some of the bonds, and then one for each group."""

    def __init__(self, family: Family, limits: Sequence[Limit]) -> None:
        self._family, self._limits = family, limits
        asked = {limit.of for limit in limits if isinstance(limit.of, int)}
        alone = {0: _RAISES, 2: _DOUBLES, 3: _TRIPLES}
        self._bonds = (
            [alone[of] for of in asked]
            if len(asked) < 2 and 1 not in asked
            else [_DOUBLES, _TRIPLES]
        )
        self._groups = sorted({limit.of for limit in limits if isinstance(limit.of, tuple)})
        self.terms = self._terms()
        """The exponents that a structure can have. It is cut short past MAX_TERMS."""

    def _terms(self) -> list[_Term]:
        members = self._family.members
        raises = max(member.unsaturation for member in members)
        terms = sorted(
            {
                tuple(a * doubles + b * triples for a, b in self._bonds)
                for triples in range(raises // 2 + 1)
                for doubles in range(raises - 2 * triples + 1)
            }
        )
        for i, (element, _) in enumerate(self._groups):
            atoms = max(
                sum(n for atom, n in m.composition.items() if atom.element == element)
                for m in members
            )
            terms = [
                (*term, count)
                for term in terms[: MAX_TERMS + 1]
                for count in range(atoms + 1)
                if self._is_possible(
                    [*term[len(self._bonds) :], count], self._groups[: i + 1], atoms
                )
            ]
        return terms

    def _is_possible(self, counts: list[int], groups: list[tuple[str, int]], atoms: int) -> bool:
        """`atoms` is the most that there are of the last group's element."""
        both = list(zip(counts, groups, strict=True))
        alike = sum(count for count, (element, _) in both if element == groups[-1][0])
        return (
            alike <= atoms
            and sum(count * hydrogens for count, (_, hydrogens) in both) <= self._family.most_filler
        )

    def points(self, prime: int) -> list[Weights]:
        """The weights are the powers of one set of them."""
        bases, _ = self._bases(prime)
        return [
            self._weights([pow(base, i, prime) for base in bases], prime)
            for i in range(len(self.terms))
        ]

    def wanted_sums(self, values: Sequence[Sequence[int]], prime: int) -> list[int]:
        """For each member, from its value at each point."""
        _, nodes = self._bases(prime)
        whole = [1]  # the polynomial with those roots, highest coefficient first
        for node in nodes:
            whole = [(a - node * b) % prime for a, b in zip([*whole, 0], [0, *whole], strict=True)]
        factors: dict[tuple[int, ...], list[int]] = {}
        sums = []
        for member, own in zip(self._family.members, zip(*values, strict=True), strict=True):
            wanted = tuple(
                node
                for node, term in zip(nodes, self.terms, strict=True)
                if self._is_wanted(member, term)
            )
            if wanted not in factors:
                factors[wanted] = _indicator(whole, wanted, prime)
            sums.append(sum(a * b for a, b in zip(factors[wanted], own, strict=True)) % prime)
        return sums

    def _bases(self, prime: int) -> tuple[list[int], list[int]]:
        """One for each variable; and the value of each term there, of which no two are equal."""
        draw = random.Random(prime)
        while True:
            bases = [draw.randrange(2, prime) for _ in self.terms[0]]
            nodes = [
                prod(pow(b, e, prime) for b, e in zip(bases, term, strict=True)) % prime
                for term in self.terms
            ]
            if len(set(nodes)) == len(nodes):
                return bases, nodes

    def _weights(self, values: list[int], prime: int) -> Weights:
        double, triple = (
            prod(value ** gains[i] for value, gains in zip(values, self._bonds, strict=False))
            % prime
            for i in range(2)
        )
        of_group = dict(zip(self._groups, values[len(self._bonds) :], strict=True))
        rows = [
            [of_group.get((atom.element, n), 1) for n in range(_MOST_HYDROGENS + 1)]
            for atom in self._family.atoms
        ]
        return double, triple, rows if of_group else []

    def _is_wanted(self, member: Member, term: _Term) -> bool:
        known = dict(zip([*self._bonds, *self._groups], term, strict=True))
        doubles, triples = known.get(_DOUBLES, 0), known.get(_TRIPLES, 0)
        raises = known.get(_RAISES, doubles + 2 * triples)
        halogens = sum(
            n
            for atom, n in member.composition.items()
            if atom.valence == 1 and atom.element != HYDROGEN.element
        )
        singles = member.bonds - raises - doubles - triples + halogens
        of_bonds = member.unsaturation - raises, singles, doubles, triples
        return all(
            span.low <= (of_bonds[of] if isinstance(of, int) else known[of]) <= span.high
            for of, span in self._limits
        )


def _indicator(whole: list[int], wanted: Sequence[int], prime: int) -> list[int]:
    """Lagrange's polynomial, lowest power first: 1 at the wanted roots, and 0 at the others."""
    total = [0] * (len(whole) - 1)
    for node in wanted:
        quotient, carry, value = [], 0, 0
        for coefficient in whole[:-1]:
            quotient.append(carry := (carry * node + coefficient) % prime)
            value = (value * node + carry) % prime
        scale = pow(value, -1, prime)
        total = [(a + scale * b) % prime for a, b in zip(total, quotient, strict=True)]
    return total[::-1]
