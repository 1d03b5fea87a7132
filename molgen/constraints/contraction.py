"""Required substituents as macroatoms: a smaller formula, with constraints that say the same.

Each copy of such a substituent becomes one univalent atom, its *macroatom*. All copies are
contracted, not just as many as are required. So a structure has exactly one contracted form, and
none can come twice. Where the other atoms could make a further copy, each number of copies gets a
search of its own, in which the pattern is forbidden among those other atoms.

That needs the copies to be disjoint. Two sides of bonds overlap only if one holds the other, or if
together they are the whole molecule, and both cases are refused here.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from molgen.atoms.compositions import Composition, heavy_atoms, unsaturation_of
from molgen.atoms.types import AtomType
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.constraint import Constraint, Demand, Fixed, Span
from molgen.constraints.matching import Matches
from molgen.constraints.query_graph import (
    UNBOUNDED,
    AllOf,
    AnyOf,
    Environment,
    Has,
    Not,
    QueryGraph,
    Test,
)
from molgen.constraints.structural import ONE_KEKULE_FORM
from molgen.constraints.substituents import (
    CHAIN_SINGLE,
    STAND_IN,
    Substituent,
    substituents_of,
)
from molgen.constraints.substructures import Substructure
from molgen.formula.formula import obstacle
from molgen.graphs.graph import reachable

_FIRST_MASS = 201  # macroatoms are isotopes of astatine, which are told apart by their mass
_IS_MACROATOM = Has("element", 85, 85)
_MOST_SEARCHES = 24  # for one formula
_MOST_KINDS = 8
_MOST_WAYS = 1000
_COMMON = 6  # copies; from here on, pruning was measured to be faster

Copies = tuple[int, ...]
"""The number of each substituent."""


class Declined(Exception):
    """Macroatoms cannot serve. The message says why, in words that follow "since"."""


class _Unmet(Exception):
    """No structure with these numbers of copies meets the constraints."""


class Contracted(NamedTuple):
    composition: Composition
    constraints: list[Constraint]
    macroatoms: dict[AtomType, Substituent]


class _Family(NamedTuple):
    """The substituents that one pattern matches, such as the two Kekulé forms of 2-pyridyl."""

    shape: QueryGraph
    members: tuple[int, ...]


class Contraction:
    """For one set of atom types. Making one raises `Declined` if there is nothing to contract."""

    def __init__(
        self,
        constraints: Sequence[Constraint],
        atom_states: AtomStates,
        accepts: Callable[[Substituent, Fixed], bool],
    ) -> None:
        self._constraints, self._atom_states = constraints, atom_states
        self._merges = ONE_KEKULE_FORM in constraints
        self.substituents: list[Substituent] = []
        self._families: dict[QueryGraph, _Family] = {}
        self._find_families()
        if not self._families:
            raise Declined("no required pattern is a whole substituent, with one bond to the rest")
        if any(atom.element in ("H", STAND_IN.element) for atom in atom_states.types):
            raise Declined("the formula has astatine or isotopes of hydrogen")
        self._refuse_nested()
        local = [c for c in constraints if isinstance(c, Fixed) and c.is_local]
        self._allowed = [all(accepts(s, c) for c in local) for s in self.substituents]

    def searches(self, composition: Composition) -> list[Contracted]:
        """Together they give each isomer once. Those with the fewest macroatoms come first."""
        if heavy_atoms(composition) <= 2 * max(s.size for s in self.substituents):
            raise Declined("a substituent is half of the molecule or more")
        ways = list(islice(self._ways(composition, ()), _MOST_WAYS))
        if len(ways) == _MOST_WAYS or min(map(max, zip(*ways, strict=True))) >= _COMMON:
            raise Declined("the formula has room for so many copies that most isomers have one")
        found = []
        for copies in sorted(ways, key=sum):
            rest = self._without(composition, copies)
            macroatoms = {macroatom(i): self.substituents[i] for i, n in enumerate(copies) if n}
            whole = rest | {macroatom(i): n for i, n in enumerate(copies) if n}
            if obstacle(whole) or all(atom.valence < 2 for atom in whole):
                continue
            try:
                constraints = [new for c in self._constraints for new in self._rewritten(c, copies)]
            except _Unmet:
                continue
            found.append(Contracted(whole, constraints + self._no_further_copy(whole), macroatoms))
            if len(found) > _MOST_SEARCHES:
                raise Declined("the formula can hold too many numbers of such substituents")
        return found

    def _find_families(self) -> None:
        numbers: dict[object, int] = {}
        for constraint in self._constraints:
            if not isinstance(constraint, Substructure) or not constraint.requires_substructure:
                continue
            for shape in (pattern.shape for pattern in constraint.patterns):
                if shape in self._families or not _is_plain_and_connected(shape):
                    continue
                members = set()
                for substituent in substituents_of(shape, self._atom_states):
                    graph = substituent.aromatic_graph if self._merges else substituent.graph
                    if (form := graph.coloured().certificate()) not in numbers:
                        numbers[form] = len(self.substituents)
                        self.substituents.append(substituent)
                    members.add(numbers[form])
                if members:
                    self._families[shape] = _Family(shape, tuple(sorted(members)))
        distinct = {family.members for family in self._families.values()}
        if sum(map(len, distinct)) > len(self.substituents):
            raise Declined("two patterns match some of the same substituents")
        if len(self.substituents) > _MOST_KINDS:
            raise Declined("the patterns match too many substituents")

    def _refuse_nested(self) -> None:
        for family in self._families.values():
            for i, substituent in enumerate(self.substituents):
                atoms = substituent.atoms_for(family.shape, self._atom_states)
                if i not in family.members and (
                    atoms is None or substituent.count_matches(family.shape, atoms)
                ):
                    raise Declined("one required substituent lies within another")

    def _ways(self, composition: Composition, chosen: Copies) -> Iterator[Copies]:
        """All numbers of copies for which the formula has the atoms and the unsaturation."""
        if len(chosen) == len(self.substituents):
            yield chosen
            return
        substituent, copies = self.substituents[len(chosen)], 0
        while True:
            yield from self._ways(composition, (*chosen, copies))
            rest = self._without(composition, (*chosen, copies))
            rest[STAND_IN] = sum(chosen) + copies
            if not self._allowed[len(chosen)] or not _has_room(rest, substituent):
                return
            copies += 1

    def _without(self, composition: Composition, copies: Copies) -> Composition:
        rest = Counter(composition)
        for substituent, n in zip(self.substituents, copies, strict=False):
            rest.subtract({atom: n * count for atom, count in substituent.composition.items()})
        return dict(+rest)

    def _no_further_copy(self, contracted: Composition) -> list[Constraint]:
        families = {family.members: family for family in self._families.values()}.values()
        return [
            Matches("a further macroatom", _off_macroatoms(family.shape), Span(0, 0))
            for family in families
            if any(_has_room(contracted, self.substituents[i]) for i in family.members)
        ]

    def _rewritten(self, constraint: Constraint, copies: Copies) -> list[Constraint]:
        """What a contracted structure must meet, for the whole one to meet the constraint."""
        if isinstance(constraint, Substructure) and len(constraint.patterns) > 1:
            return self._rewritten_fragments(constraint, copies)
        if isinstance(constraint, Matches):
            return self._rewritten_matches(constraint, copies)
        if isinstance(constraint, Fixed):
            if constraint.is_local or constraint == ONE_KEKULE_FORM:
                return [constraint]
            if not constraint.kernel_rules:  # a function of the SMILES, or a number of rings
                rings = sum(n * s.rings for s, n in zip(self.substituents, copies, strict=True))
                demands = Demand(rings=_less(constraint.demands.rings, rings))
                return [replace(constraint, demands=demands)]
        raise Declined(f"{constraint.label} must see the whole structure")

    def _rewritten_matches(self, constraint: Matches, copies: Copies) -> list[Constraint]:
        shape = constraint.shape
        if family := self._families.get(shape):
            if _less(constraint.span, sum(copies[i] for i in family.members)).low:
                raise _Unmet
            return []
        # A match lies within a substituent, or outside them all but for roots at its ends.
        within, roots = 0, [list[Test]() for _ in shape.atoms]
        for i, n in ((i, n) for i, n in enumerate(copies) if n):
            substituent = self.substituents[i]
            atoms = substituent.atoms_for(shape, self._atom_states)
            if atoms is None or _has_environment(shape):
                raise Declined(f"{constraint.label} looks at the surroundings of atoms")
            if any(atoms) and (
                not _is_plain_and_connected(shape) or substituent.may_be_straddled(shape, atoms)
            ):
                raise Declined(f"{constraint.label} may reach into a substituent")
            within += n * substituent.count_matches(shape, atoms)
            for v, passing in enumerate(atoms):
                bonds = [types for *ends, types in shape.bonds if v in ends]
                if 0 in passing and len(bonds) == 1 and bonds[0] & CHAIN_SINGLE:
                    roots[v].append(Has("isotope", _FIRST_MASS + i, _FIRST_MASS + i))
        span = _less(constraint.span, within)
        tests = tuple(
            AnyOf((test, AllOf((_IS_MACROATOM, AnyOf(tuple(masses)))))) if masses else test
            for test, masses in zip(_off_macroatoms(shape).atoms, roots, strict=True)
        )
        rewritten = replace(constraint, shape=replace(shape, atoms=tests), span=span)
        return [] if span == Span() else [rewritten]

    def _rewritten_fragments(self, constraint: Substructure, copies: Copies) -> list[Constraint]:
        """Each fragment that is a substituent takes one copy, and the others must lie elsewhere."""
        wanted = Counter(
            self._families[p.shape].members
            for p in constraint.patterns
            if p.shape in self._families
        )
        spare: list[Substituent] = []
        for members in {family.members for family in self._families.values()}:
            if (present := sum(copies[i] for i in members)) < wanted[members]:
                raise _Unmet
            if present > wanted[members]:
                spare += [self.substituents[i] for i in members]
        others = [p for p in constraint.patterns if p.shape not in self._families]
        shape = sum((pattern.shape for pattern in others), QueryGraph(()))
        in_spare = (substituent.atoms_for(shape, self._atom_states) for substituent in spare)
        if _has_environment(shape) or any(atoms is None or any(atoms) for atoms in in_spare):
            raise Declined("a fragment that is no substituent may reach into one")
        return [replace(constraint, shape=_off_macroatoms(shape), patterns=others)] * bool(others)


def macroatom(index: int) -> AtomType:
    return AtomType(STAND_IN.element, isotope=_FIRST_MASS + index)


def _has_room(composition: Composition, substituent: Substituent) -> bool:
    return unsaturation_of(composition) >= substituent.unsaturation and all(
        composition.get(atom, 0) >= n for atom, n in substituent.composition.items()
    )


def _less(span: Span, known: int) -> Span:
    """What is left of a range for the contracted structure."""
    if span.high < known:
        raise _Unmet
    return Span(max(span.low - known, 0), span.high - known * (span.high != UNBOUNDED))


def _off_macroatoms(shape: QueryGraph) -> QueryGraph:
    return replace(shape, atoms=tuple(AllOf((test, Not(_IS_MACROATOM))) for test in shape.atoms))


def _has_environment(shape: QueryGraph) -> bool:
    return any(isinstance(test, Environment) for test in shape.tests())


def _is_plain_and_connected(shape: QueryGraph) -> bool:
    return len(reachable(shape.bonds, 0)) == len(shape.atoms) and not _has_environment(shape)
