"""What keeps the charged and hypervalent atoms of a typed formula within their groups.

The formula has as many N+ as anions. So if each anion is bound to an N+ of its own, no N+ is left.
"""

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.atoms.types import AtomType
from molgen.constraints.constraint import Constraint, Fixed, Span
from molgen.constraints.matching import Matches
from molgen.constraints.query_graph import (
    ANY_ATOM,
    ANY_BOND,
    DOUBLE,
    TRIPLE,
    AllOf,
    AnyOf,
    Has,
    Not,
    QueryGraph,
    Test,
)
from molgen.formula import higher_valences as types

HIGHER_VALENCES = Fixed("--higher-valences", is_local=True)
"""It asks nothing itself. The plan adds `group_constraints` for each set of atom types."""


def group_constraints(present: tuple[AtomType, ...]) -> list[Constraint]:
    cation, anion = _is(types.N_PLUS), Has("charge", -1, -1)
    oxygen, carbon = _is(types.O), _is(types.C)
    azo_end, sulfonyl = _is(types.N_MINUS), _is(types.S6)
    forbidden = {
        types.N_PLUS: [
            _chain(anion, ANY_BOND, Not(cation)),
            _chain(anion, ANY_BOND, cation, ANY_BOND, anion),
        ],
        types.O_MINUS: [_unless(types.O_MINUS, Has("degree", 1, 1))],
        types.C_MINUS: [_unless(types.C_MINUS, Has("raises", 2, 2))],
        types.N_MINUS: [
            _unless(types.N_MINUS, Has("raises", 1, 1)),
            _chain(azo_end, ANY_BOND, cation, ANY_BOND & ~DOUBLE, ANY_ATOM),
            _chain(azo_end, ANY_BOND, AllOf((cation, Not(Has("raises", 2, 2))))),
            _chain(azo_end, ANY_BOND, cation, ANY_BOND, Not(AnyOf((carbon, _is(types.N))))),
            # Two diazo groups cannot share their carbon.
            _chain(azo_end, DOUBLE, cation, DOUBLE, carbon, DOUBLE, cation, DOUBLE, azo_end),
        ],
        types.S4: [
            _unless(types.S4, Has("raises", 1, 1)),
            _chain(_is(types.S4), DOUBLE, Not(oxygen)),
        ],
        types.S6: [
            _unless(types.S6, Has("raises", 2, 2)),
            _chain(sulfonyl, DOUBLE | TRIPLE, Not(oxygen)),
        ],
        types.P5: [
            _unless(types.P5, Has("raises", 1, 1)),
            _chain(_is(types.P5), DOUBLE, Not(AnyOf((oxygen, _is(types.S))))),
        ],
    }
    shapes = (shape for atom in present for shape in forbidden.get(atom, ()))
    return [Matches(HIGHER_VALENCES.label, shape, Span(0, 0)) for shape in shapes]


def _is(atom: AtomType) -> Test:
    facts = {"element": ATOMIC_NUMBER[atom.element], "charge": atom.charge, "valence": atom.valence}
    return AllOf(tuple(Has(name, value, value) for name, value in facts.items()))


def _unless(atom: AtomType, test: Test) -> QueryGraph:
    return QueryGraph((AllOf((_is(atom), Not(test))),))


def _chain(*parts: Test | int) -> QueryGraph:
    """Atoms, with the types of a bond between each two."""
    atoms = tuple(part for part in parts if not isinstance(part, int))
    bonds = [part for part in parts if isinstance(part, int)]
    return QueryGraph(atoms, tuple((i, i + 1, types) for i, types in enumerate(bonds)))
