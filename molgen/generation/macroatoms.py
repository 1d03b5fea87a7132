"""Macroatoms as the kernel takes them: ligands that are written out as whole substituents."""

from collections.abc import Sequence
from functools import lru_cache

from molgen import _kernel
from molgen.atoms.compositions import unsaturation_of
from molgen.atoms.spelling import aromatic_atom, sdf_atom, sdf_properties, smiles_atom
from molgen.atoms.types import AtomType
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.constraint import Constraint, Fixed
from molgen.constraints.contraction import Contracted, Contraction, Declined
from molgen.constraints.query_graph import DOUBLE, IN_RING
from molgen.constraints.substituents import Substituent
from molgen.generation.kernel_input import (
    kernel_composition,
    kernel_kind,
    kernel_traits,
    kernel_types,
)
from molgen.graphs.constitution import AROMATIC_ORDER
from molgen.smiles.tokens import LABEL_STARTS, label_number, label_token, tokens

_LONGEST_TOKEN = 15  # as in kernel/output/smiles_line.hpp
_SYMBOLS = {1: "", 2: "=", 3: "#", AROMATIC_ORDER: ""}


def contraction_for(constraints: Sequence[Constraint], types: tuple[AtomType, ...]) -> Contraction:
    return Contraction(constraints, AtomStates(types), _accepts)


def kernel_kinds(search: Contracted, aromatic: bool) -> list[_kernel.Kind]:
    # A substituent's ring labels follow all that the rest of the SMILES may use.
    labels_taken = unsaturation_of(search.composition)
    return [
        _kind(atom, search.macroatoms[atom], aromatic, labels_taken)
        if atom in search.macroatoms
        else kernel_kind(atom, True)
        for atom in kernel_types(search.composition)
    ]


def spellings(substituent: Substituent, aromatic: bool, labels_taken: int = 0) -> tuple[str, str]:
    """Its SMILES to stand after the atom that bears it, and to stand before."""
    graph, states = (
        substituent.aromatic_graph if aromatic else substituent.graph,
        substituent.states,
    )
    spell = [aromatic_atom if aromatic and s.aromatic else smiles_atom for s in states]
    words = [write(s.atom, s.hydrogens) or "" for write, s in zip(spell, states, strict=True)]
    ring_types = (types for bonds in substituent.bond_types for types in bonds.values())
    if aromatic and (not all(words) or substituent.rings > 1 or DOUBLE & IN_RING in ring_types):
        raise Declined("a substituent may have Kekulé forms that no one SMILES stands for")
    bonds = [(a, b, _SYMBOLS[order]) for a, b, order in graph.bonds]
    after = _kernel.spell_words(words, bonds[:-1], [], ([], [], []))[0]
    before = _kernel.spell_words([*words, "*"], bonds, [], ([], [], []))[0]
    assert before.endswith("*")
    after, before = (
        "".join(
            label_token(label_number(token) + labels_taken) if token[0] in LABEL_STARTS else token
            for token in tokens(text)
        )
        for text in (after, before[:-1])
    )
    if max(len(after) + len("()"), len(before)) > _LONGEST_TOKEN:
        raise Declined(f"the SMILES {after} is too long for one")
    return after, before


@lru_cache(maxsize=256)
def _kind(
    macroatom: AtomType, substituent: Substituent, aromatic: bool, labels_taken: int
) -> _kernel.Kind:
    after, before = spellings(substituent, aromatic, labels_taken)
    root, *others, _ = substituent.graph.atoms
    degrees = [state.degree for state in substituent.states]
    rest = _kernel.Substituent(
        before,
        [(sdf_atom(atom), sdf_properties(atom)) for atom in others],
        [
            (a, b, order, order == 2 and min(degrees[a], degrees[b]) > 1)
            for a, b, order in substituent.graph.bonds[:-1]
        ],
    )
    traits = kernel_traits(macroatom)
    return _kernel.Kind(1, [after, after], sdf_atom(root), sdf_properties(root), traits, rest)


def _accepts(substituent: Substituent, constraint: Fixed) -> bool:
    graph = substituent.graph
    types = kernel_types(composition := graph.composition())
    checker = _kernel.GraphChecker(
        [kernel_kind(atom, True) for atom in types],
        (kernel_composition(composition, types), list(constraint.kernel_rules)),
    )
    return checker.accepts((list(map(types.index, graph.atoms)), list(graph.bonds)))
