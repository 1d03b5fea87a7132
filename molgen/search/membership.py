"""Whether a given molecule is among the isomers of a request, without listing them."""

from collections.abc import Hashable
from itertools import islice
from typing import NamedTuple

from molgen import _kernel
from molgen.constraints.constraint import Check
from molgen.generation.request import Request
from molgen.generation.tasks import kernel_composition, kernel_kind, kernel_types, within_limits
from molgen.model.atoms import AtomType
from molgen.model.counts import Composition
from molgen.model.errors import InputError
from molgen.model.formula import MAX_COMBINATIONS
from molgen.model.graph import Graph
from molgen.model.molecule import Molecule

PlainGraph = tuple[list[int], list[tuple[int, int, int]]]
Rulebook = tuple[_kernel.Composition, list[_kernel.Rule]]


class Space:
    """One exact formula of a request, as the kernel's judges and annealers take it."""

    def __init__(self, request: Request, composition: Composition) -> None:
        self.composition = composition
        self.types = kernel_types(composition)
        self.kinds = [kernel_kind(atom, True) for atom in self.types]
        searches = list(request.searches_for(composition))
        self.rulebooks: list[Rulebook] = [(recipe, search.rules) for search, recipe in searches]
        self.is_empty = request.is_constrained and not searches
        self._judges = [
            _Judged(_kernel.Judge(self.kinds, book), search.check)
            for book, (search, _) in zip(self.rulebooks, searches, strict=True)
        ]
        self.has_checks = any(judged.check for judged in self._judges)

    def plain(self, graph: Graph) -> PlainGraph:
        return plain_graph(graph, self.types)

    def accepts(self, molecule: Molecule) -> bool:
        """It must have the formula."""
        graph = self.plain(molecule._graph)
        verdicts = (
            judge.accepts(graph) and (not check or check(molecule.smiles))
            for judge, check in self._judges
        )
        with within_limits():
            return not self.is_empty and (not self._judges or any(verdicts))

    def kekule_forms(self, molecule: Molecule) -> list[Molecule]:
        """The molecule first."""
        judge = _kernel.Judge(self.kinds, (kernel_composition(self.composition, self.types), []))
        with within_limits():
            _, *others = judge.kekule_forms(self.plain(molecule._graph))
        graphs = (
            Graph(tuple(self.types[k] for k in kinds), tuple(bonds)) for kinds, bonds in others
        )
        return [molecule, *map(Molecule._from_graph, graphs)]


class _Judged(NamedTuple):
    judge: _kernel.Judge
    check: Check | None


class Membership:
    def __init__(self, request: Request, most: int = MAX_COMBINATIONS) -> None:
        if request.is_constrained:
            request.check_size()
        self.merges = request.merges_kekule
        self.request = request.unmerged()
        found = list(islice(request.compositions(), most + 1))
        if len(found) > most:
            raise InputError(f"the ranges make more formulas than the limit of {most:,}")
        self.compositions = {frozenset(composition.items()): composition for composition in found}
        self._spaces: dict[Hashable, Space] = {}

    def space(self, composition: Composition) -> Space | None:
        if (key := frozenset(composition.items())) not in self.compositions:
            return None
        if key not in self._spaces:
            self._spaces[key] = Space(self.request, self.compositions[key])
        return self._spaces[key]

    def forms(self, molecule: Molecule) -> list[Molecule]:
        """The structures in the set that it stands for: itself, its Kekulé forms, or none."""
        if not (space := self.space(molecule._graph.composition())):
            return []
        return list(
            filter(space.accepts, space.kekule_forms(molecule) if self.merges else [molecule])
        )

    def identity(self, molecule: Molecule) -> Hashable | None:
        """Equal for two molecules if they are the same member. None for what is no member."""
        return frozenset(form._form for form in self.forms(molecule)) or None

    def spelled(self, molecule: Molecule) -> Molecule:
        """With aromatic rings written as such, if Kekulé forms are merged."""
        if not self.merges:
            return molecule
        from molgen.model.rdkit_bridge import isomeric_smiles

        aromatic = Molecule._of_line(isomeric_smiles(molecule.to_rdkit()))
        try:
            return aromatic if self.identity(aromatic) == self.identity(molecule) else molecule
        except InputError:  # RDKit cannot read every aromatic SMILES that it writes
            return molecule


def plain_graph(graph: Graph, types: tuple[AtomType, ...]) -> PlainGraph:
    return list(map(types.index, graph.atoms)), list(graph.bonds)
