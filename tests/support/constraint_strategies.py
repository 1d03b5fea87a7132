"""Hypothesis patterns and constraints."""

from hypothesis import strategies as st

# Small, and between them rich in heteroaromatics, pyridones, exocyclic double bonds and cages.
FORMULAS = [
    "C6H6",
    "C7H6",
    "C5H5N",
    "C4H4O",
    "C4H3NO",
    "C3H3NO2",
    "C4H2O2",
    "C3H4N2",
    "C4H3ClS",
    "C5H4F2",
    "C4H7ClO",
    "C5H8O2",
    "C8H14",
    "C8",
    "C2N4",
    "C5H5-",
    "C4H4N+",
    "C3H3O+",
    "C3H3BO",
    "C4H5DO",
    "C4H4Si",
    "C3H5FOS[val=6]",
    "C2H3O2P[val=5]",
    "C2H3O2N[val=5]",
    "C2-4H4O0-1",
]
PATTERNS = [
    "c1ccccc1",
    "a",
    "[nH]",
    "n",
    "O=c",
    "c=C",
    "c:c",
    "c-c",
    "[o,s]",
    "C=C",
    "C#C",
    "*=*=*",
    "C(=O)O",
    "[OX2H]",
    "[CH3]",
    "[CX4]",
    "[#6]~[#7]",
    "[F,Cl]",
    "[F,Cl]C=C",
    "*-[!#6]",
    "*~*~*~*",
    "[#6]1~[#6]~*1",
    "*1~*~*~*~*1",
    "[R2]",
    "[r3]@[r4]",
    "[x3]!@*",
    "[$([CX3]=O);!$([CH])]",
    "[$(*~[Cl,F]),$(*#*)]",
    "[!$(*~[$([#8]),$(Cl)])]",
    "[+,-]",
    "[O-]",
    "[#15]=O",
    "[C^2]",
    "[z2]",
    "[D1].[D1]",
    "[2H]*",
    "[CH3;!$(C[#6;!H0])]",
    "[CH2;!$(*~[!#6])]",
    "[D2;!$(*-[CH2])]",
]

_PRIMITIVES = (
    "* C c N n O o S Cl F a A #6 #7 #8 H0 H1 H2 h h1 D1 D2 D3 D{2-3} X2 X3 X4 X{-2} v2 v4 R R0 R1 "
    "R2 R{2-} r r3 r5 r{4-5} k4 x x2 x3 + - +0 2* d2"
)
_BONDS = ["", "", "", "~", "~", "-", "=", "#", ":", "@", "!@", "!-", "-,=", "=;@", "!:"]


@st.composite
def _atoms(draw, depth):
    def term():
        nested = depth > 0 and draw(st.integers(0, 5)) == 0
        text = (
            f"$({draw(_smarts(depth - 1))})"
            if nested
            else draw(st.sampled_from(_PRIMITIVES.split()))
        )
        return draw(st.sampled_from(["", "", "", "!"])) + text

    text = term()
    for _ in range(draw(st.integers(0, 2))):
        text += draw(st.sampled_from(",,;&")) + term()
    return draw(st.sampled_from([f"[{text}]", f"[{text}]", "*", "[#6]"]))


@st.composite
def _smarts(draw, depth):
    atoms = draw(st.lists(_atoms(depth), min_size=1, max_size=4))
    bonds = [draw(st.sampled_from(_BONDS)) for _ in atoms]
    rest = [bond + atom for bond, atom in zip(bonds[1:], atoms[1:], strict=True)]
    if len(rest) >= 2 and (form := draw(st.integers(0, 2))):
        if form == 1:
            return f"{atoms[0]}1{''.join(rest)}{bonds[0].replace('=', '~')}1"
        rest[0] = f"({rest[0]})"
    return atoms[0] + "".join(rest)


patterns = st.sampled_from(PATTERNS) | _smarts(2)


def _spans(most):
    return st.tuples(st.integers(0, most), st.sampled_from([0, 1, 2, None])).map(
        lambda pair: (pair[0], None if pair[1] is None else sum(pair))
    )


def _table(keys, most):
    return st.dictionaries(st.sampled_from(keys), _spans(most), min_size=1, max_size=2)


_OPTIONS = {
    "require": st.lists(patterns, min_size=1, max_size=2),
    "forbid": st.lists(patterns, min_size=1, max_size=3),
    "fragment": st.lists(patterns, min_size=1, max_size=3),
    "matches": st.dictionaries(patterns, _spans(2), min_size=1, max_size=1),
    "rings": _spans(3),
    "cycles": _table([3, 4, 5, 6], 1),
    "ring_sizes": _spans(3).map(lambda span: (span[0] + 3, (span[1] and span[1] + 3) or None)),
    "bonds": _table([1, 2, 3], 3),
    "hydrogens": _table(["CH0", "CH1", "CH2", "CH3", "OH1", "NH1"], 2),
    "hybridization": _table(["Csp", "Csp2", "Csp3", "Nsp2", "Osp3"], 2),
    "c13_signals": _spans(5),
    "max_coordination": st.integers(3, 5),
    "planar": st.just(True),
    "plausible": st.just(True),
    "avoid": st.lists(st.integers(1, 9), min_size=1, max_size=3),
    "merge_kekule": st.just(True),
}


@st.composite
def mixes(draw):
    names = draw(st.lists(st.sampled_from(sorted(_OPTIONS)), min_size=1, max_size=3, unique=True))
    return {name: draw(_OPTIONS[name]) for name in names}
