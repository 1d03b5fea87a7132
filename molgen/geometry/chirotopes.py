"""Chirotopes of rank 4 (Gugisch et al. 2007, section 5)."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from molgen.geometry.embedding import as_molecule
from molgen.geometry.orbits import MAX_POINTS_FOR_ALL, Orbits, symmetries_of
from molgen.geometry.signs import (
    Chirotope,
    Quadruple,
    checked_quadruples,
    every_quadruple,
)
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import parsed
from molgen.reading.batch import Structure, smiles_of
from molgen.smiles.rdkit_bridge import with_aromatic_bonds
from molgen.utilities.errors import InputError, whole_number

Choice = str | Iterable[Sequence[int]] | None


def generate(
    structure: Structure | int,
    *,
    quadruples: Choice = None,
    merge_enantiomers: bool = False,
    acyclic: bool = False,
) -> Iterator[Chirotope]:
    """The uniform chirotopes on a structure's atoms other than hydrogen, or on so many bare points.

    Two are the same if an automorphism of the constitution turns one into the other.

    Parameters
    ----------
    structure
        A SMILES or a molecule, or a number of bare points.
    quadruples
        Make them partial: "chains" for the paths of four atoms, or a list of quadruples of atoms.
    merge_enantiomers
        Keep one of each chirotope and its negative.
    acyclic
        Keep those that pass a first test for being the orientation of real points.

    Returns
    -------
    Iterator[Chirotope]
        A lazy iterator.

    Examples
    --------
    >>> [str(chi) for chi in generate("CCCCC", quadruples="chains")]
    ['++', '+-', '--']
    """
    chosen, orbits = _orbits(structure, quadruples, merge_enantiomers, acyclic)
    return (Chirotope._unchecked(signs, chosen) for signs in orbits)


def count(
    structure: Structure | int,
    *,
    quadruples: Choice = None,
    merge_enantiomers: bool = False,
    acyclic: bool = False,
) -> int:
    """The number that `generate` gives.

    Parameters
    ----------
    structure
        A SMILES or a molecule, or a number of bare points.
    quadruples
        Make them partial: "chains" for the paths of four atoms, or a list of quadruples of atoms.
    merge_enantiomers
        Keep one of each chirotope and its negative.
    acyclic
        Keep those that pass a first test for being the orientation of real points.

    Returns
    -------
    int
        The number of chirotopes.

    Examples
    --------
    >>> count("C1CCCCC1"), count("C1CCCCC1", quadruples="chains")
    (386, 13)
    """
    return len(_orbits(structure, quadruples, merge_enantiomers, acyclic)[1])


def _orbits(
    structure: Structure | int, choice: Choice, negation: bool, acyclic: bool
) -> tuple[tuple[Quadruple, ...], Orbits]:
    graph: Graph | None = None
    if isinstance(structure, int):
        size, coloured = whole_number("the number of points", structure, 4, 1000), None
    else:
        graph = parsed(as_molecule(smiles_of(structure) or "")).graph
        size, hydrogens = len(graph.atoms), [(n,) for n in graph.hydrogens()]
        coloured = with_aromatic_bonds(graph).coloured(hydrogens)
    if choice is None:
        if size > MAX_POINTS_FOR_ALL:
            raise InputError(
                f"all quadruples can be had on {MAX_POINTS_FOR_ALL} atoms at most, not {size}; "
                "try --quadruples chains"
            )
        chosen = every_quadruple(size)
    elif choice == "chains":
        chosen = _chains(graph) if graph else ()
    else:
        chosen = checked_quadruples(_read(choice) if isinstance(choice, str) else choice)
    if not chosen:
        raise InputError("there is no such quadruple of atoms other than hydrogen")
    if max(map(max, chosen)) >= size:
        raise InputError(f"there are only {size} atoms, numbered from 0")
    return chosen, Orbits(chosen, symmetries_of(coloured, size), negation=negation, acyclic=acyclic)


def _read(text: str) -> list[list[int]]:
    if not re.fullmatch(r"(\s*\d{1,4}(-\d{1,4})*\s*(,|$))+", text):
        raise InputError(
            f"give the quadruples as chains, or as in 0-1-2-3,1-2-3-4, not {text[:50]!r}"
        )
    return [list(map(int, word.split("-"))) for word in text.split(",") if word.strip()]


def _chains(graph: Graph) -> tuple[Quadruple, ...]:
    """The paths of four atoms, in order along them. Of those on the same atoms, the first."""
    around: list[list[int]] = [[] for _ in graph.atoms]
    for a, b, _ in graph.bonds:
        around[a].append(b)
        around[b].append(a)
    found: dict[frozenset[int], Quadruple] = {}
    for b, c, _ in graph.bonds:
        for path in ((a, b, c, d) for a in around[b] for d in around[c]):
            if len(atoms := frozenset(path)) == 4:
                found.setdefault(atoms, path)
    return tuple(found.values())
