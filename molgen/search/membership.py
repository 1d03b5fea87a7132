"""Whether a given molecule is among the isomers of a request, without listing them."""

from collections.abc import Hashable
from itertools import islice
from typing import NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition
from molgen.atoms.types import AtomType
from molgen.constraints.constraint import Check
from molgen.constraints.structural import ONE_KEKULE_FORM
from molgen.formula.formula import MAX_COMBINATIONS
from molgen.generation.kernel_input import (
    kernel_composition,
    kernel_kind,
    kernel_types,
    within_limits,
)
from molgen.generation.plan import Plan
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import Molecule, molecule_of_graph, parsed, trusted_molecule
from molgen.properties.kernel_graphs import PlainGraph
from molgen.utilities.errors import InputError

Rulebook = tuple[_kernel.Composition, list[_kernel.Rule]]


class Space:
    """One exact formula of a request, as the kernel's checkers and annealers take it."""

    def __init__(self, plan: Plan, composition: Composition) -> None:
        self.composition = composition
        self.types = kernel_types(composition)
        self.kinds = [kernel_kind(atom, True) for atom in self.types]
        searches = list(plan.recipes_for(composition))
        self.rulebooks: list[Rulebook] = [(recipe, search.rules) for search, recipe in searches]
        self.is_empty = bool(plan.request.constraints) and not searches
        self._checkers = [
            _Checks(_kernel.GraphChecker(self.kinds, book), search.check)
            for book, (search, _) in zip(self.rulebooks, searches, strict=True)
        ]
        self.has_checks = any(checks.check for checks in self._checkers)

    def plain(self, graph: Graph) -> PlainGraph:
        return plain_graph(graph, self.types)

    def accepts(self, molecule: Molecule) -> bool:
        """It must have the formula."""
        graph = self.plain(parsed(molecule).graph)
        verdicts = (
            checker.accepts(graph) and (not check or check(molecule.smiles))
            for checker, check in self._checkers
        )
        with within_limits():
            return not self.is_empty and (not self._checkers or any(verdicts))

    def kekule_forms(self, molecule: Molecule) -> list[Molecule]:
        """The molecule first."""
        checker = _kernel.GraphChecker(
            self.kinds, (kernel_composition(self.composition, self.types), [])
        )
        with within_limits():
            _, *others = checker.kekule_forms(self.plain(parsed(molecule).graph))
        graphs = (
            Graph(tuple(self.types[k] for k in kinds), tuple(bonds)) for kinds, bonds in others
        )
        return [molecule, *map(molecule_of_graph, graphs)]


class _Checks(NamedTuple):
    checker: _kernel.GraphChecker
    check: Check | None


class Membership:
    def __init__(self, plan: Plan, most: int = MAX_COMBINATIONS) -> None:
        if plan.request.constraints:
            plan.check_size()
        self.merges = plan.request.merges_kekule
        self.plan = _with_every_kekule_form(plan)
        found = list(islice(plan.request.compositions(), most + 1))
        if len(found) > most:
            raise InputError(f"the ranges make more formulas than the limit of {most:,}")
        self.compositions = {frozenset(composition.items()): composition for composition in found}
        self._spaces: dict[Hashable, Space] = {}

    def space(self, composition: Composition) -> Space | None:
        if (key := frozenset(composition.items())) not in self.compositions:
            return None
        if key not in self._spaces:
            self._spaces[key] = Space(self.plan, self.compositions[key])
        return self._spaces[key]

    def forms(self, molecule: Molecule) -> list[Molecule]:
        """The structures in the set that it stands for: itself, its Kekulé forms, or none."""
        if not (space := self.space(parsed(molecule).graph.composition())):
            return []
        return list(
            filter(space.accepts, space.kekule_forms(molecule) if self.merges else [molecule])
        )

    def identity(self, molecule: Molecule) -> Hashable | None:
        """Equal for two molecules if they are the same member. None for what is no member."""
        return frozenset(parsed(form).form for form in self.forms(molecule)) or None

    def spelled(self, molecule: Molecule) -> Molecule:
        """With aromatic rings written as such, if Kekulé forms are merged."""
        if not self.merges:
            return molecule
        from molgen.smiles.rdkit_bridge import isomeric_smiles

        aromatic = trusted_molecule(isomeric_smiles(molecule.to_rdkit()))
        try:
            return aromatic if self.identity(aromatic) == self.identity(molecule) else molecule
        except InputError:  # RDKit cannot read every aromatic SMILES that it writes
            return molecule


def _with_every_kekule_form(plan: Plan) -> Plan:
    request = plan.request
    return plan.varied(
        constraints=tuple(c for c in request.constraints if c is not ONE_KEKULE_FORM),
        keywords=tuple(pair for pair in request.keywords if pair[0] != "merge_kekule"),
    )


def plain_graph(graph: Graph, types: tuple[AtomType, ...]) -> PlainGraph:
    return list(map(types.index, graph.atoms)), list(graph.bonds)
