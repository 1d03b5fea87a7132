"""The stereo marks of a SMILES, read from its text.

RDKit drops those of allenes, cumulenes and some rings, so they cannot be taken from it.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from molgen.model.atoms import AtomType
from molgen.model.errors import InputError
from molgen.model.geometry import LEAST_RING_FOR_TRANS, Geometry, geometry_of
from molgen.model.lines import ORDERS, Line, read_atom, read_line
from molgen.model.permutations import is_odd
from molgen.model.shapes import IMPLICIT_H, LONE_PAIR, Mark, metal_mark, mirrored_symbol

_SYMBOL = re.compile(r"@(?:@|(?:TH|AL|SP|TB|OH)\d*)?")
_ANY_MARK = re.compile(r"[@/\\]|\|.*\b[ct]:")
_EXTENSION = re.compile(r"\b([ct]):(\d+(?:,\d+)*)")
_PLAIN_HYDROGEN = re.compile(r"\[H(:\d+)?\]")
_LAST = 1 << 30
_END_OF_A_CUMULENE, _END = int(Geometry.TRIGONAL), int(Geometry.TRIGONAL | Geometry.BENT)

_Placed = tuple[int, int, int]
"""A place in the text, and a port."""


def has_marks(smiles: str) -> bool:
    return bool(_ANY_MARK.search(smiles))


def without_marks(text: str) -> str:
    return _SYMBOL.sub("", text).replace("/", "").replace("\\", "")


def mirrored(smiles: str) -> str:
    return _SYMBOL.sub(lambda symbol: mirrored_symbol(symbol[0]), smiles)


def read_marks(smiles: str) -> list[Mark]:
    """The atoms are numbered in the order of the text, but without its plain hydrogens."""
    text, _, extension = smiles.partition(" ")
    line = read_line(text)
    marks = (reader := Stereo(line)).marks(extension)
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
        )
        for shape, ports in marks
    ]


class Stereo:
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

    def marks(self, extension: str = "") -> list[Mark]:
        """`extension` is what follows the SMILES, and may name bonds as cis or trans."""
        found: list[Mark] = []
        for v, word in enumerate(self.line.atoms):
            if "@" in word:
                found += self.at_atom(v, read_atom(word).mark)
        return found + self.planes(extension)

    def planes(self, extension: str = "") -> list[Mark]:
        found: list[Mark] = []
        for v, others in self._doubles.items() if self._up or extension else ():
            if len(others) == 1 and v < (path := self._chain(v, others[0]))[-1]:
                found += self._at_plane(path, extension) if len(path) % 2 == 0 else ()
        return found

    def at_atom(self, v: int, symbol: str) -> Iterator[Mark]:
        """What this symbol would mean on the atom."""
        clockwise = symbol in ("@@", "@TH2", "@AL2")
        if symbol[1:3] in ("SP", "TB", "OH"):
            yield from metal_mark(symbol, [port[1:] for port in self._ports(v, 0)])
        elif len(self._doubles.get(v, ())) == len(self._around[v]) == 2:
            one, other = (self._chain(v, step) for step in self._doubles[v])
            if len(one) == len(other) and self._is_end(one[-1]) and self._is_end(other[-1]):
                four = self._ports(one[-1], 2, one[-2]) + self._ports(other[-1], 2, other[-2])
                odd = is_odd(four)
                yield Mark("axis", tuple(port[1:] for port in four)).flipped(odd != clockwise)
        elif len(four := self._ports(v, 4)) == 4:
            # RDKit puts the lone pair of a saturated atom after a single ring label.
            if four[3][2] == LONE_PAIR and len(self._around[v]) == 3 and not self._raises[v]:
                labels = sum(v in self.line.bonds[index][:2] for index in self.line.labels)
                clockwise ^= labels == 1
            yield Mark("centre", tuple([port[1:] for port in four])).flipped(clockwise)

    def _at_plane(self, path: list[int], extension: str) -> Iterator[Mark]:
        flags = _END if len(path) == 2 else _END_OF_A_CUMULENE
        if not (self._is_end(path[0], flags) and self._is_end(path[-1], flags)):
            return
        sides = [self._ports(path[0], 2, path[1]), self._ports(path[-1], 2, path[-2])]
        ups = [
            [self._up[port[1:]] != bool(i) for i, port in enumerate(side) if port[1:] in self._up]
            for side in sides
        ]
        if not (all(ups) or extension) or self._in_small_ring(path):
            return
        trans = ups[0][0] != ups[1][0] if all(ups) else None
        if trans is not None and any(len(set(up)) > 1 for up in ups):
            self.is_contradictory, trans = True, None
        bonds = self.line.bonds
        for letter, numbers in _EXTENSION.findall(extension):
            named = (bonds[int(n)] for n in numbers.split(",") if int(n) < len(bonds))
            if any(a in path and b in path for a, b, _ in named):
                sides = [sorted(side, key=lambda port: (port[2] < 0, port[2])) for side in sides]
                trans = letter == "t"
        if trans is not None:
            yield Mark("plane", tuple(port[1:] for side in sides for port in side)).flipped(trans)

    def _ports(self, v: int, size: int, leaving: int | None = None) -> list[_Placed]:
        """In the order of the text. A lone pair comes last."""
        found = [(place, v, other) for other, place in self._around[v].items() if other != leaving]
        hydrogens = read_atom(self.line.atoms[v], self._load(v)).hydrogens
        found += [(self.line.starts[v], v, IMPLICIT_H)] * hydrogens
        return sorted(found) + [(_LAST, v, LONE_PAIR)] * (len(found) == size - 1)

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
    try:
        valence = load + atom.hydrogens
        return int(geometry_of(AtomType(atom.element.title(), valence=valence, charge=atom.charge)))
    except InputError:
        return 0
