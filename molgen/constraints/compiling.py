"""A query graph and the atom states of a formula, made into the kernel's query."""

from collections import Counter
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from molgen import _kernel
from molgen._kernel import Is
from molgen.constraints.atom_states import AtomStates, States
from molgen.constraints.query_graph import (
    AROMATIC,
    DOUBLE,
    SINGLE,
    UNBOUNDED,
    AllOf,
    AnyOf,
    Environment,
    Has,
    Not,
    OnRings,
    QueryGraph,
    Test,
)

Seed = list[tuple[list[int], int, int]]
"""For each vertex: its earlier neighbours, its greatest degree, and its earlier twin or -1."""

# Of a piece: its vertices, with those that can have no further neighbour counted twice. Lighter
# ones are in most skeletons anyway, and in very many ways.
_LEAST_SEED_WEIGHT = 4


class _MatchStep(NamedTuple):
    """One atom, in the order of the search."""

    test: Test
    states: States  # all in which it could match
    bonds: list[tuple[int, int]]  # to earlier steps
    may_be_ligand: bool
    after: int
    piece: int


def possible_states(shape: QueryGraph, atom_states: AtomStates) -> list[States]:
    """For each atom, all in which it could match, going by its test and its bonds."""
    found = [_bounds(test, atom_states)[0] for test in shape.atoms]
    ends = atom_states.where("degree", 1, 1)
    for index in range(len(found)):
        bonds = [(a + b - index, types) for a, b, types in shape.bonds if index in (a, b)]
        raises = 0
        for other, types in bonds:
            # An atom that ends a chain has all its raises in this bond.
            is_raised_end = not found[other] & ~(ends & ~atom_states.where("raises", 0, 0))
            raises += is_raised_end if types & (SINGLE | AROMATIC) else 1 if types & DOUBLE else 2
        found[index] &= atom_states.where("degree", len(bonds), UNBOUNDED)
        found[index] &= atom_states.where("raises", raises, UNBOUNDED)
        if any(types == AROMATIC for _, types in bonds):
            found[index] &= atom_states.where("aromatic", 1, 1)
    return found


def certain_states(test: Test, atom_states: AtomStates) -> States:
    """Those in which an atom passes, whatever its surroundings."""
    return _bounds(test, atom_states)[1]


def query_for(shape: QueryGraph, atom_states: AtomStates) -> _kernel.Query:
    tests: list[_kernel.Test] = []
    shapes: list[list[_kernel.QueryAtom]] = []
    known: dict[tuple[object, ...], int] = {}

    def add(kind: Is, *operands: int, low: int = 0, high: int = 0, states: States = 0) -> int:
        if (key := (kind, operands, low, high, states)) not in known:
            known[key] = len(tests)
            tests.append(_kernel.Test(kind, operands, low, high, atom_states.cells(states)))
        return known[key]

    def add_test(test: Test, within: States = atom_states.everything) -> int:
        may, must = (bound & within for bound in _bounds(test, atom_states))
        local = add(Is.LOCAL, states=may)
        if may == must:
            return local
        match test:
            case OnRings(kind, low, high):
                rest = add(kind, low=low, high=high)
            case Environment(inner):
                rest = add(Is.ENVIRONMENT, low=add_shape(inner, rooted=True))
            case Not(operand):
                rest = add(Is.NOT, add_test(operand))
            case AllOf(operands) | AnyOf(operands):
                rest = add(Is.ALL if isinstance(test, AllOf) else Is.ANY, *map(add_test, operands))
            case _:
                raise AssertionError("an opaque test cannot be compiled")
        return add(Is.ALL, local, rest)

    def add_shape(shape: QueryGraph, *, rooted: bool) -> int:
        atoms = []
        for step in _steps(shape, atom_states, rooted):
            raises = [state.raises for state in atom_states.members(step.states)] or [0]
            facts = min(raises), max(raises), step.may_be_ligand, step.after
            atoms.append(_kernel.QueryAtom(add_test(step.test, step.states), step.bonds, *facts))
        shapes.append(atoms)
        return len(shapes) - 1

    add_shape(shape, rooted=False)
    return _kernel.Query(tests, shapes)


