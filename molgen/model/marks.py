"""The stereo marks of a SMILES, read from its text.

RDKit drops those of allenes, cumulenes and some rings, so they cannot be taken from it.
"""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

from molgen.model.atoms import HYDROGEN
from molgen.model.geometry import LEAST_RING_FOR_TRANS, Geometry, geometry_of
from molgen.model.graph import Graph
from molgen.model.shapes import IMPLICIT_H, LONE_PAIR, Mark, metal_mark, mirrored_symbol

_TOKEN = re.compile(
    r"(?P<atom>\[[^\]]*\]|Br|Cl|[A-Za-z*])|(?P<label>%\(\d+\)|%\d\d|\d)|(?P<slash>[/\\])|[()]"
)
_SYMBOL = re.compile(r"@(?:@|(?:TH|AL|SP|TB|OH)\d*)?")
_EXTENSION = re.compile(r"\b([ct]):(\d+(?:,\d+)*)")


def has_marks(smiles: str) -> bool:
    return bool(re.search(r"[@/\\]|\|.*\b[ct]:", smiles))


def mirrored(smiles: str) -> str:
    return _SYMBOL.sub(lambda symbol: mirrored_symbol(symbol[0]), smiles)


@dataclass
class _Atom:
    position: int
    symbol: str | None
    around: dict[int, int] = field(default_factory=dict)  # each neighbour's place in the text
    up: dict[int, bool] = field(default_factory=dict)  # for those joined by a slash
    labels: int = 0


def read_marks(smiles: str, written: Graph) -> list[Mark]:
    """`written` has the atoms of the text in order, hydrogens included. The marks leave those out.

    A mark that its atom cannot have is passed over, as is a slash in a small ring.
    """
    text, _, extension = smiles.partition(" ")
    atoms, bonds = _walk(text)
    hydrogens = written.hydrogens()
    doubles: list[list[int]] = [[] for _ in atoms]
    for a, b, order in written.bonds:
        if order == 2:
            doubles[a].append(b)
            doubles[b].append(a)

    def ports(atom: int, size: int, leaving: int | None = None) -> list[tuple[int, int, int]]:
        """Each with its place in the text, in order. A lone pair comes last."""
        found = [
            (place, atom, other) for other, place in atoms[atom].around.items() if other != leaving
        ]
        found += [(atoms[atom].position, atom, IMPLICIT_H)] * hydrogens[atom]
        return sorted(found) + [(len(text), atom, LONE_PAIR)] * (len(found) == size - 1)

    def chain(start: int, step: int) -> list[int]:
        found = [start, step]
        while len(doubles[found[-1]]) == len(atoms[found[-1]].around) == 2 and found[-1] != start:
            if not geometry_of(written.atoms[found[-1]]) & Geometry.LINEAR:
                break
            found.append(sum(doubles[found[-1]]) - found[-2])
        return found

    def is_end(atom: int, flags: Geometry = Geometry.TRIGONAL) -> bool:
        return len(doubles[atom]) == 1 and bool(geometry_of(written.atoms[atom]) & flags)

    def at_atom(v: int, symbol: str) -> Iterator[Mark]:
        clockwise = symbol in ("@@", "@TH2", "@AL2")
        if symbol[1:3] in ("SP", "TB", "OH"):
            yield from metal_mark(symbol, [port[1:] for port in ports(v, 0)])
        elif len(doubles[v]) == len(atoms[v].around) == 2:
            one, other = (chain(v, step) for step in doubles[v])
            if len(one) == len(other) and is_end(one[-1]) and is_end(other[-1]):
                four = ports(one[-1], 2, one[-2]) + ports(other[-1], 2, other[-2])
                odd = sum(a > b for a, b in combinations(four, 2)) % 2 == 1
                yield Mark("axis", tuple(port[1:] for port in four)).flipped(odd != clockwise)
        elif len(four := ports(v, 4)) == 4:
            # RDKit puts the lone pair of a saturated atom after a single ring label.
            shifted = len(atoms[v].around) == written.atoms[v].valence == 3 and atoms[v].labels == 1
            yield Mark("centre", tuple(port[1:] for port in four)).flipped(clockwise != shifted)

    def at_plane(path: list[int]) -> Iterator[Mark]:
        flags = Geometry.TRIGONAL | Geometry.BENT if len(path) == 2 else Geometry.TRIGONAL
        if not (is_end(path[0], flags) and is_end(path[-1], flags)) or _in_small_ring(atoms, path):
            return
        sides = ports(path[0], 2, path[1]), ports(path[-1], 2, path[-2])
        ups = [
            [
                atoms[end].up[other] != bool(i)
                for i, (_, end, other) in enumerate(side)
                if other in atoms[end].up
            ]
            for side in sides
        ]
        trans = ups[0][0] != ups[1][0] if all(ups) else None
        if trans is not None and any(len(set(up)) > 1 for up in ups):
            warnings.warn(f"slashes that contradict each other are ignored in {text}", stacklevel=1)
            trans = None
        for letter, numbers in _EXTENSION.findall(extension):
            named = (bonds[int(n)] for n in numbers.split(",") if int(n) < len(bonds))
            if any(set(bond) <= set(path) for bond in named):
                sides = tuple(
                    sorted(side, key=lambda port: (port[2] < 0, port[2])) for side in sides
                )  # type: ignore[assignment]
                trans = letter == "t"
        if trans is not None:
            yield Mark("plane", tuple(port[1:] for side in sides for port in side)).flipped(trans)

    marks = [
        mark for v, atom in enumerate(atoms) if atom.symbol for mark in at_atom(v, atom.symbol)
    ]
    for path in (chain(v, doubles[v][0]) for v in range(len(atoms)) if len(doubles[v]) == 1):
        if path[0] < path[-1] and len(path) % 2 == 0:
            marks += at_plane(path)
    kept = {
        old: new for new, old in enumerate(i for i, a in enumerate(written.atoms) if a != HYDROGEN)
    }
    kept[LONE_PAIR] = LONE_PAIR
    return [
        Mark(shape, tuple((kept[atom], kept.get(other, IMPLICIT_H)) for atom, other in ports))
        for shape, ports in marks
    ]


