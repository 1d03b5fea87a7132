"""Constraints by SMARTS, which mean what RDKit says they mean on the sanitised molecule.

The kernel settles nearly all. Where it cannot, it looks for a weaker form of a required
pattern, and RDKit judges what passes.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from rdkit import Chem, rdBase

from molgen import _kernel
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.constraint import Check, Constraint, Demand, Span
from molgen.constraints.matching import Matches
from molgen.constraints.pattern import Pattern
from molgen.constraints.queries import query_graph_of
from molgen.constraints.query_graph import (
    ANY_ATOM,
    ANY_BOND,
    AROMATIC,
    SINGLE,
    TRIPLE,
    UNBOUNDED,
    AllOf,
    Has,
    Not,
    Opaque,
    QueryGraph,
    Test,
)
from molgen.molecules.molecule import Molecule

# Sanitising separates the charges at these atoms, as in N(=O)=O. The set is a little too large, so
# that all Kekulé forms of a structure are in it or none is.
_REWRITTEN = (
    "[$([#7v5+0]=[#8+0]),$([#7v5+0]#[#7+0]),$([#15v5+0](=[#8+0])=[!D1]),"
    "$([#17,#35,#53;v3,v5;+0]=[#8])]"
)


@dataclass(frozen=True)
class Substructure(Matches):
    patterns: Sequence[Pattern]
    """To be matched on disjoint atoms."""

    @property
    def follows_rdkit(self) -> bool:
        return True

    @property
    def requires_substructure(self) -> bool:
        return self.span.low > 0 and bool(self.shape.bonds)

    def as_searched(self, atom_states: AtomStates, raw: bool) -> tuple[QueryGraph, Span]:
        if self._is_settled(atom_states, raw):
            return self.shape, self.span
        return self.shape.relaxed(*_weakening(atom_states, raw)), Span(min(self.span.low, 1))

    def demand(self, atom_states: AtomStates, raw: bool) -> Demand:
        rings = self._ring_sizes.total() if self.span.low else 0
        return super().demand(atom_states, raw)._replace(rings=Span(rings))

    def rules(self, atom_states: AtomStates, raw: bool) -> list[_kernel.Rule]:
        # The pattern's cycles can be looked for before any tree is hung on the core.
        sizes = self._ring_sizes.items() if self.span.low else ()
        cycles = [_kernel.cycle_count(size, Span(n).for_kernel()) for size, n in sizes]
        return cycles + super().rules(atom_states, raw)

    def check(self, atom_states: AtomStates, raw: bool) -> Check | None:
        return None if self._is_settled(atom_states, raw) else self.check_by_rdkit()

    def check_by_rdkit(self) -> Check:
        query = Chem.MolFromSmarts(".".join(pattern.smarts for pattern in self.patterns))
        low, high = self.span
        if self.span in (Span(1), Span(0, 0)):
            return lambda smiles: _sanitised(smiles).HasSubstructMatch(query) == bool(low)
        return lambda smiles: (
            low <= len(_sanitised(smiles).GetSubstructMatches(query, maxMatches=UNBOUNDED)) <= high
        )

    @cached_property
    def _ring_sizes(self) -> Counter[int]:
        return sum((pattern.ring_sizes() for pattern in self.patterns), Counter())

    def _is_settled(self, atom_states: AtomStates, raw: bool) -> bool:
        weaker, _ = _weakening(atom_states, raw)
        return not (raw or _is_exotic(atom_states) or any(map(weaker, self.shape.tests())))


def _is_exotic(atom_states: AtomStates) -> bool:
    """The kernel's aromaticity is not held to RDKit's for ions of higher charge."""
    return any(abs(atom.charge) > 1 for atom in atom_states.types)


def _weakening(
    atom_states: AtomStates, raw: bool
) -> tuple[Callable[[Test], Test | None], Callable[[int], int]]:
    """For `QueryGraph.relaxed`. Rewriting lowers a bond's order, and may make a ring aromatic."""
    exotic = _is_exotic(atom_states)
    doubtful = {"aromatic", "charge", "valence"} if raw or exotic else set()
    if any(atom.element == "H" for atom in atom_states.types):
        doubtful.add("hydrogens")

    def weaker(test: Test) -> Test | None:
        if test == Has("aromatic", 1, 1) and "aromatic" in doubtful:
            return Not(AllOf((Has("element", 6, 6), Has("charge", 0, 0), Has("raises", 0, 0))))
        is_doubtful = test == Opaque() or (isinstance(test, Has) and test.name in doubtful)
        return ANY_ATOM if is_doubtful else None

    def bond(types: int) -> int:
        if exotic or (raw and types & (SINGLE | AROMATIC)):
            return ANY_BOND
        return types | TRIPLE if raw else types

    return weaker, bond


def substructure(option: str, patterns: Sequence[Pattern], span: Span) -> Constraint:
    shape = sum((pattern.shape for pattern in patterns), QueryGraph(()))
    label = " ".join(f"{option} {pattern.label}" for pattern in patterns)
    return Substructure(label, shape, span, patterns)


@cache
def being_rewritten(wanted: bool) -> Constraint:
    """Keeps the structures that RDKit may rewrite, or keeps the others."""
    return Matches(
        "a rewritten atom", query_graph_of(_REWRITTEN), Span(1) if wanted else Span(0, 0)
    )


@lru_cache(maxsize=1)
def _sanitised(smiles: str) -> Chem.Mol:
    """A structure that RDKit refuses is taken as it is written."""
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(smiles) or Molecule(smiles).to_rdkit()
