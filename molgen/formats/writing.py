"""SMILES with every kind of stereo mark, which RDKit cannot write.

The text depends only on how the atoms are numbered. What a symbol would mean on an atom is asked of
the reader in model/marks.py, so the two cannot disagree.
"""

from collections.abc import Sequence
from typing import NamedTuple

from molgen import _kernel
from molgen.model.lines import ORDERS, Link, read_atom, read_line
from molgen.model.marks import Stereo, renumbered
from molgen.model.shapes import IMPLICIT_H, Mark, symbols_for


class Parts(NamedTuple):
    """A structure taken apart. The atoms' words have no marks, and the bonds no slashes."""

    atoms: list[str]
    bonds: list[Link]
    marks: list[Mark]


def write_line(parts: Parts) -> str:
    """Lower numbers are written first."""
    if not parts.marks:
        return _kernel.spell_words(parts.atoms, parts.bonds, [])[0]
    parts = Parts(list(parts.atoms), list(parts.bonds), sorted(m.normal() for m in parts.marks))
    planes = [_with_hydrogens(mark, parts) for mark in parts.marks if mark.shape == "plane"]
    carried = {_carrier(mark, parts.bonds): mark for mark in parts.marks if mark.shape != "plane"}
    for v in carried:
        load = sum(ORDERS.get(symbol, 1) for *ends, symbol in parts.bonds if v in ends)
        parts.atoms[v] = str(read_atom(parts.atoms[v], load)._replace(mark="@"))

    # Slashes may contradict each other, or mark more than they should. A suffix can say anything.
    for slashed in (planes, []):
        text, order = _kernel.spell_words(parts.atoms, parts.bonds, [p.ports for p in slashed])
        if text:
            reader = Stereo(read_line(text))
            numbers = {v: place for place, v in enumerate(order)}
            wanted = {mark.normal() for mark in renumbered(planes, numbers)}
            if not slashed or (_planes(reader) == wanted and not reader.is_contradictory):
                break
    first, *rest = text.split("@")
    for v, after in zip(sorted(carried, key=numbers.__getitem__), rest, strict=True):
        first += _symbol(reader, numbers[v], *renumbered([carried[v]], numbers)) + after
    return first + _suffix(reader, wanted) if planes and not slashed else first


def _planes(reader: Stereo, extension: str = "") -> set[Mark]:
    return {mark.normal() for mark in reader.planes(extension)}


def _symbol(reader: Stereo, v: int, mark: Mark) -> str:
    for symbol in symbols_for(mark.shape):
        if any(found.normal() == mark.normal() for found in reader.at_atom(v, symbol)):
            return symbol
    return ""


def _suffix(reader: Stereo, planes: set[Mark]) -> str:
    """CXSMILES's list of the bonds that are cis and trans."""
    named: dict[str, list[str]] = {"c": [], "t": []}
    ends = {min(v for v, _ in plane.ports) for plane in planes}
    for index, (a, b, symbol) in enumerate(reader.line.bonds):
        if symbol == "=" and (a in ends or b in ends):
            named["c" if _planes(reader, f"c:{index}") <= planes else "t"].append(str(index))
    return f" |{','.join(f'{k}:' + ','.join(some) for k, some in named.items() if some)}|"


def _carrier(mark: Mark, bonds: Sequence[Link]) -> int:
    """The atom that has the symbol. For an allene it is the middle one."""
    path, end = [mark.ports[0][0]], mark.ports[-1][0]
    while (v := path[-1]) != end:
        others = (a + b - v for a, b, symbol in bonds if symbol == "=" and v in (a, b))
        path.append(next(other for other in others if other not in path))
    return path[len(path) // 2]


def _with_hydrogens(plane: Mark, parts: Parts) -> Mark:
    """Writes out the hydrogen of an end that has nothing else to carry a slash."""
    atoms, ports = parts.atoms, list(plane.ports)
    for (v, one), (_, other) in (ports[:2], ports[2:]):
        if max(one, other) == IMPLICIT_H:
            if atoms[v][0] == "[":
                atoms[v] = str((atom := read_atom(atoms[v]))._replace(hydrogens=atom.hydrogens - 1))
            ports[ports.index((v, IMPLICIT_H))] = v, len(atoms)
            parts.bonds.append((v, len(atoms), ""))
            atoms.append("[H]")
    return Mark("plane", tuple(ports))
