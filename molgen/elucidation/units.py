"""An exact formula as the kernel's NMR searches take it. See kernel/elucidation/problem.hpp."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition, spell
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.formula import higher_valences as groups
from molgen.formula.higher_valences import C_MINUS, N_MINUS, N_PLUS, C, Group, N
from molgen.generation.kernel_input import kernel_kind
from molgen.graphs.graph import Graph
from molgen.properties.kernel_graphs import PlainGraph
from molgen.shifts import ranges
from molgen.utilities.errors import InputError

MAX_ATOMS = 100
_MOST_STATES = 64

# The search binds an azide or a diazo group by this, and builds an isocyanide from two units.
_AZO_END = Group(N_PLUS, ((N_MINUS, 0, 2),), "")
_ISOCYANIDE_NITROGEN, _ISOCYANIDE_CARBON = Group(N_PLUS, (), ""), Group(C_MINUS, (), "")
_GROUPS = (
    *(groups.OXIDE, groups.SULFINYL, groups.SULFONYL, groups.PHOSPHORYL, groups.THIOPHOSPHORYL),
    *(_AZO_END, _ISOCYANIDE_NITROGEN, _ISOCYANIDE_CARBON),
)
_ONLY_RAISES = {_AZO_END: 1, _ISOCYANIDE_NITROGEN: 2, _ISOCYANIDE_CARBON: 2}


class State(NamedTuple):
    unit: int
    hydrogens: int
    degree: int
    raises: int


class Units:
    """The atom types of the formula come first, and then the groups that it has room for."""

    def __init__(
        self, composition: Composition, *, with_groups: bool, with_classes: bool = True
    ) -> None:
        self.composition = composition
        self.plain = [atom for atom in composition if atom != HYDROGEN]
        self.size = sum(composition[atom] for atom in self.plain)
        if self.size > MAX_ATOMS:
            raise InputError(
                f"{spell(composition)} has {self.size:,} heavy atoms, and the limit is {MAX_ATOMS}"
            )
        self.units = [Group(atom, (), "") for atom in self.plain]
        self.units += filter(self._has_room_for, _GROUPS if with_groups else ())
        self.types = list(dict.fromkeys(atom for unit in self.units for atom in unit.atoms))
        self.kinds = [kernel_kind(atom, True) for atom in self.types]
        self.states = list(self._states())
        if len(self.states) > _MOST_STATES:
            raise InputError(f"{spell(composition)} has too many kinds of atom for a search by NMR")
        self._classes = [
            ranges.classes_of(atom) if with_classes else ("C", "C", "C") for atom in self.types
        ]
        self._class_names = sorted({name for three in self._classes for name in three})

    def _has_room_for(self, group: Group) -> bool:
        needed = [AtomType(atom.element) for atom in group.atoms]
        needed += [N] if group == _ISOCYANIDE_CARBON else []
        return all(self.composition.get(atom, 0) >= needed.count(atom) for atom in needed)

    def _states(self) -> Iterator[State]:
        for i, unit in enumerate(self.units):
            only = (
                0
                if unit.has_single_bonds
                else _ONLY_RAISES.get(unit)
                if i >= len(self.plain)
                else None
            )
            for degree in range(1, unit.valence + 1) if self.size > 1 else [0]:
                for raises in range(min(2 * degree, unit.valence - degree) + 1):
                    if only in (None, raises):
                        yield State(i, unit.valence - degree - raises, degree, raises)

    def _plain_unit(self, atom: AtomType) -> int:
        return self.plain.index(AtomType(atom.element))

    def _partners(self, unit: Group) -> int:
        wanted = {
            _AZO_END: [Group(atom, (), "") for atom in (C, N)],
            _ISOCYANIDE_CARBON: [_ISOCYANIDE_NITROGEN],
        }
        return sum(
            1 << i for i, other in enumerate(self.units) if other in wanted.get(unit, [other])
        )

    def for_kernel(self) -> _kernel.UnitFormula:
        units = [
            _kernel.Unit(
                i if i < len(self.plain) else self._plain_unit(unit.root),
                self.types.index(unit.root),
                unit.valence,
                [
                    _kernel.UnitTail(self._plain_unit(atom), self.types.index(atom), order)
                    for atom, _, order in unit.tail
                ],
                self._partners(unit),
            )
            for i, unit in enumerate(self.units)
        ]
        counts = [self.composition[atom] for atom in self.plain]
        return _kernel.UnitFormula(
            self.kinds,
            units,
            [_kernel.UnitState(*state[:3]) for state in self.states],
            counts + [0] * (len(units) - len(counts)),
            self.composition.get(HYDROGEN, 0),
            sum(atom.charge * count for atom, count in self.composition.items()),
            [list(map(self._class_names.index, three)) for three in self._classes],
        )

    def carbon_states(self) -> list[tuple[int, State]]:
        return [(i, s) for i, s in enumerate(self.states) if self.units[s.unit].root.element == "C"]

    def spans(self) -> Iterator[tuple[int, tuple[str, ...], ranges.Span]]:
        """Each state of a carbon, with the classes of its neighbours and its range of shifts."""
        for i, state in self.carbon_states():
            if self.units[state.unit] == _ISOCYANIDE_CARBON:
                yield i, (ranges.LINEAR_CATION,), ranges.ISOCYANIDE
                continue
            for neighbours in combinations_with_replacement(self._class_names, state.degree):
                if span := ranges.span_of(state.hydrogens, neighbours):
                    yield i, neighbours, span

    def shift_ranges(self) -> list[_kernel.ShiftRange]:
        return [
            _kernel.ShiftRange(state, list(map(self._class_names.index, neighbours)), *span)
            for state, neighbours, span in self.spans()
        ]

    def stands_for(self, typed: Composition) -> bool:
        """Whether that is its own formula, or the same with the atoms of some groups."""
        has_groups = len(self.units) > len(self.plain)
        return (groups.plain_formula(typed) if has_groups else typed) == self.composition

    def plain_of(self, graph: Graph) -> PlainGraph:
        return list(map(self.types.index, graph.atoms)), list(graph.bonds)

    def graph_of(self, plain: PlainGraph) -> Graph:
        return Graph(tuple(self.types[kind] for kind in plain[0]), tuple(plain[1]))
