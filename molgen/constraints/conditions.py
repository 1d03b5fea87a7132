"""What the atoms-first search is told of the constraints: conditions that every answer meets.

They may say less than the constraints do, since the rules still judge each finished structure.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from molgen import _kernel
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.compiling import condition_atoms
from molgen.constraints.query_graph import UNBOUNDED, AllOf, Environment, QueryGraph, Test

Bounds = tuple[int, int]
"""Both ends are included."""

_ANY: Bounds = 0, UNBOUNDED


class Conditions(NamedTuple):
    matches: Sequence[tuple[QueryGraph, Bounds]] = ()
    double_bonds: Bounds = _ANY
    triple_bonds: Bounds = _ANY
    longest_ring: int = UNBOUNDED
    allenes: bool = True
    carbon_signals: Bounds = _ANY


def for_kernel(each: Sequence[Conditions], atom_states: AtomStates) -> _kernel.Conditions:
    """All of them together."""
    matches = [match for conditions in each for match in conditions.matches]
    for match in matches:
        matches += _from_environments(*match)
    return _kernel.Conditions(
        [
            _kernel.ConditionPattern(condition_atoms(shape, atom_states), _kernel.Range(*bounds))
            for shape, bounds in dict.fromkeys(matches)
        ],
        _common(conditions.double_bonds for conditions in each),
        _common(conditions.triple_bonds for conditions in each),
        min((conditions.longest_ring for conditions in each), default=UNBOUNDED),
        all(conditions.allenes for conditions in each),
        [kind for kind, atom in enumerate(atom_states.types) if atom.element == "C"],
        _common(conditions.carbon_signals for conditions in each),
    )


def _common(bounds: Iterable[Bounds]) -> _kernel.Range:
    lows, highs = zip(_ANY, *bounds, strict=True)
    return _kernel.Range(max(lows), min(highs))


def _from_environments(shape: QueryGraph, bounds: Bounds) -> Iterator[tuple[QueryGraph, Bounds]]:
    """The search cannot look into a recursive SMARTS, but `[C;$(C=O)]` says much as `C=O` does."""
    low, high = bounds
    is_forbidden_atom = high == 0 and len(shape.atoms) == 1
    for atom in shape.atoms if low or is_forbidden_atom else ():
        tests = _conjuncts(atom)
        for test in tests:
            if isinstance(test, Environment) and 1 < len(test.shape.atoms) <= 64:
                root, *rest = test.shape.atoms
                root = AllOf((root, *(other for other in tests if other is not test)))
                # Only the first is unfolded here, since the new shape brings the others with it.
                yield QueryGraph((root, *rest), test.shape.bonds), (1, UNBOUNDED) if low else bounds
                break


def _conjuncts(test: Test) -> list[Test]:
    if isinstance(test, AllOf):
        return [inner for operand in test.tests for inner in _conjuncts(operand)]
    return [test]
