"""How the ion that was measured follows from the molecule M, as in [M+H]+ or [2M+Na]+."""

import re
from collections import Counter
from typing import NamedTuple

from molgen.atoms.elements import ATOMIC_NUMBER
from molgen.masses.isotopes import ELECTRON, monoisotopic_mass
from molgen.utilities.errors import InputError

_ADDUCT = re.compile(
    r"[\[(]?(?P<molecules>[1-9])?M(?P<changes>(?:[-+][1-9]?[A-Z][A-Za-z0-9]{0,20}){0,8})[\])]?\^?"
    r"(?P<charge>[1-9]?[-+]|[-+][1-9]|\+{2,3}|-{2,3})?[.*•·]?"
)
_ABBREVIATIONS = {
    **{"ACN": "C2H3N", "MeCN": "C2H3N", "MeOH": "CH4O", "DMSO": "C2H6OS", "IsoProp": "C3H8O"},
    **{
        "FA": "CH2O2",
        "Hac": "C2H4O2",
        "HAc": "C2H4O2",
        "AcOH": "C2H4O2",
        "OAc": "C2H3O2",
        "TFA": "C2HF3O2",
    },
}
# The charge that these bring, for an adduct that is written without its own.
_CHARGES = {
    "H": 1,
    "Li": 1,
    "Na": 1,
    "K": 1,
    "NH4": 1,
    "Cl": -1,
    "Br": -1,
    "HCOO": -1,
    "CH3COO": -1,
    "OAc": -1,
}


class Adduct(NamedTuple):
    molecules: int
    change: dict[str, int]
    """The atoms that are gained, or with a negative count lost."""
    charge: int
    """0 for the mass of the neutral molecule itself."""

    def neutral_mass(self, mz: float) -> float:
        ion = mz * (abs(self.charge) or 1) + self.charge * ELECTRON
        return (
            ion - sum(n * monoisotopic_mass(e) for e, n in self.change.items())
        ) / self.molecules

    @property
    def mass_per_mz(self) -> float:
        return (abs(self.charge) or 1) / self.molecules


def read_adduct(text: str) -> Adduct:
    plain = re.sub(r"\s", "", text).translate(str.maketrans("−–⁺⁻²³", "--+-23"))
    bad = InputError(
        f"cannot read the adduct {text[:60]!r}; write one like [M+H]+, [M-H]-, [M+2H]2+, [M]+, or "
        "M for a neutral mass"
    )
    if not (match := _ADDUCT.fullmatch(plain)):
        raise bad
    change, implied = Counter[str](), 0
    for sign, times, part in re.findall(r"([-+])([1-9]?)(\w+)", match["changes"]):
        factor = int(f"{sign}{times or 1}")
        implied += factor * _CHARGES.get(part, 0)
        atoms = re.findall(r"([A-Z][a-z]?|.)([0-9]{0,3})", _ABBREVIATIONS.get(part, part))
        if any(element not in ATOMIC_NUMBER for element, _ in atoms):
            raise bad
        for element, count in atoms:
            change[element] += factor * int(count or 1)
    charge = implied
    if written := match["charge"]:
        charge = int(written.strip("+-") or len(written)) * (1 if "+" in written else -1)
    elif match["changes"] and not implied:
        raise bad
    return Adduct(int(match["molecules"] or 1), {e: n for e, n in change.items() if n}, charge)
