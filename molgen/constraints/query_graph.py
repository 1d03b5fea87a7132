"""A pattern as molgen holds it: a test for each atom, and a set of types for each bond."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from molgen import _kernel

UNBOUNDED: int = _kernel.UNBOUNDED

# Bond types as bits: single, double and triple in a chain; the same in a ring; and aromatic.
SINGLE, DOUBLE, TRIPLE, AROMATIC = 0b0001001, 0b0010010, 0b0100100, 0b1000000
IN_RING, ANY_BOND = 0b1111000, 0b1111111


@dataclass(frozen=True)
class Has:
    """One of the atom states' properties lies within bounds."""

    name: str
    low: int
    high: int


@dataclass(frozen=True)
class OnRings:
    """A number that depends on the atom's rings lies within bounds."""

    kind: _kernel.Is
    low: int
    high: int


@dataclass(frozen=True)
class Not:
    test: Test


@dataclass(frozen=True)
class AllOf:
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class AnyOf:
    tests: tuple[Test, ...]


@dataclass(frozen=True)
class Environment:
    """The atom can be the first of another shape."""

    shape: QueryGraph


@dataclass(frozen=True)
class Opaque:
    """Something that only RDKit can decide."""


Test = Has | OnRings | Not | AllOf | AnyOf | Environment | Opaque


@dataclass(frozen=True)
class QueryGraph:
    atoms: tuple[Test, ...]
    bonds: tuple[tuple[int, int, int], ...] = ()
    """Two atoms, and the types."""

    def __add__(self, other: QueryGraph) -> QueryGraph:
        """Both, on disjoint atoms."""
        n = len(self.atoms)
        shifted = tuple((a + n, b + n, types) for a, b, types in other.bonds)
        return QueryGraph(self.atoms + other.atoms, self.bonds + shifted)

    def tests(self) -> list[Test]:
        """All, however deeply they are nested."""
        found = list(self.atoms)
        for test in found:
            match test:
                case Not(inner):
                    found.append(inner)
                case AllOf(inner) | AnyOf(inner) | Environment(QueryGraph(inner)):
                    found += inner
        return found

    def relaxed(
        self, weaker: Callable[[Test], Test | None], bond: Callable[[int], int]
    ) -> QueryGraph:
        """One that matches wherever this one does.

        `weaker` gives None for a simple test that can stay, and otherwise one that follows from it.
        """

        def relax(test: Test, wanted: bool) -> Test:
            """Under a negation, `wanted` is false and the test must become stricter."""
            match test:
                case Not(operand):
                    return Not(relax(operand, not wanted))
                case AllOf(tests) | AnyOf(tests):
                    return type(test)(tuple(relax(operand, wanted) for operand in tests))
                case Environment(shape):
                    return Environment(shape.relaxed(weaker, bond)) if wanted else AnyOf(())
            if (other := weaker(test)) is None:
                return test
            return other if wanted else AnyOf(())

        atoms = tuple(relax(test, True) for test in self.atoms)
        return QueryGraph(atoms, tuple((a, b, bond(types)) for a, b, types in self.bonds))


ANY_ATOM = AllOf(())