def _walk(text: str) -> tuple[list[_Atom], list[tuple[int, int]]]:
    """The atoms, and the bonds in the order in which they are completed."""
    atoms: list[_Atom] = []
    bonds = []
    stack = []
    labels: dict[int, tuple[int, int, str | None]] = {}
    last = -1
    slash: str | None = None

    def note(near: int, far: int, place: int, slash: str | None) -> None:
        atoms[near].around[far] = place
        if slash:
            atoms[near].up[far], atoms[far].up[near] = slash == "/", slash != "/"

    for token in _TOKEN.finditer(text):
        if token["atom"]:
            symbol = _SYMBOL.search(token[0])
            atoms.append(_Atom(token.start(), symbol[0] if symbol else None))
            if last >= 0:
                note(last, len(atoms) - 1, token.start(), slash)
                note(len(atoms) - 1, last, atoms[last].position, None)
                bonds.append((last, len(atoms) - 1))
            last = len(atoms) - 1
        elif token["label"]:
            atoms[last].labels += 1
            if (label := int(token[0].strip("%()"))) in labels:
                other, place, other_slash = labels.pop(label)
                note(last, other, token.start(), slash)
                note(other, last, place, other_slash)
                bonds.append((other, last))
            else:
                labels[label] = last, token.start(), slash
        elif token[0] == "(":
            stack.append(last)
        elif token[0] == ")":
            last = stack.pop()
        slash = token["slash"]
    return atoms, bonds


def _in_small_ring(atoms: list[_Atom], path: list[int]) -> bool:
    reached = set(atoms[path[0]].around) - {path[1]}
    for _ in range(LEAST_RING_FOR_TRANS - len(path)):
        if path[-1] in reached:
            return True
        reached |= {other for atom in reached for other in atoms[atom].around} - {path[0]}
    return False
