"""The groups of `--higher-valences`, and the exact formulas that a plain one then stands for.

An exact formula is *typed* if its atoms have the charges and valences of such groups. It is
*contracted* if each group is one atom, which has the bonds that the group has left.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from molgen.atoms.compositions import Composition
from molgen.atoms.elements import default_valence
from molgen.atoms.types import MAX_MASS_NUMBER, AtomType
from molgen.formula.formula import Formula, atom_types, obstacle
from molgen.utilities.errors import InputError

C, N, O, P, S = map(AtomType, "CNOPS")  # noqa: E741
N_PLUS = AtomType("N", charge=1)
C_MINUS, N_MINUS, O_MINUS = (AtomType(element, charge=-1) for element in "CNO")
S4, S6, P5 = AtomType("S", valence=4), AtomType("S", valence=6), AtomType("P", valence=5)


class Group(NamedTuple):
    root: AtomType
    """The atom that is bound to the rest of the molecule."""
    tail: tuple[tuple[AtomType, int, int], ...]
    """Each further atom, the number of the earlier atom that bears it, and the bond's order."""
    smiles: str
    """Of the tail, to follow the root."""
    has_single_bonds: bool = False
    """Whether the root's other bonds must be single."""
    smiles_before: str = ""
    """Of all of a univalent group, to stand before the atom that bears it."""

    @property
    def atoms(self) -> list[AtomType]:
        return [self.root, *(atom for atom, _, _ in self.tail)]

    @property
    def valence(self) -> int:
        return self.root.valence - sum(order for _, bearer, order in self.tail if bearer == 0)


_AZO_TAIL = (N_PLUS, 0, 2), (N_MINUS, 1, 2)
OXIDE = Group(N_PLUS, ((O_MINUS, 0, 1),), "([O-])")
SULFINYL = Group(S4, ((O, 0, 2),), "(=O)", True)
SULFONYL = Group(S6, ((O, 0, 2), (O, 0, 2)), "(=O)(=O)", True)
PHOSPHORYL = Group(P5, ((O, 0, 2),), "(=O)", True)
THIOPHOSPHORYL = Group(P5, ((S, 0, 2),), "(=S)", True)
DIAZO = Group(C, _AZO_TAIL, "(=[N+]=[N-])")
AZIDE = Group(N, _AZO_TAIL, "=[N+]=[N-]", smiles_before="[N-]=[N+]=N")
ISOCYANIDE = Group(N_PLUS, ((C_MINUS, 0, 3),), "#[C-]", smiles_before="[C-]#[N+]")

# In a contracted formula, a group is an isotope of this element that does not exist.
_STAND_IN = "Og"
GROUP_OF = {
    AtomType(_STAND_IN, valence=group.valence, isotope=MAX_MASS_NUMBER - 100 - i): group
    for i, group in enumerate(
        (OXIDE, SULFINYL, SULFONYL, PHOSPHORYL, THIOPHOSPHORYL, DIAZO, AZIDE, ISOCYANIDE)
    )
}
_ATOM_FOR = {group: atom for atom, group in GROUP_OF.items()}


def check_is_plain(formula: Formula) -> None:
    """The groups are told by their charges and valences, so no other atom may have such."""
    types, has_charge = atom_types(formula)
    if has_charge:
        raise InputError(f"--higher-valences is for neutral formulas, and {formula} is an ion")
    for atom in types:
        is_labelled = atom.isotope and atom.element in ("C", "N", "O", "P", "S", _STAND_IN)
        is_special = atom.valence != (default_valence(atom.element) or atom.valence)
        if atom.charge or is_special or is_labelled:
            raise InputError(
                f"--higher-valences cannot take {atom}; give a plain formula, or leave out the "
                "flag and spell out each atom type"
            )


def typed_formulas(plain: Composition) -> Iterator[Composition]:
    """Itself first, and then each that has room for its groups."""
    c, n, o, p, s = (plain.get(atom, 0) for atom in (C, N, O, P, S))
    yield plain
    most = min(n, c), n // 2, min(n, o), min(p, o + s), min(s, o), min(s, o // 2)
    for counts in product(*(range(limit + 1) for limit in most)):
        numbers = dict(zip((C_MINUS, N_MINUS, O_MINUS, P5, S4, S6), counts, strict=True))
        numbers[N_PLUS] = sum(counts[:3])
        typed = Counter(plain)
        for atom, number in numbers.items():
            typed[atom] += number
            typed[AtomType(atom.element)] -= number
        if any(counts) and min(typed.values()) >= 0 and any(contracted_formulas(+typed)):
            yield dict(+typed)


def contracted_formulas(typed: Composition) -> Iterator[Composition]:
    """Between them, they have each structure of the typed formula once."""
    count = Counter(typed)
    for azides, thio in product(range(count[N_MINUS] + 1), range(count[P5] + 1)):
        groups = {
            OXIDE: count[O_MINUS],
            SULFINYL: count[S4],
            SULFONYL: count[S6],
            PHOSPHORYL: count[P5] - thio,
            THIOPHOSPHORYL: thio,
            DIAZO: count[N_MINUS] - azides,
            AZIDE: azides,
            ISOCYANIDE: count[C_MINUS],
        }
        rest = Counter(typed)
        for group, number in groups.items():
            rest.subtract(group.atoms * number)
            rest[_ATOM_FOR[group]] = number
        if min(rest.values()) >= 0 and not obstacle(contracted := dict(+rest)):
            yield contracted


def plain_formula(composition: Composition) -> Composition:
    """The one that a typed or a contracted formula has come from."""
    plain = Counter[AtomType]()
    for atom, count in composition.items():
        for part in GROUP_OF[atom].atoms if atom in GROUP_OF else [atom]:
            plain[AtomType(part.element) if part in _TYPED else part] += count
    return dict(plain)


def has_groups(types: Iterable[AtomType]) -> bool:
    return not _TYPED.isdisjoint(types)


_TYPED = frozenset({N_PLUS, C_MINUS, N_MINUS, O_MINUS, S4, S6, P5})
