"""Constraints on rings, bonds, single atoms and symmetry. None of them needs RDKit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from molgen import _kernel
from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.constraints.atom_states import AtomStates
from molgen.constraints.conditions import Conditions
from molgen.constraints.constraint import Constraint, Demand, Fixed, Limit, Span
from molgen.constraints.matching import Matches
from molgen.constraints.query_graph import ANY_ATOM, ANY_BOND, UNBOUNDED, AllOf, Has, QueryGraph
from molgen.utilities.errors import InputError

FAMILIES = (
    "small-ring-alkynes",
    "bredt-fused",
    "bredt-bridged",
    "bredt-bicyclooctane",
    "allenes",
    "small-ring-allenes",
    "shared-neighbours",
    "fused-triangles",
    "touching-small-rings",
)
"""In the order of Surge's -B1 to -B9."""

ONE_KEKULE_FORM = Fixed("--merge-kekule", [_kernel.one_kekule_form()], sees_only_rings=True)
PLANAR = Fixed("--planar", [_kernel.planar()], is_local=True, sees_only_rings=True)

_LONGEST_CYCLE = 64
# Families 7 and 8 are plain subgraphs, given here by their edges. Family 9 rules out all of them.
_SUBGRAPHS = {
    7: ["02 03 04 05 12 13 14 15", "03 04 05 13 14 15 23 24 25"],
    8: ["01 02 03 04 12 23 34", "01 02 03 12 13 23 04 45 15"],
}
# The ways in which two cycles of three or four can share an atom.
_TOUCHING_SMALL_RINGS = [
    "01 02 03 12 13",
    "02 03 04 12 13 14",
    "01 02 12 03 34 14",
    "01 02 23 13 04 45 15",
    "01 02 12 03 04 34",
    "01 02 12 03 34 45 05",
    "01 12 23 03 04 45 56 06",
]
_LONGEST_AVOIDED = 8  # the atoms-first search leaves longer cycles to the rules
_RAISES = {"sp3": (0, 0), "sp2": (1, 1), "sp": (2, UNBOUNDED)}


def cycles(label: str, length: str, span: Span) -> Constraint:
    if not re.fullmatch("[0-9]{1,2}", length) or not 3 <= int(length) <= _LONGEST_CYCLE:
        raise InputError(f"a cycle's length must be from 3 to {_LONGEST_CYCLE}, not {length!r}")
    rule = _kernel.cycle_count(int(length), span.for_kernel())
    # A structure with r rings has fewer than 2^r cycles.
    demand = Demand(rings=Span(span.low.bit_length()))
    # Several cycles may have the same atoms, and so be one match.
    implied = _on_cycles([int(length)], Span(min(span.low, 1), span.high))
    return Fixed(label, [rule], demand, sees_only_rings=True, implies=implied)


def no_cycles(lengths: set[int]) -> Constraint:
    """The shortest lengths together can be told for a whole frame."""
    shortest = min(set(range(3, _LONGEST_CYCLE + 2)) - lengths)
    rest = [
        _kernel.cycle_count(n, Span(0, 0).for_kernel()) for n in sorted(lengths) if n > shortest
    ]
    rules = [_kernel.shortest_cycle(shortest)] * (shortest > 3) + rest
    return Fixed(
        "--cycles",
        rules,
        is_local=True,
        sees_only_rings=True,
        implies=_on_cycles(sorted(lengths), Span(0, 0)),
    )


def ring_sizes(label: str, span: Span) -> Constraint:
    if span.high < 3:
        raise InputError(f"{label}: a ring has 3 atoms or more; for no ring, write --rings 0")
    low, high = (min(end, _LONGEST_CYCLE + 1) for end in span)
    rules = [_kernel.shortest_cycle(low), _kernel.longest_ring(high)]
    implied = _on_cycles(range(3, low), Span(0, 0))._replace(longest_ring=high)
    return Fixed(label, rules, is_local=True, sees_only_rings=True, implies=implied)


def bonds(label: str, order: str, span: Span) -> Constraint:
    if order not in ("1", "2", "3"):
        raise InputError(f"a bond's order must be 1, 2 or 3, not {order!r}")
    rule = _kernel.bond_count(int(order), span.for_kernel())
    demand = Demand(raises=(int(order) - 1) * span.low)
    implied = {"2": Conditions(double_bonds=span), "3": Conditions(triple_bonds=span)}
    return Fixed(
        label,
        [rule],
        demand,
        is_local=not span.high,
        implies=implied.get(order, Conditions()),
        limit=Limit(int(order), span),
    )


