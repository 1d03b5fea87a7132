"""The groups of `--higher-valences` as single atoms, so that the stages run at their full speed.

Only the sinks know of a group's further atoms. Stereo and most constraints must see them, and get
the typed formula instead.
"""

from functools import cache, partial

from molgen import _kernel
from molgen.atoms.aromaticity import NEVER, PiElectrons, pi_electrons
from molgen.atoms.compositions import Composition
from molgen.atoms.spelling import sdf_atom, sdf_properties, smiles_atom
from molgen.atoms.types import AtomType
from molgen.formula.higher_valences import GROUP_OF, Group
from molgen.generation.kernel_input import (
    blank_traits,
    kernel_kind,
    kernel_traits,
)


def has_background(contracted: Composition) -> bool:
    """The stages need some ordinary vertex, with which to spell all others at first."""
    return any(atom.valence >= 2 and atom not in GROUP_OF for atom in contracted)


def types_with_groups(types: tuple[AtomType, ...]) -> list[AtomType]:
    """Those of a contracted formula, and then those of its groups' own atoms."""
    parts = [part for atom in types if atom in GROUP_OF for part in GROUP_OF[atom].atoms]
    return [*types, *dict.fromkeys(parts)]


def kinds_with_groups(types: tuple[AtomType, ...], with_traits: bool) -> list[_kernel.Kind]:
    every = types_with_groups(types)
    return [
        _kind(GROUP_OF[atom], tuple(map(every.index, GROUP_OF[atom].atoms)), with_traits)
        if atom in GROUP_OF
        else kernel_kind(atom, with_traits)
        for atom in every
    ]


@cache
def _kind(group: Group, kinds: tuple[int, ...], with_traits: bool) -> _kernel.Kind:
    root = group.root
    spellings = [smiles_atom(root, hydrogens) for hydrogens in range(group.valence + 1)]
    is_ligand = group.valence == 1
    tail = _kernel.Substituent(
        group.smiles_before,
        [(sdf_atom(atom), sdf_properties(atom)) for atom, _, _ in group.tail],
        [(bearer, 1 + i, order, False) for i, (_, bearer, order) in enumerate(group.tail)],
        smiles_branch="" if is_ligand else group.smiles,
        kinds=kinds,
    )
    return _kernel.Kind(
        group.valence,
        [text + group.smiles for text in spellings] if is_ligand else spellings,
        sdf_atom(root),
        sdf_properties(root),
        kernel_traits(root, partial(_pi_electrons, group)) if with_traits else blank_traits(root),
        tail,
        has_single_bonds=group.has_single_bonds,
    )


def _pi_electrons(group: Group, degree: int, raises: int) -> PiElectrons:
    """For the bonds that the root has to the rest of the molecule."""
    orders = [order for _, bearer, order in group.tail if bearer == 0]
    given = pi_electrons(group.root, degree + len(orders), raises + sum(orders) - len(orders))
    if max(orders) == 1:
        return given
    # The root's one multiple bond leads out of the ring, to a more electronegative atom.
    return NEVER if raises else (given[2], -1, -1)