def condition_atoms(shape: QueryGraph, atom_states: AtomStates) -> list[_kernel.ConditionAtom]:
    """For the atoms-first search, to which a ligand is an atom like any other."""
    return [
        _kernel.ConditionAtom(
            atom_states.cells(step.states),
            atom_states.cells(certain_states(step.test, atom_states)),
            step.bonds,
        )
        for step in _steps(shape, atom_states, rooted=False, ligands_last=False)
    ]


def seed_for(shape: QueryGraph, atom_states: AtomStates) -> Seed:
    """A graph that the skeleton of every match contains."""
    steps = _steps(shape, atom_states, rooted=False)
    ligands = atom_states.where("valence", 0, 1)
    degrees, sizes, weights = {}, Counter[int](), Counter[int]()
    for i, step in enumerate(steps):
        if not step.may_be_ligand:
            later = [other for other in steps if i in dict(other.bonds)]
            degrees[i] = max(state.degree for state in atom_states.members(step.states))
            sizes[step.piece] += 1
            weights[step.piece] += 1 + (degrees[i] == len(step.bonds) + len(later))
            degrees[i] -= sum(not other.states & ~ligands for other in later)
    kept = [
        i for i in degrees if sizes[p := steps[i].piece] > 2 and weights[p] >= _LEAST_SEED_WEIGHT
    ]
    place = {i: n for n, i in enumerate(kept)} | {-1: -1}
    return [
        ([place[j] for j, _ in steps[i].bonds], degrees[i], place[steps[i].after]) for i in kept
    ]


def _bounds(test: Test, atom_states: AtomStates) -> tuple[States, States]:
    """The states in which it may hold, and those in which it must."""
    everything = atom_states.everything
    match test:
        case Has(name, low, high):
            return (states := atom_states.where(name, low, high)), states
        case Not(operand):
            may, must = _bounds(operand, atom_states)
            return everything & ~must, everything & ~may
        case AllOf(operands) | AnyOf(operands):
            join, start = (and_, everything) if isinstance(test, AllOf) else (or_, 0)
            each = [_bounds(operand, atom_states) for operand in operands]
            return reduce(join, (b[0] for b in each), start), reduce(
                join, (b[1] for b in each), start
            )
        case Environment(shape) if len(shape.atoms) == 1:
            return _bounds(shape.atoms[0], atom_states)
        case Environment(shape):
            states_of = possible_states(shape, atom_states)
            return states_of[0] if all(states_of) and len(states_of) <= 64 else 0, 0
    return everything, 0


def _steps(
    shape: QueryGraph, atom_states: AtomStates, rooted: bool, ligands_last: bool = True
) -> list[_MatchStep]:
    """Each piece starts at its rarest atom and closes rings early."""
    states = possible_states(shape, atom_states)
    bonds: list[dict[int, int]] = [{} for _ in states]
    for a, b, types in shape.bonds:
        bonds[a][b] = bonds[b][a] = types
    carbon = atom_states.where("element", 6, 6)
    ligands = atom_states.where("valence", 0, 1) if ligands_last else 0
    optional = [bool(s & ligands) and not (rooted and i == 0) for i, s in enumerate(states)]

    def urgency(atom: int) -> tuple[int, ...]:
        ties = sum(other in order for other in bonds[atom])
        is_root = rooted and atom == 0
        rarity = not states[atom] & carbon, -states[atom].bit_count(), len(bonds[atom])
        return is_root, not optional[atom], ties, *rarity, -atom

    order: list[int] = []
    while rest := [atom for atom in range(len(states)) if atom not in order]:
        order.append(max(rest, key=urgency))
    steps: list[_MatchStep] = []
    for place, atom in enumerate(order):
        earlier = [(order.index(o), t) for o, t in bonds[atom].items() if o in order[:place]]
        piece = steps[earlier[0][0]].piece if earlier else place
        steps.append(
            _MatchStep(shape.atoms[atom], states[atom], earlier, optional[atom], -1, piece)
        )
    return steps if rooted else _with_twins_in_order(steps)


def _with_twins_in_order(steps: list[_MatchStep]) -> list[_MatchStep]:
    """Equal pieces need to be tried in only one order."""
    latest: dict[tuple[object, ...], int] = {}
    for first in sorted({step.piece for step in steps}):
        places = [i for i, step in enumerate(steps) if step.piece == first]
        form = tuple(
            (steps[i].test, *sorted((places.index(j), types) for j, types in steps[i].bonds))
            for i in places
        )
        steps[first] = steps[first]._replace(after=latest.get(form, -1))
        latest[form] = first
    return steps
