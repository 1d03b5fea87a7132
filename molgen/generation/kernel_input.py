"""Exact formulas as the kernel takes them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial

from molgen import _kernel
from molgen.atoms.compositions import Composition
from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.atoms.spelling import aromatic_atom, brackets, sdf_atom, sdf_properties, smiles_atom
from molgen.atoms.types import HYDROGEN, AtomType, hill_order
from molgen.utilities.errors import InputError

_CELLS = 32  # eight for each degree, and no aromatic atom has a degree above 3


def kernel_types(composition: Composition) -> tuple[AtomType, ...]:
    """All but plain hydrogen, unless that is bound to hydrogen, where SMILES must write it."""
    implicit = any(atom.element != "H" for atom in composition)
    return tuple(hill_order(atom for atom in composition if not (implicit and atom == HYDROGEN)))


@cache
def kernel_kind(atom: AtomType, with_traits: bool) -> _kernel.Kind:
    """A plain walk needs no traits, and those of a metal would load RDKit."""
    traits = kernel_traits(atom) if with_traits else blank_traits(atom)
    spellings = [smiles_atom(atom, count) for count in range(atom.valence + 1)]
    return _kernel.Kind(atom.valence, spellings, sdf_atom(atom), sdf_properties(atom), traits)


def blank_traits(atom: AtomType) -> _kernel.Traits:
    element = ATOMIC_NUMBER[atom.element]
    return _kernel.Traits(element, 0, False, [], [], 0, "", "", 0, atom.charge, 0)


def kernel_traits(
    atom: AtomType, electrons: Callable[[int, int], tuple[int, int, int]] | None = None
) -> _kernel.Traits:
    """`electrons` stands in for the atom's own `pi_electrons`."""
    # Imported here, since they would add a fiftieth to a short run that has no use for them.
    from molgen.atoms.aromaticity import electronegativity, is_ether, pi_electrons
    from molgen.atoms.mobility import mobility_for
    from molgen.atoms.stereo_geometry import geometry_of

    return _kernel.Traits(
        ATOMIC_NUMBER[atom.element],
        electronegativity(atom.element),
        is_ether(atom),
        [(electrons or partial(pi_electrons, atom))(*divmod(cell, 8)) for cell in range(_CELLS)],
        [text for count in range(atom.valence + 1) if (text := aromatic_atom(atom, count))],
        geometry_of(atom),
        *brackets(atom),
        atom.isotope or 0,
        atom.charge,
        mobility_for(atom.element, atom.valence, atom.charge),
    )


def kernel_composition(
    composition: Composition,
    types: Sequence[AtomType],
    outline: _kernel.Outline | None = None,
) -> _kernel.Composition:
    ligands = {kind: composition[atom] for kind, atom in enumerate(types)}
    vertices = {kind: ligands.pop(kind) for kind, atom in enumerate(types) if atom.valence >= 2}
    if not vertices:  # a lone atom or a pair like HCl, where one must serve as the vertex
        centre = min(ligands, key=lambda kind: types[kind].element == "H")
        vertices[centre] = 1
        ligands[centre] -= 1
    hydrogens = 0 if HYDROGEN in types else composition.get(HYDROGEN, 0)
    amounts = [(kind, count) for kind, count in ligands.items() if count]
    return _kernel.Composition(list(vertices.items()), amounts, hydrogens, outline)


@contextmanager
def within_limits() -> Iterator[None]:
    """Some limits can only be met once the kernel has a structure in hand."""
    try:
        yield
    except _kernel.PastLimit as error:
        raise InputError(str(error)) from None
