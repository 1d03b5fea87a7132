"""The periodic table, as far as valences go."""

_PERIODS = (
    "H He",
    "Li Be B C N O F Ne",
    "Na Mg Al Si P S Cl Ar",
    "K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr",
    "Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe",
    "Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg"
    " Tl Pb Bi Po At Rn",
    "Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn"
    " Nh Fl Mc Lv Ts Og",
)
_MAIN_GROUPS = (
    "H Li Na K Rb Cs Fr",
    "He Be Mg Ca Sr Ba Ra",
    "B Al Ga In Tl",
    "C Si Ge Sn Pb",
    "N P As Sb Bi",
    "O S Se Te Po",
    "F Cl Br I At",
    "Ne Ar Kr Xe Rn",
)
_OUTER_ELECTRONS = {
    symbol: electrons
    for electrons, group in enumerate(_MAIN_GROUPS, start=1)
    for symbol in group.split()
}
# These also occur, with no unpaired electron, two below the valence of their group.
_INERT_PAIR = frozenset({"Ga", "In", "Tl", "Ge", "Sn", "Pb"})

ATOMIC_NUMBER = {symbol: z for z, symbol in enumerate(" ".join(_PERIODS).split(), start=1)}


def outer_electrons(element: str, charge: int) -> int | None:
    """Those of a main-group atom or ion; None for other elements and for impossible ions."""
    if element not in _OUTER_ELECTRONS:
        return None
    electrons = _OUTER_ELECTRONS[element] - charge
    return electrons if 0 <= electrons <= _full_shell(element) else None


def default_valence(element: str, charge: int = 0) -> int | None:
    """The lowest usual valence. An ion has that of the atom with as many electrons."""
    electrons = outer_electrons(element, charge)
    return None if electrons is None else min(electrons, _full_shell(element) - electrons)


def unpaired_electrons(element: str, charge: int, valence: int) -> int:
    """How far the valence falls short of the next one at which all electrons are paired."""
    electrons, least = outer_electrons(element, charge), default_valence(element, charge)
    if electrons is None or least is None:
        return 0
    if element in _INERT_PAIR and least == electrons >= 2:
        least -= 2
    return next(
        (usual - valence for usual in range(least, electrons + 1, 2) if usual >= valence), 0
    )


def _full_shell(element: str) -> int:
    return 2 if element in ("H", "He") else 8
