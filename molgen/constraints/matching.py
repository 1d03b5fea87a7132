"""Constraints on the number of matches of a shape."""

from dataclasses import dataclass

from molgen import _kernel
from molgen.constraints.compiling import Seed, certain_states, possible_states, query_for, seed_for
from molgen.constraints.constraint import Constraint, Demand, Span
from molgen.constraints.palette import Palette
from molgen.constraints.shape import Shape

_MOST_ATOMS = 64


@dataclass(frozen=True)
class Matches(Constraint):
    shape: Shape
    span: Span

    def as_searched(self, palette: Palette, raw: bool) -> tuple[Shape, Span]:
        """What the kernel is to ask."""
        return self.shape, self.span

    def demand(self, palette: Palette, raw: bool) -> Demand:
        shape, span = self.as_searched(palette, raw)
        if len(shape.atoms) > _MOST_ATOMS:
            return Demand([palette.everything] * len(shape.atoms) * min(span.low, 1))
        states = possible_states(shape, palette)
        if len(states) > 1:
            return Demand(states * min(span.low, 1))
        cap = certain_states(shape.atoms[0], palette), span.high
        return Demand(states * min(span.low, _MOST_ATOMS + 1), cap=cap)

    def seed(self, palette: Palette, raw: bool) -> Seed:
        shape, span = self.as_searched(palette, raw)
        return seed_for(shape, palette) if span.low > 0 else []

    def rules(self, palette: Palette, raw: bool) -> list[_kernel.Rule]:
        shape, span = self.as_searched(palette, raw)
        # A shape that cannot occur is either harmless, or has been refused by its demand.
        if span == Span() or len(shape.atoms) > _MOST_ATOMS:
            return []
        if not all(possible_states(shape, palette)):
            return []
        return [_kernel.match_count(query_for(shape, palette), span.for_kernel())]
