"""What every constraint offers. It can prune at five levels, from the earliest to the last.

1. `demand`: what a formula must have. That can rule out the formula, or narrow its skeletons.
2. `conditions`: what the atoms-first search is to build, and what to avoid.
3. `seed`: a graph from which the stages can start.
4. `rules`: constraints in the kernel, each of which names the stages of the search that it watches.
5. `check`: a function of each finished structure, for what the kernel cannot settle.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from molgen import _kernel
from molgen.constraints.atom_states import AtomStates, States
from molgen.constraints.compiling import Seed
from molgen.constraints.conditions import Conditions
from molgen.constraints.query_graph import UNBOUNDED

Check = Callable[[str], bool]
"""Gets a SMILES."""


class Span(NamedTuple):
    """Both ends are included."""

    low: int = 0
    high: int = UNBOUNDED

    def for_kernel(self) -> _kernel.Range:
        return _kernel.Range(*self)


class Limit(NamedTuple):
    """On a number that a count by formula can keep track of."""

    of: int | tuple[str, int]
    """0 for the rings, the order of a bond, or an element with its number of hydrogens."""
    span: Span


class Demand(NamedTuple):
    atoms: Sequence[States] = ()
    """Distinct atoms, each by the states that it may be in."""
    rings: Span = Span()
    raises: int = 0
    """Bond orders beyond the first, at least."""
    cap: tuple[States, int] | None = None
    """At most so many atoms are in these states."""


@dataclass(frozen=True)
class Constraint:
    """Each method gets the atom states of the formula at hand.

    `raw` is true for a search among the structures that RDKit rewrites when it sanitises them, and
    which the kernel therefore sees otherwise.
    """

    label: str
    """How a message quotes it, such as "--rings 2"."""
    limit: Limit | None = field(default=None, kw_only=True, compare=False)
    """All that it asks, if that is no more."""

    @property
    def follows_rdkit(self) -> bool:
        """Whether `raw` makes a difference."""
        return False

    @property
    def requires_substructure(self) -> bool:
        """Whether it requires a pattern of several atoms, which might be a substituent."""
        return False

    @property
    def is_goal(self) -> bool:
        """Whether it only drops what earlier structures have bettered, which surveys leave out."""
        return False

    @property
    def allows_contracted_groups(self) -> bool:
        """Whether it judges alike if each group of `--higher-valences` is one atom."""
        return False

    @property
    def narrows_search(self) -> bool:
        """Whether the kernel may build structures in vain for it."""
        return True

    def demand(self, atom_states: AtomStates, raw: bool) -> Demand:
        return Demand()

    def conditions(self, atom_states: AtomStates, raw: bool) -> Conditions:
        return Conditions()

    def seed(self, atom_states: AtomStates, raw: bool) -> Seed:
        return []

    def rules(self, atom_states: AtomStates, raw: bool) -> list[_kernel.Rule]:
        return []

    def check(self, atom_states: AtomStates, raw: bool) -> Check | None:
        return None


@dataclass(frozen=True)
class Fixed(Constraint):
    """One that is the same for any atom states."""

    kernel_rules: Sequence[_kernel.Rule] = ()
    demands: Demand = Demand()  # noqa: RUF009
    function: Check | None = None
    is_local: bool = False
    """Whether a structure meets it just if both sides of a single bond outside the rings do."""
    sees_only_rings: bool = False
    implies: Conditions = Conditions()  # noqa: RUF009

    @property
    def allows_contracted_groups(self) -> bool:
        return self.is_goal or self.sees_only_rings or not self.kernel_rules

    @property
    def narrows_search(self) -> bool:
        return not self.is_goal and (bool(self.kernel_rules) or self.demands != Demand())

    def demand(self, atom_states: AtomStates, raw: bool) -> Demand:
        return self.demands

    def conditions(self, atom_states: AtomStates, raw: bool) -> Conditions:
        return self.implies

    def rules(self, atom_states: AtomStates, raw: bool) -> list[_kernel.Rule]:
        return list(self.kernel_rules)

    def check(self, atom_states: AtomStates, raw: bool) -> Check | None:
        return self.function


class BestSoFar(Fixed):
    @property
    def is_goal(self) -> bool:
        return True
