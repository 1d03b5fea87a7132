"""SMILES with every kind of stereo mark, which RDKit cannot write.

The text depends only on how the atoms are numbered. What a symbol would mean on an atom is asked of
the reader in marks.py, so the two cannot disagree. It avoids spellings on which toolkits differ.
"""

from collections.abc import Sequence
from typing import NamedTuple

from molgen import _kernel
from molgen.configurations.marks import IMPLICIT_H, LONE_PAIR, Mark, symbols_for
from molgen.smiles.lone_pairs import disputed_atoms, has_unusual_centre
from molgen.smiles.reader import ORDERS, Link, read_atom, read_line
from molgen.smiles.stereo_reader import StereoReader, renumbered, without_marks
from molgen.smiles.suffix import Suffix, read_suffix, split_suffix


class Parts(NamedTuple):
    """A structure taken apart. The atoms' words have no marks, and the bonds no slashes."""

    atoms: list[str]
    bonds: list[Link]
    marks: list[Mark]


def write_line(parts: Parts) -> str:
    """Lower numbers are written first."""
    return spelled(parts)[0]


def spelled(parts: Parts) -> tuple[str, list[int]]:
    """And the atoms in the order of the text. Hydrogens that it adds get the next numbers."""
    if not parts.marks:
        return _kernel.spell_words(parts.atoms, parts.bonds, [], ([], [], []))
    parts = Parts(list(parts.atoms), list(parts.bonds), _in_normal_form(parts.marks))
    planes = [_with_hydrogens(mark, parts) for mark in parts.marks if mark.shape == "plane"]
    carried = {_carrier(mark, parts.bonds): mark for mark in parts.marks if mark.shape != "plane"}
    disputable = _disputable(parts)
    for v in carried:
        load = sum(ORDERS.get(symbol, 1) for *ends, symbol in parts.bonds if v in ends)
        parts.atoms[v] = str(read_atom(parts.atoms[v], load)._replace(mark="@"))

    # Slashes may contradict each other, or mark more than they should. A suffix can say anything.
    for slashed in (planes, []):
        ports = [plane.ports for plane in slashed]
        text, order = _kernel.spell_words(parts.atoms, parts.bonds, ports, disputable)
        if text:
            reader = StereoReader(read_line(text))
            numbers = {v: place for place, v in enumerate(order)}
            wanted = {mark.normal() for mark in renumbered(planes, numbers)}
            if not slashed or (_planes(reader) == wanted and not reader.is_contradictory):
                break
    first, *rest = text.split("@")
    for v, after in zip(sorted(carried, key=numbers.__getitem__), rest, strict=True):
        first += _symbol(reader, numbers[v], *renumbered([carried[v]], numbers)) + after
    groups = {numbers[v]: mark.group for v, mark in carried.items() if mark.group}
    trans = {} if slashed else _trans_bonds(reader, wanted)
    return first + str(Suffix(trans, _numbered_in_order(groups))), order


def undisputed(smiles: str) -> str:
    """The SMILES itself, unless toolkits differ on a centre of it; then one on which they agree."""
    if not has_unusual_centre(smiles):
        return smiles
    text, suffix = split_suffix(smiles)
    if not disputed_atoms(reader := StereoReader(read_line(text))):
        return smiles
    atoms, bonds, *_ = read_line(without_marks(text))
    return write_line(Parts(atoms, bonds, reader.marks(read_suffix(text, suffix))))


def _in_normal_form(marks: Sequence[Mark]) -> list[Mark]:
    """Of a stereo group and its mirror image, which mean the same, it is the lesser."""
    found = [mark.normal() for mark in marks if not mark.group]
    for group in {mark.group for mark in marks} - {""}:
        members = [mark for mark in marks if mark.group == group]
        found += min(sorted(m.flipped(flip).normal() for m in members) for flip in (False, True))
    return sorted(found)


def _numbered_in_order(groups: dict[int, str]) -> dict[int, str]:
    names: dict[str, str] = {}
    for _, group in sorted(groups.items()):
        earlier = sum(name[0] == group[0] for name in names)
        names.setdefault(group, f"{group[0]}{earlier + 1}")
    return {v: names[group] for v, group in groups.items()}


def _disputable(parts: Parts) -> tuple[list[int], list[int], list[int]]:
    """The fields of Disputable in kernel/text/respelling.hpp."""
    allenes, pyramids, saturated = [], [], []
    for mark in parts.marks:
        v = mark.ports[0][0]
        if mark.shape == "axis":
            allenes += _chain(mark, parts.bonds)
        elif mark.shape == "centre" and (v, LONE_PAIR) in mark.ports:
            pyramids.append(v)
            if sum(v in ends and symbol not in ORDERS for *ends, symbol in parts.bonds) == 3:
                saturated.append(v)
    return pyramids + allenes, allenes, saturated


def _planes(reader: StereoReader, trans: dict[int, bool] | None = None) -> set[Mark]:
    return {mark.normal() for mark in reader.planes(Suffix(trans or {}))}


def _symbol(reader: StereoReader, v: int, mark: Mark) -> str:
    for symbol in symbols_for(mark.shape):
        if any(found.normal()[:2] == mark.normal()[:2] for found in reader.at_atom(v, symbol)):
            return symbol
    return ""


def _trans_bonds(reader: StereoReader, planes: set[Mark]) -> dict[int, bool]:
    """For a double bond of each plane, whether CXSMILES calls it trans."""
    ends = {min(v for v, _ in plane.ports) for plane in planes}
    return {
        index: not _planes(reader, {index: False}) <= planes
        for index, (a, b, symbol) in enumerate(reader.line.bonds)
        if symbol == "=" and (a in ends or b in ends)
    }


def _chain(mark: Mark, bonds: Sequence[Link]) -> list[int]:
    """The atoms of the unit, from one end to the other."""
    path, end = [mark.ports[0][0]], mark.ports[-1][0]
    while (v := path[-1]) != end:
        others = (a + b - v for a, b, symbol in bonds if symbol == "=" and v in (a, b))
        path.append(next(other for other in others if other not in path))
    return path


def _carrier(mark: Mark, bonds: Sequence[Link]) -> int:
    """The atom that has the symbol. For an allene it is the middle one."""
    path = _chain(mark, bonds)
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
