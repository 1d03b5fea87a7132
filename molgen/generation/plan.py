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

_COMPOSITIONS_PER_TASK = 128


class Task(NamedTuple):
    for_kernel: Callable[[_kernel.Format], _kernel.Task]
    check: Check | None
    """What each structure of the task must still pass."""


class Plan:
    """Making one is quick. Constraints are compiled for each set of atom types when it is met."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.engine = _kernel.Engine.STAGES
        """The generator in the kernel that builds the structures."""
        self._compiled: dict[tuple[AtomType, ...], list[CompiledConstraints]] = {}

    def varied(self, **fields: Any) -> Plan:
        """That of the request with some fields replaced. What has been compiled is shared."""
        other = Plan(self.request._replace(**fields))
        if "constraints" not in fields:
            other._compiled = self._compiled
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
            while batch := list(islice(alike, _COMPOSITIONS_PER_TASK)):
                if not self.request.constraints:
                    yield self._task(types, [kernel_composition(c, types) for c in batch], None)
                for compiled in self.compiled_for(types):
                    if recipes := list(_recipes(batch, types, compiled)):
                        yield self._task(types, recipes, compiled)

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

    def _task(
        self,
        types: tuple[AtomType, ...],
        recipes: list[_kernel.Composition],
        compiled: CompiledConstraints | None,
    ) -> Task:
        request = self.request
        kinds = [kernel_kind(atom, bool(compiled or request.stereo)) for atom in types]
        stereo = _kernel.StereoOptions(False, request.merge_enantiomers) if request.stereo else None
        index, parts = request.part
        rules = compiled.rules if compiled else []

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
