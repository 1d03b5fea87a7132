"""Atom types: what the vertices of a molecular graph are coloured with."""

from collections.abc import Iterable

from molgen._pickles import pickled_as
from molgen.atoms.elements import ATOMIC_NUMBER, default_valence, unpaired_electrons
from molgen.utilities.errors import InputError
from molgen.utilities.frozen import Frozen

MAX_VALENCE = 6
MAX_CHARGE = 3
MAX_MASS_NUMBER = 300


@pickled_as("AtomType")
class AtomType(Frozen):
    """An element with a valence, a charge, unpaired electrons and perhaps a mass number.

    Gugisch et al. (2007, section 2.1) let the radical flag vary freely. Here it follows from the
    valence, as it does in SMILES, so two types are the same exactly when SMILES writes them alike.

    Parameters
    ----------
    element
        The symbol of the element.
    valence
        The sum of the atom's bond orders, hydrogens included. Left out, it is the lowest usual one
        for the element and charge, less one for each unpaired electron.
    charge
        The formal charge.
    radical
        The number of unpaired electrons. Left out, it follows from the valence.
    isotope
        The mass number, or None for the natural mixture.

    Examples
    --------
    >>> AtomType("N", charge=1).valence
    4
    >>> AtomType("C", valence=3) == AtomType("C", radical=1)
    True
    """

    __slots__ = __match_args__ = ("element", "valence", "charge", "radical", "isotope")
    element: str
    valence: int
    charge: int
    radical: int
    isotope: int | None

    def __init__(
        self,
        element: str,
        *,
        valence: int | None = None,
        charge: int = 0,
        radical: int | None = None,
        isotope: int | None = None,
    ) -> None:
        if element not in ATOMIC_NUMBER:
            raise InputError(f"unknown element {element}")
        _check("charge", charge, element, -MAX_CHARGE, MAX_CHARGE)
        if isotope is not None:
            _check("mass number", isotope, element, ATOMIC_NUMBER[element], MAX_MASS_NUMBER)
        if valence is None:
            valence = default_valence(element, charge)
            if valence is None:
                spelled = f"{element}[val=N,chg={charge:+}]" if charge else f"{element}[val=N]"
                ion = f"{element} with charge {charge:+}" if charge else element
                raise InputError(f"no default valence for {ion}; write {spelled}")
            _check("number of unpaired electrons", radical or 0, element, 0, valence)
            valence -= radical or 0
        _check("valence", valence, element, 0, 1 if element == "H" else MAX_VALENCE)
        unpaired = unpaired_electrons(element, charge, valence)
        if radical not in (None, unpaired):
            raise InputError(
                f"{element} of valence {valence} is written with {unpaired} unpaired electrons, "
                f"not {radical}; give the valence alone"
            )
        self._freeze(element, valence, charge, unpaired, isotope)

    def __repr__(self) -> str:
        return (
            f"AtomType({', '.join(f'{name}={getattr(self, name)!r}' for name in self.__slots__)})"
        )

    def __str__(self) -> str:
        """The type as a formula spells it, such as `S[val=6]`."""
        default = default_valence(self.element, self.charge)
        attributes = []
        if self.valence != default and self.valence + self.radical != default:
            attributes.append(f"val={self.valence}")
        if self.charge:
            attributes.append(f"chg={self.charge:+}")
        if self.radical and self.valence + self.radical == default:
            attributes.append(f"rad={self.radical}")
        symbol = self.element
        if symbol == "H" and self.isotope in (2, 3):
            symbol = "D" if self.isotope == 2 else "T"
        elif self.isotope:
            attributes.append(f"iso={self.isotope}")
        return f"{symbol}[{','.join(attributes)}]" if attributes else symbol


def _check(quantity: str, value: int, element: str, least: int, most: int) -> None:
    if not isinstance(value, int) or not least <= value <= most:
        raise InputError(f"the {quantity} of {element} must be from {least} to {most}, not {value}")


HYDROGEN = AtomType("H")


def hill_order(types: Iterable[AtomType]) -> list[AtomType]:
    """Carbon and then hydrogen if there is carbon, the rest by symbol; plain types first."""
    types = list(types)
    leading = {"C": 0, "H": 1} if any(atom.element == "C" for atom in types) else {}
    return sorted(
        types,
        key=lambda atom: (
            leading.get(atom.element, 2),
            atom.element,
            atom.isotope or 0,
            abs(atom.charge),
            atom.charge,
            atom.radical,
            atom.valence != default_valence(atom.element, atom.charge),
            atom.valence,
        ),
    )
