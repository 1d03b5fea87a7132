"""Constraints on the number of matches of a shape."""

from dataclasses import dataclass

from molgen import _kernel
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.compiling import Seed, certain_states, possible_states, query_for, seed_for
from molgen.constraints.conditions import Conditions
from molgen.constraints.constraint import Constraint, Demand, Span
from molgen.constraints.query_graph import QueryGraph

_MOST_ATOMS = 64


@dataclass(frozen=True)
class Matches(Constraint):
    shape: QueryGraph
    span: Span

    def as_searched(self, atom_states: AtomStates, raw: bool) -> tuple[QueryGraph, Span]:
        """What the kernel is to ask."""
        return self.shape, self.span

    def demand(self, atom_states: AtomStates, raw: bool) -> Demand:
        shape, span = self.as_searched(atom_states, raw)
        if len(shape.atoms) > _MOST_ATOMS:
            return Demand([atom_states.everything] * len(shape.atoms) * min(span.low, 1))
        states = possible_states(shape, atom_states)
        if len(states) > 1:
            return Demand(states * min(span.low, 1))
        cap = certain_states(shape.atoms[0], atom_states), span.high
        return Demand(states * min(span.low, _MOST_ATOMS + 1), cap=cap)

    def conditions(self, atom_states: AtomStates, raw: bool) -> Conditions:
        shape, span = self.as_searched(atom_states, raw)
        return Conditions([(shape, span)] if len(shape.atoms) <= _MOST_ATOMS else [])

    def seed(self, atom_states: AtomStates, raw: bool) -> Seed:
        shape, span = self.as_searched(atom_states, raw)
        return seed_for(shape, atom_states) if span.low > 0 else []

    def rules(self, atom_states: AtomStates, raw: bool) -> list[_kernel.Rule]:
        shape, span = self.as_searched(atom_states, raw)
        # A shape that cannot occur is either harmless, or has been refused by its demand.
        if span == Span() or len(shape.atoms) > _MOST_ATOMS:
            return []
        if not all(possible_states(shape, atom_states)):
            return []
        return [_kernel.match_count(query_for(shape, atom_states), span.for_kernel())]
