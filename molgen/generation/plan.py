"""How a request is to be answered: by which engine, and as which tasks for the kernel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any, NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition, explicit_atoms, spell, vertices_of
from molgen.atoms.types import AtomType
from molgen.generation.kernel_input import kernel_composition, kernel_kind, kernel_types
from molgen.generation.request import MAX_HEAVY_ATOMS, WHOLE, Request
from molgen.generation.search import Search, is_worth_surveying
from molgen.utilities.errors import InputError

if TYPE_CHECKING:
    from molgen.constraints.compiled import CompiledConstraints
    from molgen.constraints.constraint import Check, Constraint
    from molgen.constraints.contraction import Contracted, Contraction
    from molgen.generation.method import Method

_COMPOSITIONS_PER_TASK = 128


class Task(NamedTuple):
    for_kernel: Callable[[_kernel.Format], _kernel.Task]
    check: Check | None
    """What each structure of the task must still pass."""
    types: Sequence[AtomType] = ()
    """Those of the kernel's kinds, unless some stand for whole substituents."""


class MacroatomSearch(NamedTuple):
    contracted: Contracted
    kinds: list[_kernel.Kind]

    def searches(self) -> Iterator[Search]:
        from molgen.constraints.compiled import compile_constraints

        composition, constraints, _ = self.contracted
        types = kernel_types(composition)
        for compiled in compile_constraints(constraints, types):
            if recipe := _recipe(composition, types, compiled):
                yield Search(self.kinds, [composition], [recipe], compiled)


class Running(NamedTuple):
    task: _kernel.Task
    estimate: float | None
    """Of its work, in all parts together."""


class Status:
    """How far a plan has come. Another thread may read it."""

    def __init__(self) -> None:
        self.running: Running | None = None
        self._found_before = 0

    def start(self, running: Running) -> None:
        self._found_before, self.running = self.found(), running

    def found(self) -> int:
        return self._found_before + (self.running.task.structures if self.running else 0)


