"""What the atoms-first search is told of the constraints: conditions that every answer meets.

They may say less than the constraints do, since the rules still judge each finished structure.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from molgen import _kernel
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.compiling import certain_states, condition_atoms, possible_states
from molgen.constraints.query_graph import (
    ANY_BOND,
    SINGLE,
    UNBOUNDED,
    AllOf,
    Environment,
    Not,
    QueryGraph,
    Test,
)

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
        matches += _from_excluded_neighbours(*match, atom_states)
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


def _from_excluded_neighbours(
    shape: QueryGraph, bounds: Bounds, atom_states: AtomStates
) -> Iterator[tuple[QueryGraph, Bounds]]:
    """An atom with a known number of neighbours: `[CH3;!$(CO)]` says as much as `[CH3][!O]`."""
    tests = _conjuncts(shape.atoms[0]) if len(shape.atoms) == 1 else []
    for test in tests:
        match test:
            case Not(Environment(QueryGraph((root, neighbour), ((_, _, types),)))):
                centre = AllOf(tuple(other for other in tests if other is not test))
            case _:
                continue
        [states] = possible_states(QueryGraph((centre,)), atom_states)
        members = list(atom_states.members(states))
        is_saturated = not any(state.aromatic or state.raises for state in members)
        degrees = {state.degree for state in members} - {0}
        if states & ~certain_states(root, atom_states) or len(degrees) != 1:
            continue
        if (SINGLE if is_saturated else ANY_BOND) & ~types:
            continue
        [degree] = degrees
        bonds = tuple((0, 1 + i, ANY_BOND) for i in range(degree))
        # In a ring of three, several atoms with their neighbours are the same set.
        low, high = bounds
        star = QueryGraph((centre, *[Not(neighbour)] * degree), bonds)
        yield star, (low if degree == 1 else min(low, 1), high)


def _conjuncts(test: Test) -> list[Test]:
    if isinstance(test, AllOf):
        return [inner for operand in test.tests for inner in _conjuncts(operand)]
    return [test]
