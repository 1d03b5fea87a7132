"""A checked request for isomers, and the jobs for the kernel that answer it."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from molgen import _kernel
from molgen.generation.tasks import kernel_composition, kernel_kind, kernel_types
from molgen.model.atoms import HYDROGEN, AtomType
from molgen.model.counts import Composition, heavy_atoms, spell
from molgen.model.errors import InputError, whole_number
from molgen.model.formula import Formula, compositions, most_heavy_atoms, why_empty

if TYPE_CHECKING:
    from molgen.constraints.constraint import Check, Constraint
    from molgen.constraints.options import Options
    from molgen.constraints.searches import Search

MAX_HEAVY_ATOMS = 64
MAX_JOBS = 256
MAX_PARTS = 1_000_000

Part = str | tuple[int, int]

_COMPOSITIONS_PER_TASK = 128


class Job(NamedTuple):
    task: Callable[[_kernel.Format], _kernel.Task]
    check: Check | None
    """What each structure of the task must still pass."""


class Request:
    """Raises `InputError` at once if any argument is bad."""

    def __init__(
        self,
        formula: str | Formula,
        *,
        jobs: int | None = None,
        part: Part | None = None,
        limit: int | None = None,
        stereo: bool = False,
        merge_enantiomers: bool = False,
        constraints: Options | None = None,
    ) -> None:
        self.formula = formula if isinstance(formula, Formula) else Formula(formula)
        self.jobs = (
            min(_usable_cores(), MAX_JOBS)
            if jobs is None
            else whole_number("jobs", jobs, 1, MAX_JOBS)
        )
        self.jobs_given = jobs
        self.part = (1, 1) if part is None else _parse_part(part)
        self.limit = None if limit is None else whole_number("limit", limit, 0)
        if merge_enantiomers and not stereo:
            raise InputError("--merge-enantiomers goes with --stereo")
        self.stereo = _kernel.StereoOptions(False, merge_enantiomers) if stereo else None
        self._stereo_options = {"stereo": stereo, "merge_enantiomers": merge_enantiomers}
        # An iterator could be read only once.
        given = (constraints or {}).items()
        lasting = {k: list(v) if isinstance(v, Iterator) else v for k, v in given}
        self._options = cast("Options", lasting)
        self._constraints: list[Constraint] = []
        self._select: Callable[[Formula], Iterator[Composition]] = compositions
        self._searches: dict[tuple[AtomType, ...], list[Search]] = {}
        self.merges_kekule = bool(constraints and constraints.get("merge_kekule"))
        self._by_mass = bool(constraints and constraints.get("mass"))
        if constraints:
            from molgen.constraints.options import read_options

            selection, self._constraints = read_options(self._options)
            self._select = selection.compositions
        self.compositions()

    def compositions(self) -> Iterator[Composition]:
        """The exact formulas, in a fixed order. Ranges are unrolled only as needed."""
        return self._select(self.formula)

    def arguments(self) -> dict[str, Any]:
        """Those that choose the isomers, as data from which another process can make the same."""
        from molgen.constraints.portable import portable

        constraints = portable(self._options)
        return {"formula": str(self.formula), **self._stereo_options, "constraints": constraints}

    def unlimited(self) -> Request:
        other = copy(self)
        other.limit = None
        return other

    def constitutional(self) -> Request:
        """The same without stereo."""
        other = copy(self)
        other.stereo = None
        return other

    def narrowed(self, constraint: Constraint) -> Request:
        """The same with one more constraint."""
        return self._with([*self._constraints, constraint])

    def unmerged(self) -> Request:
        """The same with every Kekulé form."""
        from molgen.constraints.options import MERGING

        other = self._with(
            [constraint for constraint in self._constraints if constraint is not MERGING]
        )
        other.merges_kekule = False
        return other

    def _with(self, constraints: list[Constraint]) -> Request:
        other = copy(self)
        other._constraints, other._searches = constraints, {}
        return other

    @property
    def is_constrained(self) -> bool:
        """Whether anything is asked of the structures, beyond their formulas."""
        return bool(self._constraints)

    def has_checks(self) -> bool:
        """Whether Python must judge some of what the kernel finds."""
        return self.is_constrained and any(job.check for job in self.jobs_for())

    def searches_for(
        self, composition: Composition
    ) -> Iterator[tuple[Search, _kernel.Composition]]:
        """Those that the constraints make of one exact formula, each with its recipe."""
        types = kernel_types(composition)
        for search in self._searches_of(types):
            yield from ((search, recipe) for recipe in _recipes([composition], types, search))

    @property
    def walkable(self) -> bool:
        return self.most_heavy_atoms() <= MAX_HEAVY_ATOMS

    @property
    def needs_walking(self) -> str | None:
        """What keeps the isomers from being counted by formula, if anything does."""
        if self.stereo:
            return "stereoisomers"
        if self._constraints:
            return "isomers with constraints on their structure"
        return "a part" if self.part != (1, 1) else None

    def check_size(self) -> None:
        """To be called before a walk."""
        if (heavy := self.most_heavy_atoms()) > MAX_HEAVY_ATOMS:
            raise InputError(
                f"{self.formula} has up to {heavy:,} heavy atoms, and the limit is "
                f"{MAX_HEAVY_ATOMS}; give a smaller formula"
            )
        if self._constraints:
            next(self.jobs_for(), None)  # they have limits of their own

    def jobs_for(self, chosen: Iterable[Composition] | None = None) -> Iterator[Job]:
        """Their outputs, one after another, make the whole."""
        for types, alike in groupby(
            self.compositions() if chosen is None else chosen, kernel_types
        ):
            while batch := list(islice(alike, _COMPOSITIONS_PER_TASK)):
                if not self._constraints:
                    yield self._job(types, [kernel_composition(c, types) for c in batch], None)
                for search in self._searches_of(types):
                    if recipes := list(_recipes(batch, types, search)):
                        yield self._job(types, recipes, search)

    def misfit(self) -> str | None:
        """Why the constraints plainly leave nothing of the formula, if they do."""
        if not self._constraints and not self._by_mass:
            return None
        reason = None
        for composition in self.compositions():
            budgets = (search.budget for search in self._searches_of(kernel_types(composition)))
            found = [budget.skeletons_for(composition) for budget in budgets]
            if not found or not all(isinstance(one, str) for one in found):
                return None
            is_exact = spell(composition) == str(self.formula)
            reason = str(found[0]) if is_exact else f"in {spell(composition)}, say, {found[0]}"
        if reason is None and self._by_mass:
            return "no formula with a structure has that mass"
        return reason

    def warn_of_misfit(self) -> None:
        if reason := self.misfit():
            warnings.warn(f"{self.formula} has no such isomers: {reason}", stacklevel=3)

    def why_empty(self, otherwise: str | None = None) -> str:
        """The reason that there are no isomers, given that there are none, or `otherwise`."""
        if reason := self.misfit():
            return reason
        if (otherwise or self._constraints) and any(self.compositions()):
            return otherwise or "none meets all the constraints"
        return why_empty(self.formula)

    def most_heavy_atoms(self) -> int:
        if not self._by_mass:
            return most_heavy_atoms(self.formula)
        return max(map(heavy_atoms, self.compositions()), default=0)

    def _searches_of(self, types: tuple[AtomType, ...]) -> list[Search]:
        if self._constraints and types not in self._searches:
            from molgen.constraints.searches import searches_for

            self._searches[types] = searches_for(self._constraints, types)
        return self._searches.get(types, [])

    def _job(
        self, types: tuple[AtomType, ...], recipes: list[_kernel.Composition], search: Search | None
    ) -> Job:
        kinds = [kernel_kind(atom, bool(search or self.stereo)) for atom in types]
        index, parts = self.part
        rules = search.rules if search else []

        def task(output: _kernel.Format) -> _kernel.Task:
            settings = index - 1, parts, self.jobs, rules, self.merges_kekule, self.stereo
            return _kernel.Task(kinds, recipes, output, *settings)

        return Job(task, search.check if search else None)


def _recipes(
    batch: list[Composition], types: tuple[AtomType, ...], search: Search
) -> Iterator[_kernel.Composition]:
    for composition in batch:
        if isinstance(skeletons := search.budget.skeletons_for(composition), str):
            continue
        atoms = sum(count for atom, count in composition.items() if atom != HYDROGEN)
        if search.matches_atoms and atoms > MAX_HEAVY_ATOMS:
            raise InputError(
                f"{spell(composition)} has {atoms} atoms with its D and T, and the limit for "
                f"constraints on atoms is {MAX_HEAVY_ATOMS}"
            )
        vertices = sum(count for atom, count in composition.items() if atom.valence >= 2)
        yield kernel_composition(
            composition,
            types,
            _kernel.Outline(
                *skeletons.rings,
                skeletons.most_leaves,
                skeletons.reserved,
                search.seed_for(vertices),
            ),
        )


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _parse_part(part: Part) -> tuple[int, int]:
    if isinstance(part, str) and (
        match := re.fullmatch(r"\s*(\d{1,18})\s*/\s*(\d{1,18})\s*", part)
    ):
        part = int(match[1]), int(match[2])
    if not isinstance(part, tuple | list) or len(part) != 2:
        raise InputError(f"a part is written I/N, as in 1/4, not {part!r}")
    parts = whole_number("the N of part I/N", part[1], 1, MAX_PARTS)
    return whole_number("the I of part I/N", part[0], 1, parts), parts
