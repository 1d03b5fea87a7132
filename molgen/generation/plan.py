"""How a request is to be answered: by which engine, and as which tasks for the kernel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any, NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition, spell
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.generation.kernel_input import kernel_composition, kernel_kind, kernel_types
from molgen.generation.request import MAX_HEAVY_ATOMS, Request
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    from molgen.constraints.compiled import CompiledConstraints
    from molgen.constraints.constraint import Check
    from molgen.constraints.contraction import Contracted, Contraction

_COMPOSITIONS_PER_TASK = 128


class Task(NamedTuple):
    for_kernel: Callable[[_kernel.Format], _kernel.Task]
    check: Check | None
    """What each structure of the task must still pass."""


class MacroatomSearch(NamedTuple):
    contracted: Contracted
    kinds: list[_kernel.Kind]


class Plan:
    """Making one is quick. Constraints are compiled for each set of atom types when it is met."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.engine = _kernel.Engine.STAGES
        """The generator in the kernel that builds the structures."""
        self._compiled: dict[tuple[AtomType, ...], list[CompiledConstraints]] = {}
        self._contractions: dict[tuple[AtomType, ...], Contraction | str] = {}

    def varied(self, **fields: Any) -> Plan:
        """That of the request with some fields replaced. What has been compiled is shared."""
        other = Plan(self.request._replace(**fields))
        if "constraints" not in fields:
            other._compiled, other._contractions = self._compiled, self._contractions
        return other

    def check_size(self) -> None:
        """To be called before the tasks are run."""
        if (heavy := self.request.most_heavy_atoms()) > MAX_HEAVY_ATOMS:
            raise InputError(
                f"{self.request.formula} has up to {heavy:,} heavy atoms, and the limit is "
                f"{MAX_HEAVY_ATOMS}; give a smaller formula"
            )
        if self.request.constraints:
            next(self.tasks(), None)  # they have limits of their own

    def tasks(self, chosen: Iterable[Composition] | None = None) -> Iterator[Task]:
        """Their outputs, one after another, make the whole; or that of the `chosen` formulas."""
        chosen = self.request.compositions() if chosen is None else chosen
        for types, alike in groupby(chosen, kernel_types):
            if isinstance(self._contraction_for(types), str):
                yield from self._plain_tasks(types, alike)
                continue
            for composition in alike:
                if isinstance(searches := self.macroatom_searches(composition), str):
                    yield from self._plain_tasks(types, iter([composition]))
                else:
                    yield from (task for search in searches for task in self._tasks_of(search))

    def macroatom_searches(self, composition: Composition) -> list[MacroatomSearch] | str:
        """Those that stand for one exact formula. A string is the reason that none can."""
        if isinstance(contraction := self._contraction_for(kernel_types(composition)), str):
            return contraction
        if not list(self.recipes_for(composition)):
            return []
        from molgen.constraints.contraction import Declined
        from molgen.generation.macroatoms import kernel_kinds

        try:
            return [
                MacroatomSearch(search, kernel_kinds(search, self.request.merges_kekule))
                for search in contraction.searches(composition)
            ]
        except Declined as reason:
            return str(reason)

    def has_checks(self) -> bool:
        """Whether Python must judge some of what the kernel finds."""
        return bool(self.request.constraints) and any(task.check for task in self.tasks())

    def compiled_for(self, types: tuple[AtomType, ...]) -> list[CompiledConstraints]:
        """None without constraints. Where there are several, they share out the structures."""
        if self.request.constraints and types not in self._compiled:
            from molgen.constraints.compiled import compile_constraints

            self._compiled[types] = compile_constraints(list(self.request.constraints), types)
        return self._compiled.get(types, [])

    def recipes_for(
        self, composition: Composition
    ) -> Iterator[tuple[CompiledConstraints, _kernel.Composition]]:
        """Those that the constraints leave of one exact formula."""
        types = kernel_types(composition)
        for compiled in self.compiled_for(types):
            yield from ((compiled, recipe) for recipe in _recipes([composition], types, compiled))

    def _contraction_for(self, types: tuple[AtomType, ...]) -> Contraction | str:
        constraints = self.request.constraints
        if not any(constraint.requires_substructure for constraint in constraints):
            return "no substructure of several atoms is required"
        if self.request.stereo:
            return "stereoisomers need every atom"
        if types not in self._contractions:
            from molgen.constraints.contraction import Declined
            from molgen.generation.macroatoms import contraction_for

            try:
                compiled, *rewritten = self.compiled_for(types)
                if rewritten or compiled.leaves_patterns_to_rdkit():
                    raise Declined("RDKit must judge a pattern")
                self._contractions[types] = contraction_for(constraints, types)
            except Declined as reason:
                self._contractions[types] = str(reason)
        return self._contractions[types]

    def _plain_tasks(
        self, types: tuple[AtomType, ...], alike: Iterator[Composition]
    ) -> Iterator[Task]:
        with_traits = bool(self.request.constraints or self.request.stereo)
        kinds = [kernel_kind(atom, with_traits) for atom in types]
        while batch := list(islice(alike, _COMPOSITIONS_PER_TASK)):
            if not self.request.constraints:
                yield self._task(kinds, [kernel_composition(c, types) for c in batch], None)
            for compiled in self.compiled_for(types):
                if recipes := list(_recipes(batch, types, compiled)):
                    yield self._task(kinds, recipes, compiled, compiled.implied_rules(batch))

    def _tasks_of(self, search: MacroatomSearch) -> Iterator[Task]:
        from molgen.constraints.compiled import compile_constraints

        composition, constraints, _ = search.contracted
        types = kernel_types(composition)
        for compiled in compile_constraints(constraints, types):
            if recipes := list(_recipes([composition], types, compiled)):
                implied = compiled.implied_rules([composition])
                yield self._task(search.kinds, recipes, compiled, implied)

    def _task(
        self,
        kinds: list[_kernel.Kind],
        recipes: list[_kernel.Composition],
        compiled: CompiledConstraints | None,
        implied: Iterable[_kernel.Rule] = (),
    ) -> Task:
        request = self.request
        stereo = _kernel.StereoOptions(False, request.merge_enantiomers) if request.stereo else None
        index, parts = request.part
        rules = [*compiled.rules, *implied] if compiled else []

        def for_kernel(output: _kernel.Format) -> _kernel.Task:
            settings = index - 1, parts, request.jobs, rules, request.merges_kekule, stereo
            return _kernel.Task(kinds, recipes, output, *settings, engine=self.engine)

        return Task(for_kernel, compiled.check if compiled else None)


def _recipes(
    batch: list[Composition], types: tuple[AtomType, ...], compiled: CompiledConstraints
) -> Iterator[_kernel.Composition]:
    for composition in batch:
        if isinstance(skeletons := compiled.budget.skeletons_for(composition), str):
            continue
        atoms = sum(count for atom, count in composition.items() if atom != HYDROGEN)
        if compiled.matches_atoms and atoms > MAX_HEAVY_ATOMS:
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
                compiled.seed_for(vertices),
            ),
        )