class Plan:
    """Making one is quick. Constraints are compiled for each set of atom types when it is met."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.status = Status()
        self._compiled: dict[tuple[AtomType, ...], list[CompiledConstraints]] = {}
        self._contractions: dict[tuple[AtomType, ...], Contraction | str] = {}
        self._methods: dict[tuple[object, ...], Method | None] = {}

    def varied(self, **fields: Any) -> Plan:
        """That of the request with some fields replaced. What has been compiled is shared."""
        other = Plan(self.request._replace(**fields))
        other.status = self.status
        if "constraints" not in fields:
            other._methods = self._methods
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
            next(self.searches(), None)  # they have limits of their own

    def tasks(
        self, chosen: Iterable[Composition] | None = None, *, is_listed: bool = True
    ) -> Iterator[Task]:
        """Their outputs, one after another, make the whole; or that of the `chosen` formulas.

        Unless they are to be listed, their order may differ from that of the listing.
        """
        for search in self.searches(chosen):
            for_kernel = partial(self._start, search, self.method_for(search, is_listed))
            yield Task(for_kernel, search.compiled.check if search.compiled else None, search.types)

    def searches(self, chosen: Iterable[Composition] | None = None) -> Iterator[Search]:
        """One for each task."""
        chosen = self.request.compositions() if chosen is None else chosen
        for types, alike in groupby(chosen, kernel_types):
            if self.request.can_contract_groups:
                yield from self._searches_with_groups(types, alike)
                continue
            if isinstance(self._contraction_for(types), str):
                yield from self._plain_searches(types, alike)
                continue
            for composition in alike:
                if isinstance(contracted := self.macroatom_searches(composition), str):
                    yield from self._plain_searches(types, [composition])
                else:
                    yield from (search for each in contracted for search in each.searches())

    def method_for(self, search: Search, is_listed: bool) -> Method | None:
        """None if there is no choice to make, and the search goes to the stages."""
        if search.has_groups or not is_worth_surveying(
            search.compositions[0], bool(search.compiled)
        ):
            return None
        # A part is the same whether it is listed or counted.
        is_listed |= self.request.part != WHOLE
        is_raw = bool(search.compiled and search.compiled.is_raw)
        if (key := (*search.compositions[0].items(), is_raw, is_listed)) not in self._methods:
            self._methods[key] = search.choose_method(is_listed)
        return self._methods[key]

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
        return bool(self.request.constraints) and any(
            search.compiled and search.compiled.check for search in self.searches()
        )

    def compiled_for(self, types: tuple[AtomType, ...]) -> list[CompiledConstraints]:
        """None without constraints. Where there are several, they share out the structures."""
        if self.request.constraints and types not in self._compiled:
            from molgen.constraints.compiled import compile_constraints

            self._compiled[types] = compile_constraints(self._constraints_for(types), types)
        return self._compiled.get(types, [])

    def recipes_for(
        self, composition: Composition
    ) -> Iterator[tuple[CompiledConstraints, _kernel.Composition]]:
        """Those that the constraints leave of one exact formula."""
        types = kernel_types(composition)
        for compiled in self.compiled_for(types):
            if recipe := _recipe(composition, types, compiled):
                yield compiled, recipe

    def _constraints_for(self, types: tuple[AtomType, ...]) -> list[Constraint]:
        if not self.request.has_higher_valences:
            return list(self.request.constraints)
        from molgen.constraints.higher_valences import group_constraints

        return [*self.request.constraints, *group_constraints(types)]

    def _searches_with_groups(
        self, types: tuple[AtomType, ...], alike: Iterable[Composition]
    ) -> Iterator[Search]:
        from molgen.constraints.higher_valences import HIGHER_VALENCES
        from molgen.formula.higher_valences import contracted_formulas, has_groups
        from molgen.generation.groups import has_background, kinds_with_groups, types_with_groups

        # Without the flag's own constraint, which is only a mark.
        others = tuple(c for c in self.request.constraints if c is not HIGHER_VALENCES)
        plain = self.varied(constraints=others, keywords=())
        if not has_groups(types):
            yield from (self if others else plain)._plain_searches(types, alike)
            return
        for typed in alike:
            if not all(map(has_background, contractions := list(contracted_formulas(typed)))):
                yield from self._plain_searches(types, [typed])
                continue
            for contracted in contractions:
                kinds = kinds_with_groups(own := kernel_types(contracted), bool(others))
                for search in plain._plain_searches(own, [contracted]):
                    yield search._replace(
                        kinds=kinds, has_groups=True, types=types_with_groups(own)
                    )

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
                self._contractions[types] = contraction_for(self._constraints_for(types), types)
            except Declined as reason:
                self._contractions[types] = str(reason)
        return self._contractions[types]

    def _plain_searches(
        self, types: tuple[AtomType, ...], alike: Iterable[Composition]
    ) -> Iterator[Search]:
        constraints = self.request.constraints
        kinds = [kernel_kind(atom, bool(constraints or self.request.stereo)) for atom in types]
        for is_surveyed, run in groupby(alike, lambda c: is_worth_surveying(c, bool(constraints))):
            while batch := list(islice(run, 1 if is_surveyed else _COMPOSITIONS_PER_TASK)):
                if not constraints:
                    yield Search(
                        kinds,
                        batch,
                        [kernel_composition(c, types) for c in batch],
                        None,
                        types=types,
                    )
                for compiled in self.compiled_for(types):
                    if recipes := [r for c in batch if (r := _recipe(c, types, compiled))]:
                        yield Search(kinds, batch, recipes, compiled, types=types)

    def _start(self, search: Search, method: Method | None, output: _kernel.Format) -> _kernel.Task:
        task = search.task(self.request, output, method)
        self.status.start(Running(task, method and method.work))
        return task


def _recipe(
    composition: Composition, types: tuple[AtomType, ...], compiled: CompiledConstraints
) -> _kernel.Composition | None:
    """None if the constraints leave nothing of the formula."""
    if isinstance(skeletons := compiled.budget.skeletons_for(composition), str):
        return None
    atoms = explicit_atoms(composition)
    if compiled.matches_atoms and atoms > MAX_HEAVY_ATOMS:
        raise InputError(
            f"{spell(composition)} has {atoms} atoms with its D and T, and the limit for "
            f"constraints on atoms is {MAX_HEAVY_ATOMS}"
        )
    bounds = *skeletons.rings, skeletons.most_leaves, skeletons.reserved
    return kernel_composition(
        composition, types, _kernel.Outline(*bounds, compiled.seed_for(vertices_of(composition)))
    )