def hydrogens(label: str, group: str, span: Span) -> Constraint:
    match = re.fullmatch("([A-Z][a-z]?)(H([0-6])?)?", group)
    if group in ("ArH", "cH"):
        raise InputError("to count aromatic CH groups, write --matches RANGE '[cH]'")
    if not match or match[1] not in ATOMIC_NUMBER:
        raise InputError(f"cannot read the group {group!r}; write one like CH3, CH, C or OH")
    count = int(match[3] or bool(match[2]))
    found = _atoms(label, match[1], Has("implicit hydrogens", count, count), span)
    return replace(found, limit=Limit((match[1], count), span))


def hybridization(label: str, state: str, span: Span) -> Constraint:
    match = re.fullmatch("([A-Z][a-z]?)(sp[23]?)", state)
    if not match or match[1] not in ATOMIC_NUMBER:
        raise InputError(
            f"cannot read the hybridization {state!r}; write one like Csp, Csp2 or Nsp3"
        )
    return _atoms(label, match[1], Has("raises", *_RAISES[match[2]]), span)


def max_coordination(label: str, most: int) -> Constraint:
    return Matches(label, QueryGraph((Has("neighbours", most + 1, UNBOUNDED),)), Span(0, 0))


def avoiding(names: Iterable[str]) -> list[Constraint]:
    """Families of strained structures, by name or by Surge's number."""
    numbers = set()
    for name in names:
        if match := re.fullmatch("[Bb]?([1-9])", name):
            numbers.add(int(match[1]))
        elif name in FAMILIES:
            numbers.add(FAMILIES.index(name) + 1)
        else:
            raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
    rules = [_kernel.small_rings_apart()] if 9 in numbers else []
    if on_bonds := [number for number in numbers if number <= 6]:
        rules.append(_kernel.unstrained(on_bonds))
    touching = [(_subgraph(edges), Span(0, 0)) for edges in _TOUCHING_SMALL_RINGS if 9 in numbers]
    implied = Conditions(touching, allenes=5 not in numbers)
    found: list[Constraint] = (
        [Fixed("--avoid", rules, is_local=True, implies=implied)] if numbers else []
    )
    for number in () if 9 in numbers else sorted(numbers & set(_SUBGRAPHS)):
        found += [Matches("--avoid", _subgraph(edges), Span(0, 0)) for edges in _SUBGRAPHS[number]]
    return found


@dataclass(frozen=True)
class CarbonSignals(Constraint):
    span: Span

    def demand(self, atom_states: AtomStates, raw: bool) -> Demand:
        return Demand([atom_states.where("element", 6, 6)] * min(self.span.low, 65))

    def conditions(self, atom_states: AtomStates, raw: bool) -> Conditions:
        return Conditions(carbon_signals=self.span)

    def rules(self, atom_states: AtomStates, raw: bool) -> list[_kernel.Rule]:
        kinds = [kind for kind, atom in enumerate(atom_states.types) if atom.element == "C"]
        if any(atom_states.types[kind].valence < 2 for kind in kinds):
            raise InputError(f"{self.label} needs every carbon to have a valence of 2 or more")
        return [_kernel.orbit_count(kinds, self.span.for_kernel())]


def _subgraph(edges: str) -> QueryGraph:
    """Any atoms, with any bonds between these pairs of digits."""
    atoms = (ANY_ATOM,) * len(set(edges) - {" "})
    return QueryGraph(
        atoms, tuple((int(edge[0]), int(edge[1]), ANY_BOND) for edge in edges.split())
    )


def _on_cycles(lengths: Iterable[int], span: Span) -> Conditions:
    short = (n for n in lengths if n <= _LONGEST_AVOIDED)
    edges = (" ".join(f"{v}{(v + 1) % n}" for v in range(n)) for n in short)
    return Conditions([(_subgraph(cycle), span) for cycle in edges])


def _atoms(label: str, element: str, test: Has, span: Span) -> Constraint:
    number = ATOMIC_NUMBER[element]
    return Matches(label, QueryGraph((AllOf((Has("element", number, number), test)),)), span)
