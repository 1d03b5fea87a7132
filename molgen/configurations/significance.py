"""Which stereo marks say something, and the canonical form of a structure with those."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import combinations

from molgen.atoms.stereo_geometry import Geometry
from molgen.configurations.bridgeheads import is_bridgehead, outward_marks
from molgen.configurations.marks import (
    COORDINATION_SHAPES,
    LONE_PAIR,
    Mark,
    metal_mark,
    symbols_for,
    with_units,
)
from molgen.graphs.constitution import Constitution
from molgen.graphs.nauty import ColouredGraph

_Block = tuple[Mark, ...]
"""Marks that flip together."""


def stereo_form(constitution: Constitution, marks: Sequence[Mark]) -> Hashable:
    """Equal for two structures exactly if they are one stereoisomer, delocalisation allowed for."""
    return with_units(constitution.coloured(), significant(constitution, marks)).certificate()


def significant(constitution: Constitution, marks: Sequence[Mark]) -> list[Mark]:
    """The marks that say something, in their order.

    That on the middle carbon of arabitol does not, nor that on a phosphate, nor those that only
    make the bridgeheads of adamantane point outwards. A stereo group that a flip leaves as it is,
    such as that of a meso compound, is dissolved.
    """
    if not marks:
        return []
    symmetry = _Symmetry(constitution)
    kept = symmetry.without_forced_bridgeheads(symmetry.without_twin_ends(marks))
    while (fewer := symmetry.without_idle(kept)) != kept:
        kept = fewer
    return kept


def centre_ports(constitution: Constitution, v: int) -> list[int] | None:
    """The four ports of an atom that keeps its configuration, whether they differ or not."""
    hydrogens, geometry = constitution.sites[v].hydrogens, constitution.geometries[v]
    if hydrogens > 1 or not geometry or constitution.is_aromatic(v):
        return None
    ports = constitution.ligands(v)
    if len(ports) == 4 and geometry & Geometry.TETRAHEDRON:
        return ports
    if len(ports) == 3 and (
        geometry & Geometry.PYRAMID
        or (geometry & Geometry.INVERTING_PYRAMID and is_bridgehead(constitution.neighbours, v))
    ):
        return [*ports, LONE_PAIR]
    return None


class _Symmetry:
    def __init__(self, constitution: Constitution) -> None:
        self._constitution = constitution
        self._plain = constitution.coloured().plain()
        self._orbits = self._plain.symmetry()[1]

    def without_twin_ends(self, marks: Sequence[Mark]) -> list[Mark]:
        """The commonest idle marks need no search: those with two like terminal ligands."""

        def is_idle(mark: Mark) -> bool:
            ends = [
                (v, w if w < 0 else self._orbits[w])
                for v, w in mark.ports
                if w < 0 or len(self._constitution.orders[w]) == 1
            ]
            return mark.shape not in COORDINATION_SHAPES and len(set(ends)) < len(ends)

        return [mark for mark in marks if not is_idle(mark)]

    def without_forced_bridgeheads(self, marks: list[Mark]) -> list[Mark]:
        """Only cages whose marks agree that all bridgeheads point outwards are touched.

        Such a cage loses its marks if it has no second configuration, and either has an amine or a
        bridgehead with two like ligands. Otherwise only its amines do, if another atom has one.
        """
        centres = {mark.ports[0][0]: mark for mark in marks if mark.shape == "centre"}
        if not (cages := self._outward_cages(centres)):
            return marks
        in_cages = {mark.ports[0][0] for cage in cages for mark in cage}
        others = [m for m in marks if m.shape != "centre" or m.ports[0][0] not in in_cages]
        doubtful = [
            cage for cage in cages if any(self._has_twins(m) or self._inverts(m) for m in cage)
        ]
        idle = self._idle([*others, *(mark for cage in cages for mark in cage)], doubtful)
        dropped = set()
        for cage in cages:
            given = [centres[v] for mark in cage if (v := mark.ports[0][0]) in centres]
            if cage in idle:
                dropped.update(given)
            elif not all(map(self._inverts, given)):
                dropped.update(filter(self._inverts, given))
        return [mark for mark in marks if mark not in dropped]

    def without_idle(self, marks: list[Mark]) -> list[Mark]:
        """One round. What it drops may make further marks idle."""
        singles = [(m,) for m in marks if m.shape not in COORDINATION_SHAPES and self._has_twins(m)]
        dropped = {mark for (mark,) in self._idle(marks, singles)}
        # A square-planar mark always says something: that the atom is not tetrahedral. So does a
        # vacant corner at a metal.
        dropped.update(
            mark
            for mark in marks
            if mark.shape in ("TB", "OH")
            and not self._has_vacancy(mark)
            and not self._has_other_orders(mark, marks)
        )
        if dropped:
            return [mark for mark in marks if mark not in dropped]
        groups = dict.fromkeys(mark.group for mark in marks if mark.group)
        blocks = [tuple(mark for mark in marks if mark.group == group) for group in groups]
        dissolved = {block[0].group for block in self._idle(marks, blocks)}
        return [mark._replace(group="") if mark.group in dissolved else mark for mark in marks]

    def _outward_cages(self, centres: dict[int, Mark]) -> list[_Block]:
        """Each with a mark for every bridgehead, given or implied."""
        constitution = self._constitution

        def four_ports(v: int) -> list[int] | None:
            return (
                [w for _, w in centres[v].ports] if v in centres else centre_ports(constitution, v)
            )

        cages, seen = [], set[int]()
        for v, mark in centres.items():
            if v in seen or v not in self._branch_points:
                continue
            cage = outward_marks(constitution.neighbours, mark, four_ports)
            seen.update(cage)
            if len(cage) > 1 and all(
                centres[w].normal() == cage[w].normal() for w in cage.keys() & centres.keys()
            ):
                cages.append(tuple(cage.values()))
        return cages

    @cached_property
    def _branch_points(self) -> set[int]:
        """The atoms that have three neighbours once all side chains are peeled off."""
        neighbours = self._constitution.neighbours
        degrees = list(map(len, neighbours))
        leaves = [v for v, degree in enumerate(degrees) if degree == 1]
        for leaf in leaves:
            for v in neighbours[leaf]:
                degrees[v] -= 1
                if degrees[v] == 1:
                    leaves.append(v)
        return {v for v, degree in enumerate(degrees) if degree > 2}

    def _idle(self, marks: list[Mark], blocks: Sequence[_Block]) -> list[_Block]:
        """The blocks whose flip gives the same isomer. Of some pairs, either could go but not both,
        as in cis,trans-1,3,5-trimethylcyclohexane. These stay."""
        unflipped: dict[frozenset[str], Hashable] = {}

        def is_harmless(*flipped: Mark) -> bool:
            if (pinned := frozenset(mark.group for mark in flipped)) not in unflipped:
                unflipped[pinned] = self._form(marks, pinned)
            changed = [mark.flipped(mark in flipped) for mark in marks]
            return self._form(changed, pinned) == unflipped[pinned]

        idle = [block for block in blocks if is_harmless(*block)]
        pairs = (pair for pair in combinations(idle, 2) if not is_harmless(*pair[0], *pair[1]))
        needed = {block for pair in pairs for block in pair}
        return [block for block in idle if block not in needed]

    def _has_vacancy(self, mark: Mark) -> bool:
        v = mark.ports[0][0]
        return self._constitution.sites[v].is_metal and (v, LONE_PAIR) in mark.ports

    def _has_other_orders(self, mark: Mark, marks: list[Mark]) -> bool:
        """Whether the ligands of a bipyramid or an octahedron can be arranged in another way."""
        if len(set(self._kinds_of_ports(mark))) > 2:
            return True
        rest = [other for other in marks if other != mark]
        forms = (
            self._form([*rest, other])
            for symbol in symbols_for(mark.shape)
            for other in metal_mark(symbol, mark.ports)
        )
        first = next(forms)
        return any(form != first for form in forms)

    def _form(self, marks: list[Mark], pinned: frozenset[str] = frozenset()) -> Hashable:
        return with_units(ColouredGraph.of_plain(self._plain), marks, pinned).certificate()

    def _kinds_of_ports(self, mark: Mark) -> list[tuple[int, int]]:
        return [(v, w if w < 0 else self._orbits[w]) for v, w in mark.ports]

    def _has_twins(self, mark: Mark) -> bool:
        return len(set(self._kinds_of_ports(mark))) < len(mark.ports)

    def _inverts(self, mark: Mark) -> bool:
        return bool(self._constitution.geometries[mark.ports[0][0]] & Geometry.INVERTING_PYRAMID)
