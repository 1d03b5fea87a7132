"""From a molecule's graph, its marks and the table to kernel/geometry/blueprint.hpp."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice, product
from typing import Any

from rdkit import Chem

from molgen import _kernel
from molgen.atoms.stereo_geometry import LEAST_RING_FOR_TRANS
from molgen.configurations.marks import LONE_PAIR, Mark
from molgen.configurations.polyhedra import CORNERS, POLYHEDRA, reachable_marks
from molgen.geometry.atoms import Atoms
from molgen.geometry.table import StandardTable
from molgen.molecules.molecule import parsed

Hand = tuple[Sequence[int], float]
"""Four atoms, and the least that six times their signed volume should be."""

# The other angles of a tetrahedral atom open by this share of what its small rings have closed.
_OPENING = 0.22
_WIDEST_FLAT_ANGLE = 150
_LONG_BOND = 1.6  # ångströms; those between C, N and O are shorter
# Barriers to turning, in kcal/mol for the whole bond.
_BARRIERS = {"=": 50, ":": 30, "amide": 15, "conjugated": 4, "staggered": 2.7}
_LEAST_VOLUME = 1.0
_RADII = {"H": 1.2, "C": 1.7}


class Blueprint:
    def __init__(self, atoms: Atoms, table: StandardTable) -> None:
        self._atoms, self._table = atoms, table
        kinds, periodic = atoms.kinds, Chem.GetPeriodicTable()
        self._lengths = {
            (a, b): table.length(kinds[a], symbol, kinds[b])
            for a, around in enumerate(atoms.bonds)
            for b, symbol in around.items()
        }
        self._sides = dict(self._given_sides())
        self.torsions = [torsion for axis in self._axes() for torsion in self._about(axis)]
        """Four atoms, two barriers, whether the bond is rigid, and 1 for cis or -1 for trans."""
        self._hands = [hand for mark in atoms.marks for hand in self._hands_of(mark)]
        self._terms: tuple[Any, ...] = (
            atoms.skeleton,
            [
                _RADII.get(element) or min(periodic.GetRvdw(element), 2.0)
                for element in atoms.elements
            ],
            [(a, b, length) for (a, b), length in self._lengths.items() if a < b],
            [
                (a, v, b, math.radians(degrees))
                for v in range(atoms.skeleton)
                for (a, b), degrees in self._angles_at(v).items()
            ],
            self.torsions,
            [(v, *atoms.bonds[v]) for v, kind in enumerate(kinds) if kind[1:] == ("sp2", 3)],
        )

    def builder(self, more: Iterable[Hand] = ()) -> _kernel.Builder:
        terms: Any = (*self._terms, [*self._hands, *more])
        return _kernel.Builder(*terms)

    def _angles_at(self, v: int) -> dict[tuple[int, int], float]:
        atoms, around = self._atoms, self._atoms.bonds[v]
        if len(around) < 2:
            return {}
        corners, shape = self._corners_at(v), atoms.kinds[v].hybridisation
        usual = 0 if corners else self._table.angle(atoms.kinds[v])
        angles, closed = {}, {}
        for a, b in combinations(around, 2):
            angle = _between(corners[a], corners[b]) if corners else usual
            if angle < 180 and (size := atoms.ring_size(a, v, b)):
                closed[a, b] = min(angle, self._in_ring(a, v, b, size))
            angles[a, b] = angle
        lost = sum(angles[pair] - angle for pair, angle in closed.items())
        if lost and not corners and len(around) == 4:
            angles = dict.fromkeys(angles, usual + _OPENING * lost)
        elif lost and shape == "sp2" and len(closed) < len(around) == 3:
            angles = dict.fromkeys(
                angles, min(usual + lost / (3 - len(closed)), _WIDEST_FLAT_ANGLE)
            )
        return angles | closed

    def _in_ring(self, a: int, v: int, b: int, size: int) -> float:
        if size == 3:
            p, q, opposite = self._lengths[a, v], self._lengths[v, b], self._lengths[a, b]
            return math.degrees(
                math.acos(max(-0.5, min((p**2 + q**2 - opposite**2) / (2 * p * q), 0.9)))
            )
        # A ring is sharper at an atom with long bonds, as at the sulfur of thietane or thiophene.
        regular = 90 if size == 4 else 105 if self._atoms.kinds[v].neighbours == 4 else 108
        ring = self._atoms.ring_through(a, v, b)
        sides = [self._lengths[ring[i - 1], ring[i]] for i in range(size)]
        if max(sides) <= _LONG_BOND:
            return regular
        arcs = _arcs_on_a_circle(sides)
        return regular + math.degrees(2 * math.pi / size - (arcs[1] + arcs[2]) / 2)

    def _corners_at(self, v: int) -> dict[int, Sequence[float]]:
        """The direction of each neighbour, for an atom whose angles are not all alike."""
        atoms = self._atoms
        for shape, ports, _ in [*atoms.marks, *self._unmarked_complex(v)]:
            if shape in CORNERS and ports[0][0] == v:
                return {w: corner for (_, w), corner in zip(ports, CORNERS[shape], strict=True)}
        if atoms.domains[v] <= 4:
            return {}
        # Lone pairs get the corners that are left over, and a ring gets two that are side by side.
        around: list[int] = []
        for w in atoms.bonds[v]:
            ring = atoms.way_round(v, w)
            around = [w, ring[1], *around] if ring else [*around, w]
        around = list(dict.fromkeys(around))
        if atoms.domains[v] == 5:
            order = (0, 1, 4, 2, 3) if atoms.way_round(v, around[0]) else (0, 4, 1, 2, 3)
            return {w: CORNERS["TB"][i] for w, i in zip(around, order, strict=False)}
        return {w: CORNERS["OH"][i] for w, i in zip(around, (1, 2, 3, 4, 0, 5), strict=False)}

    def _unmarked_complex(self, v: int) -> list[Mark]:
        """Some arrangement that the chelates of a metal with five or six donors can reach."""
        atoms = self._atoms
        if len(around := atoms.bonds[v]) not in (5, 6) or max(around) >= atoms.skeleton:
            return []
        constitution = parsed(atoms.molecule).constitution(aromatic=False)
        if not constitution.sites[v].is_metal:
            return []
        polyhedron = POLYHEDRA["octahedral" if len(around) == 6 else "trigonal-bipyramidal"]
        return list(islice(reachable_marks(constitution, v, polyhedron), 1))

    def _axes(self) -> Iterator[list[int]]:
        """Each bond, or the whole of a cumulene, between two atoms that are not linear."""
        bonds, kinds = self._atoms.bonds, self._atoms.kinds
        for v in range(self._atoms.skeleton):
            for w in bonds[v] if kinds[v].hybridisation in ("sp2", "sp3") else ():
                path = [v, w]
                while kinds[path[-1]][1:] == ("sp", 2) and set(bonds[path[-1]].values()) == {"="}:
                    path.append(sum(bonds[path[-1]]) - path[-2])
                if v < path[-1] and kinds[path[-1]].hybridisation in ("sp2", "sp3"):
                    yield path

    def _about(self, axis: list[int]) -> Iterator[tuple[Sequence[int], float, float, bool, int]]:
        atoms, b, c = self._atoms, axis[0], axis[-1]
        left, right = (atoms.bonds[v].keys() - {w} for v, w in ((b, axis[1]), (c, axis[-2])))
        pairs = [(a, d) for a, d in product(sorted(left), sorted(right)) if len({a, b, c, d}) == 4]
        if not pairs:
            return
        symbol, ends = atoms.bonds[b][axis[1]], sorted((atoms.kinds[b], atoms.kinds[c]))
        flat = [kind.hybridisation == "sp2" for kind in ends]
        rigid = all(flat) and symbol in "=:"
        twofold = threefold = 0.0
        if rigid or symbol == ":":
            twofold = _BARRIERS[symbol] * (-1) ** len(axis)
        elif all(flat) or (any(flat) and ("O", "sp3", 2) in ends):
            is_amide = any(
                self._is_carbonyl(v) and atoms.domains[w] == 4 for v, w in ((b, c), (c, b))
            )
            twofold = _BARRIERS["amide" if is_amide else "conjugated"]
        elif not any(flat):
            threefold = _BARRIERS["staggered"]
        sides = self._sides
        if (
            rigid
            and len(axis) == 2
            and 3 < len(ring := atoms.way_round(b, c)) < LEAST_RING_FOR_TRANS
        ):
            sides = {(a, b, c, d): 1 if (a == ring[1]) == (d == ring[-2]) else -1 for a, d in pairs}
        for a, d in pairs:
            share = len(left) * len(right)
            yield (
                (a, b, c, d),
                twofold / share,
                threefold / share,
                rigid,
                sides.get((a, b, c, d), 0),
            )

    def _is_carbonyl(self, v: int) -> bool:
        around = self._atoms.bonds[v].items()
        return any(s == "=" and self._atoms.elements[w] in ("O", "S") for w, s in around)

    def _given_sides(self) -> Iterator[tuple[tuple[int, ...], int]]:
        for shape, ports, _ in self._atoms.marks:
            for i, j in product((0, 1), (2, 3)) if shape == "plane" else ():
                (b, a), (c, d) = ports[i], ports[j]
                yield from (((a, b, c, d), side := (-1) ** (i + j)), ((d, c, b, a), side))

    def _hands_of(self, mark: Mark) -> Iterator[Hand]:
        """A tetrahedron keeps its sign if a corner moves in to the atom that it is bound to."""
        if mark.shape in ("plane", "SP"):
            return
        if mark.shape in CORNERS:
            mark = min(
                mark.rotations(), key=lambda own: (own.ports[0][0], LONE_PAIR) in own.ports[:4]
            )
        ports = (mark.ports[1], mark.ports[0], *mark.ports[2:4])
        whole = tuple(v if w < 0 else w for v, w in ports)
        bare = tuple(w if 0 <= w < self._atoms.skeleton else v for v, w in ports)
        yield from (
            (four, _LEAST_VOLUME) for four in dict.fromkeys((whole, bare)) if len(set(four)) == 4
        )
        # These tell the search of a wrong place one atom sooner.
        for i, (v, _) in (
            enumerate(ports) if mark.shape == "centre" and ports[0][0] not in whole else ()
        ):
            yield (*whole[:i], v, *whole[i + 1 :]), 0


def _arcs_on_a_circle(sides: list[float]) -> list[float]:
    """The angle that each side spans at the centre, if the polygon's corners lie on one circle."""
    low, high = max(sides), sum(sides)  # of its diameter
    for _ in range(30):
        diameter = (low + high) / 2
        arcs = [2 * math.asin(side / diameter) for side in sides]
        low, high = (diameter, high) if sum(arcs) > 2 * math.pi else (low, diameter)
    return arcs


def _between(one: Sequence[float], other: Sequence[float]) -> float:
    return round(math.degrees(math.acos(sum(a * b for a, b in zip(one, other, strict=True)))))
