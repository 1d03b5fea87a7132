"""The stereo marks of a SMILES, read from its text.

RDKit drops those of allenes, cumulenes and some rings, so they cannot be taken from it.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from operator import itemgetter

from molgen.atoms.elements import outer_electrons
from molgen.atoms.stereo_geometry import LEAST_RING_FOR_TRANS, Geometry, geometry_for
from molgen.configurations.marks import (
    IMPLICIT_H,
    LONE_PAIR,
    Mark,
    corners_of,
    metal_mark,
    mirrored_symbol,
)
from molgen.smiles.reader import ORDERS, Line, read_atom, read_line
from molgen.smiles.suffix import Suffix, read_suffix, split_suffix
from molgen.utilities.permutations import is_odd

_SYMBOL = re.compile(r"@(?:@|(?:TH|AL|SP|TB|OH)\d*)?")
_ANY_MARK = re.compile(r"[@/\\]|\|.*\b[ct]:")
_PLAIN_HYDROGEN = re.compile(r"\[H(:\d+)?\]")
_NO_SUFFIX = Suffix()
_CLOCKWISE = ("@@", "@TH2", "@AL2")
_END_OF_A_CUMULENE, _END = int(Geometry.TRIGONAL), int(Geometry.TRIGONAL | Geometry.BENT)

_Placed = tuple[int, int, int]
"""A place in the text, and a port."""


def has_marks(smiles: str) -> bool:
    return bool(_ANY_MARK.search(smiles))


def without_marks(text: str) -> str:
    return _SYMBOL.sub("", text).replace("/", "").replace("\\", "")


def mirrored(smiles: str) -> str:
    return _SYMBOL.sub(lambda symbol: mirrored_symbol(symbol[0]), smiles)


def with_symbols(text: str, line: Line, symbols: Mapping[int, str]) -> str:
    """With other symbols on some of the marked atoms."""
    marked = (v for v, word in enumerate(line.atoms) if "@" in word)
    return _SYMBOL.sub(lambda old: symbols.get(next(marked), old[0]), text)


def read_marks(smiles: str) -> list[Mark]:
    """The atoms are numbered in the order of the text, but without its plain hydrogens."""
    text, suffix = split_suffix(smiles)
    line = read_line(text)
    marks = (reader := StereoReader(line)).marks(read_suffix(text, suffix))
    if reader.is_contradictory:
        warnings.warn(f"slashes that contradict each other are ignored in {text}", stacklevel=1)
    if "[H" not in text:
        return marks
    hydrogens = {v for v, word in enumerate(line.atoms) if _PLAIN_HYDROGEN.fullmatch(word)}
    bound = {v for a, b, _ in line.bonds if (a in hydrogens) != (b in hydrogens) for v in (a, b)}
    kept = (v for v in range(len(line.atoms)) if v not in hydrogens or v not in bound)
    return renumbered(marks, {old: new for new, old in enumerate(kept)})


def renumbered(marks: Iterable[Mark], numbers: Mapping[int, int]) -> list[Mark]:
    """A neighbour that has no new number becomes an implicit hydrogen."""
    return [
        Mark(
            shape,
            tuple([(numbers[v], w if w < 0 else numbers.get(w, IMPLICIT_H)) for v, w in ports]),
            group,
        )
        for shape, ports, group in marks
    ]


class StereoReader:
    """The marks of one line. Hydrogens that it has as atoms count as such.

    A mark that its atom cannot have is passed over, as is a slash in a small ring.
    """

    def __init__(self, line: Line) -> None:
        self.is_contradictory = False  # whether such slashes have been met and ignored
        atoms, bonds, starts, labels = self.line = line
        self._around: list[dict[int, int]] = [{} for _ in atoms]  # each neighbour's place
        self._doubles: dict[int, list[int]] = {}
        self._raises = [0] * len(atoms)
        self._up: dict[tuple[int, int], bool] = {}
        for index, (a, b, symbol) in enumerate(bonds):
            self._around[a][b], self._around[b][a] = labels.get(index) or (starts[b], starts[a])
            if symbol in ORDERS:
                for near, far in ((a, b), (b, a)):
                    self._raises[near] += ORDERS[symbol] - 1
                    if symbol == "=":
                        self._doubles.setdefault(near, []).append(far)
            elif symbol in ("/", "\\"):
                self._up[a, b], self._up[b, a] = symbol == "/", symbol != "/"

    @property
    def neighbours(self) -> list[list[int]]:
        return list(map(list, self._around))

    def marks(self, suffix: Suffix = _NO_SUFFIX) -> list[Mark]:
        found: list[Mark] = []
        for v, word in enumerate(self.line.atoms):
            if "@" in word:
                group = suffix.groups.get(v, "")
                found += (Mark(*mark[:2], group) for mark in self.at_atom(v, read_atom(word).mark))
        return found + self.planes(suffix)

    def planes(self, suffix: Suffix = _NO_SUFFIX) -> list[Mark]:
        paths = self.plane_paths() if self._up or suffix.trans else ()
        return [mark for path in paths for mark in self._at_plane(path, suffix)]

    def plane_paths(self) -> Iterator[list[int]]:
        """The atoms of each double bond or odd cumulene that could have a mark."""
        for v, others in self._doubles.items():
            if len(others) == 1 and v < (path := self._chain(v, others[0]))[-1]:
                flags = _END if len(path) == 2 else _END_OF_A_CUMULENE
                has_ends = self._is_end(path[0], flags) and self._is_end(path[-1], flags)
                if len(path) % 2 == 0 and has_ends and not self._in_small_ring(path):
                    yield path

    def plane_along(self, path: list[int]) -> Mark:
        """One of the two that it could have."""
        four = self._ports(path[0], 2, path[1]) + self._ports(path[-1], 2, path[-2])
        return Mark("plane", tuple(port[1:] for port in four))

    def axis_path(self, v: int) -> list[int]:
        """The atoms of the allene or even cumulene that this is the middle of, if there is one."""
        if len(self._doubles.get(v, ())) == len(self._around[v]) == 2:
            one, other = (self._chain(v, step) for step in self._doubles[v])
            if len(one) == len(other) and self._is_end(one[-1]) and self._is_end(other[-1]):
                return one[:0:-1] + other
        return []

    def at_atom(self, v: int, symbol: str) -> Iterator[Mark]:
        """What this symbol would mean on the atom."""
        if len(self._doubles.get(v, ())) == len(self._around[v]) == 2:
            if (path := self.axis_path(v)) and symbol[1:3] not in ("SP", "TB", "OH"):
                four = self._ports(path[0], 2, path[1]) + self._ports(path[-1], 2, path[-2])
                is_flipped = is_odd(four) != (symbol in _CLOCKWISE)
                yield Mark("axis", tuple(port[1:] for port in four)).flipped(is_flipped)
        elif (symbol := self.in_full(v, symbol))[1:3] in ("SP", "TB", "OH"):
            yield from metal_mark(
                symbol, [port[1:] for port in self._ports(v, corners_of(symbol[1:3]))]
            )
        elif len(four := self._ports(v, 4)) == 4 and not self._is_trigonal(v):
            yield Mark("centre", tuple([port[1:] for port in four])).flipped(symbol in _CLOCKWISE)

    def in_full(self, v: int, symbol: str) -> str:
        """On five neighbours, @ and @@ are short for @TB1 and @TB2; on six, for @OH1 and @OH2."""
        neighbours = len(self._around[v]) + read_atom(self.line.atoms[v]).hydrogens
        if symbol in ("@", "@@") and neighbours in (5, 6):
            return f"@{'TB' if neighbours == 5 else 'OH'}{len(symbol)}"
        return symbol

    def has_lone_pair(self, v: int) -> bool:
        """For a marked atom: whether it has three neighbours in the text, and no hydrogen."""
        has_three = len(self._around[v]) == 3 and not read_atom(self.line.atoms[v]).hydrogens
        return has_three and not self._is_trigonal(v)

    def _is_trigonal(self, v: int) -> bool:
        """Whether it has three ligands and no electron to spare, as the carbon of C=C has.

        Indigo writes marks on such atoms, for a crossed double bond and at the ends of an allene.
        """
        atom = read_atom(self.line.atoms[v], load := self._load(v))
        if len(self._around[v]) + atom.hydrogens != 3:
            return False
        electrons = outer_electrons(atom.element.title(), atom.charge)
        return electrons == load + atom.hydrogens + (atom.element == "c")

    def is_saturated(self, v: int) -> bool:
        return not self._raises[v]

    def _at_plane(self, path: list[int], suffix: Suffix) -> Iterator[Mark]:
        sides = [self._ports(path[0], 2, path[1]), self._ports(path[-1], 2, path[-2])]
        ups = [
            [self._up[port[1:]] != bool(i) for i, port in enumerate(side) if port[1:] in self._up]
            for side in sides
        ]
        trans = ups[0][0] != ups[1][0] if all(ups) else None
        if trans is not None and any(len(set(up)) > 1 for up in ups):
            self.is_contradictory, trans = True, None
        bonds = self.line.bonds
        for number, is_trans in suffix.trans.items():
            if number < len(bonds) and bonds[number][0] in path and bonds[number][1] in path:
                sides = [sorted(side, key=lambda port: (port[2] < 0, port[2])) for side in sides]
                trans = is_trans
        if trans is not None:
            yield Mark("plane", tuple(port[1:] for side in sides for port in side)).flipped(trans)

    def _ports(self, v: int, size: int, leaving: int | None = None) -> list[_Placed]:
        """In the order of the text. An implicit hydrogen, then a lone pair, stand with the atom."""
        found = [(place, v, other) for other, place in self._around[v].items() if other != leaving]
        hydrogens = read_atom(self.line.atoms[v], self._load(v)).hydrogens
        found += [(self.line.starts[v], v, IMPLICIT_H)] * hydrogens
        found += [(self.line.starts[v], v, LONE_PAIR)] * (len(found) == size - 1)
        return sorted(found, key=itemgetter(0))

    def _chain(self, start: int, step: int) -> list[int]:
        """As far as the double bonds run in a straight line."""
        found = [start, step]
        while len(self._doubles[v := found[-1]]) == len(self._around[v]) == 2 and v != start:
            if not self._has(v, Geometry.LINEAR):
                break
            found.append(sum(self._doubles[v]) - found[-2])
        return found

    def _is_end(self, v: int, flags: int = _END_OF_A_CUMULENE) -> bool:
        return len(self._doubles[v]) == 1 and self._has(v, flags)

    def _has(self, v: int, flags: int) -> bool:
        return bool(_geometry(self.line.atoms[v], self._load(v)) & int(flags))

    def _load(self, v: int) -> int:
        return len(self._around[v]) + self._raises[v]

    def _in_small_ring(self, path: list[int]) -> bool:
        reached = set(self._around[path[0]]) - {path[1]}
        for _ in range((LEAST_RING_FOR_TRANS - len(path)) * bool(self.line.labels)):
            if path[-1] in reached:
                return True
            reached |= {other for v in reached for other in self._around[v]} - {path[0]}
        return False


@lru_cache(1024)
def _geometry(word: str, load: int) -> int:
    atom = read_atom(word, load)
    return int(geometry_for(atom.element.title(), load + atom.hydrogens, atom.charge))
