"""A search: exact formulas that share their atom types and compiled constraints, and its tasks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from molgen import _kernel
from molgen._kernel import Format
from molgen.atoms.compositions import Composition, explicit_atoms, vertices_of
from molgen.atoms.types import AtomType
from molgen.generation.kernel_input import kernel_kind, kernel_types, within_limits
from molgen.generation.request import MAX_HEAVY_ATOMS, Request

if TYPE_CHECKING:
    from molgen.constraints.compiled import CompiledConstraints
    from molgen.generation.method import Method

# With fewer atoms, hydrogen aside, the stages are done before a survey would pay.
_LEAST_SURVEYED, _LEAST_SURVEYED_UNCONSTRAINED = 11, 18


class Search(NamedTuple):
    kinds: list[_kernel.Kind]
    compositions: list[Composition]
    recipes: list[_kernel.Composition]
    compiled: CompiledConstraints | None
    has_groups: bool = False
    """Whether some vertices are groups of `--higher-valences`, which only the stages can place."""
    types: Sequence[AtomType] = ()
    """See `plan.Task`."""

    def task(self, request: Request, output: Format, method: Method | None) -> _kernel.Task:
        """Without a method, for the stages."""
        stereo = _kernel.StereoOptions(False, request.merge_enantiomers) if request.stereo else None
        index, parts = request.part
        rules = self.compiled.rules_for(self.compositions) if self.compiled else []
        settings = index - 1, parts, request.jobs, rules, request.merges_kekule, stereo
        if not method or not method.is_atoms_first:
            return _kernel.Task(self.kinds, self.recipes, output, *settings)
        kinds, conditions = self._for_atoms_first()
        return _kernel.Task(
            kinds, self.recipes, output, *settings, conditions=conditions, openings=method.openings
        )

    def surveyed(self, atoms_first: bool) -> _kernel.Task:
        rules = self.compiled.rules_for(self.compositions, surveyed=True) if self.compiled else []
        kinds, conditions = self._for_atoms_first() if atoms_first else (self.kinds, None)
        settings = 0, 1, 1, rules, False, None
        return _kernel.Task(kinds, self.recipes, Format.COUNT, *settings, conditions=conditions)

    def choose_method(self, is_listed: bool) -> Method | None:
        from molgen.generation.method import method_with_constraints, method_without_constraints

        stages = self.surveyed(False)
        with within_limits():
            if self.compiled and self.compiled.narrows_search:
                return method_with_constraints(stages, self.surveyed(True), is_listed)
            if is_listed:
                return method_without_constraints(stages, lambda: self.surveyed(True))
        return None

    def _for_atoms_first(self) -> tuple[list[_kernel.Kind], _kernel.Conditions]:
        if self.compiled:
            return self.kinds, self.compiled.conditions
        from molgen.constraints.atom_states import AtomStates
        from molgen.constraints.conditions import for_kernel

        types = kernel_types(self.compositions[0])
        return [kernel_kind(atom, True) for atom in types], for_kernel([], AtomStates(types))


def suits_atoms_first(composition: Composition) -> bool:
    return vertices_of(composition) >= 2 and 3 <= explicit_atoms(composition) <= MAX_HEAVY_ATOMS


def is_worth_surveying(composition: Composition, is_constrained: bool) -> bool:
    least = _LEAST_SURVEYED if is_constrained else _LEAST_SURVEYED_UNCONSTRAINED
    return explicit_atoms(composition) >= least and suits_atoms_first(composition)
