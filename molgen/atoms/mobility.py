"""What an atom type adds to delocalisation, as flags of kernel/stereo/delocalisation.hpp."""

from functools import cache

from molgen.atoms.elements import default_valence, unpaired_electrons

CONJUGATES, TAKES_PROTONS, HYPERVALENT, RADICAL = 1, 2, 4, 8


@cache
def mobility_for(element: str, valence: int, charge: int) -> int:
    usual = default_valence(element, charge)
    if usual is None or element == "H":
        return 0
    flags = CONJUGATES | RADICAL * bool(unpaired_electrons(element, charge, valence))
    if valence > usual:
        return flags | HYPERVALENT
    return flags | TAKES_PROTONS * (element in ("N", "O", "S", "Se", "Te"))
