"""Small changes to a structure that has been taken apart, which keep its stereo marks."""

from molgen.configurations.marks import IMPLICIT_H, Mark, Port
from molgen.smiles.reader import ORDERS, read_atom
from molgen.smiles.writer import Parts


def with_port(mark: Mark, old: Port, new: Port) -> Mark:
    if old not in mark.ports:
        return mark
    ports = list(mark.ports)
    ports[ports.index(old)] = new
    return Mark(mark.shape, tuple(ports), mark.group)


def hydrogens_at(parts: Parts, v: int) -> int:
    """Those that are implied, or stand in its brackets."""
    load = sum(ORDERS.get(symbol, 1) for *ends, symbol in parts.bonds if v in ends)
    return max(0, 3 - load) if parts.atoms[v] == "c" else read_atom(parts.atoms[v], load).hydrogens


def in_place_of_hydrogen(parts: Parts, v: int, w: int, symbol: str = "") -> Parts:
    """With a new bond from atom v to atom w, for which v gives up what hydrogen it has."""
    atoms = list(parts.atoms)
    if atoms[v][0] == "[" and (atom := read_atom(atoms[v])).hydrogens:
        atoms[v] = str(atom._replace(hydrogens=max(0, atom.hydrogens - ORDERS.get(symbol, 1))))
    marks = [with_port(mark, (v, IMPLICIT_H), (v, w)) for mark in parts.marks]
    return Parts(atoms, [*parts.bonds, (v, w, symbol)], marks)


def with_star(parts: Parts, v: int) -> Parts:
    """With a * on atom v, as the last atom."""
    return in_place_of_hydrogen(parts._replace(atoms=[*parts.atoms, "*"]), v, len(parts.atoms))
