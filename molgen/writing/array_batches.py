"""Making `GraphArrays`, from the kernel's columns or from SMILES, and evening out their sizes."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.atoms.types import AtomType
from molgen.molecules.parsed import ParsedSmiles
from molgen.utilities.errors import InputError
from molgen.writing.arrays import GraphArrays

MAX_SIZE = 255


def from_columns(columns: Sequence[bytes], types: Sequence[AtomType]) -> GraphArrays:
    """See GraphColumns in kernel/output/graph_writer.hpp. `types` are those of its kinds."""
    atoms, bonds, kinds, hydrogens, ends, orders = (np.frombuffer(own, np.uint8) for own in columns)

    def for_each_atom(values: list[int], dtype: type) -> object:
        own: NDArray[Any] = np.array(values, dtype)
        return own.take(kinds) if any(values) else np.broadcast_to(dtype(0), len(kinds))

    numbers = bytes(ATOMIC_NUMBER[atom.element] for atom in types).ljust(256, b"\0")
    return GraphArrays(
        np.frombuffer(columns[2].translate(numbers), np.uint8),
        for_each_atom([atom.charge for atom in types], np.int8),
        for_each_atom([atom.isotope or 0 for atom in types], np.uint16),
        hydrogens,
        ends.reshape(-1, 2),
        orders,
        *map(_offsets, (atoms, bonds)),
    )


def _offsets(sizes: NDArray[np.uint8]) -> NDArray[np.int64]:
    offsets = np.zeros(len(sizes) + 1, np.int64)
    offsets[1:] = sizes
    offsets.cumsum(out=offsets)
    return offsets


def from_smiles(lines: Iterable[str]) -> GraphArrays:
    columns = atoms, bonds, kinds, hydrogens, ends, orders = [bytearray() for _ in range(6)]
    types: dict[AtomType, int] = {}
    for smiles in lines:
        if (molecule := ParsedSmiles(smiles)).marks:
            raise InputError(f"arrays have no place for the stereo marks of {smiles[:100]}")
        graph = molecule.graph
        own = [types.setdefault(atom, len(types)) for atom in graph.atoms]
        if max(len(graph.atoms), len(graph.bonds), len(types)) > MAX_SIZE:
            raise InputError(
                f"arrays take structures of at most {MAX_SIZE} atoms and {MAX_SIZE} bonds"
            )
        atoms.append(len(graph.atoms))
        bonds.append(len(graph.bonds))
        kinds.extend(own)
        hydrogens.extend(graph.hydrogens())
        ends.extend(atom for a, b, _ in graph.bonds for atom in (a, b))
        orders.extend(order for _, _, order in graph.bonds)
    return from_columns(list(map(bytes, columns)), list(types))


def in_batches(pieces: Iterable[GraphArrays], size: int, limit: int) -> Iterator[GraphArrays]:
    """All but the last have this size. Each owns its arrays, which may be written to."""
    # Having freed a block this large, glibc reuses the memory of a batch. Otherwise it returns it
    # to the system, and the page faults take as long as all the rest.
    np.empty(16 << 20, np.uint8)
    waiting: list[GraphArrays] = []
    lacking = min(size, limit)
    for piece in pieces if limit else ():
        start = 0
        while len(piece) - start >= lacking:
            yield _joined([*waiting, _slice(piece, start, start := start + lacking)])
            if (limit := limit - size) <= 0:
                return
            waiting, lacking = [], min(size, limit)
        if start < len(piece):
            waiting.append(_slice(piece, start, len(piece)))
            lacking -= len(piece) - start
    if waiting:
        yield _joined(waiting)


def _slice(own: GraphArrays, start: int, end: int) -> GraphArrays:
    """Its offsets do not start at 0."""
    atoms, bonds = own.atom_offsets[start : end + 1], own.bond_offsets[start : end + 1]
    a, b = slice(atoms[0], atoms[-1]), slice(bonds[0], bonds[-1])
    return GraphArrays(
        own.elements[a],
        own.charges[a],
        own.isotopes[a],
        own.hydrogens[a],
        own.bonds[b],
        own.orders[b],
        atoms,
        bonds,
    )


def _joined_offsets(pieces: Sequence[NDArray[np.int64]]) -> NDArray[np.int64]:
    joined, end = np.zeros(sum(map(len, pieces)) - len(pieces) + 1, np.int64), 1
    for own in pieces:
        np.add(own[1:], joined[end - 1] - own[0], out=joined[end : end + len(own) - 1])
        end += len(own) - 1
    return joined


def _joined_column(pieces: Sequence[NDArray[Any]]) -> NDArray[Any]:
    # Zeros that were broadcast need no copying.
    if all(own.strides == (0,) and not own[:1].any() for own in pieces):
        return np.zeros(sum(map(len, pieces)), pieces[0].dtype)
    return np.concatenate(pieces)


def _joined(slices: list[GraphArrays]) -> GraphArrays:
    *columns, atoms, bonds = zip(*(vars(own).values() for own in slices), strict=True)
    offsets = map(_joined_offsets, (atoms, bonds))
    return GraphArrays(*map(_joined_column, columns), *offsets)
