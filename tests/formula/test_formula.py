"""Formulas are read as people type them, and refused with a caret under the fault."""

import contextlib
import pickle

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem
from strategies import formulas

import molgen
from molgen import AtomType, Formula, FormulaError

SPELLINGS = {
    "C₆H₆": "C6H6",
    "c6h6": "C6H6",
    "C6 H12 O2": "C6H12O2",
    "C 6 H 6": "C6H6",
    " C4H10 ": "C4H10",
    "\ufeffC4H10\r\n": "C4H10",
    "H10C4": "C4H10",
    "C1H4": "CH4",
    "C0N0O3H2": "H2O3",
    "HCl": "ClH",
    "C2H5OH": "C2H6O",
    "(CH3)3COH": "C4H10O",
    "CH3(CH2)4CH3": "C6H14",
    "[(CH3)3Si]2O": "C6H18OSi2",
    "CH2=CHCl": "C2H3Cl",
    "CH3-C≡N": "C2H3N",
    "CH3C(=O)OH": "C2H4O2",
    "CF3CF3": "C2F6",
    "O=C=O": "CO2",
    "C_6H_6": "C6H6",
    "C_{10}H_{22}": "C10H22",
    "c2h5br": "C2H5Br",
    "C2H5CL": "C2H5Cl",
    "c6h5no2": "C6H5NO2",
    "co2": "CO2",
    "C2H6SI": "C2H6IS",
    "C2H6O2Sy": "C2H6O2S[val=6]",
    "CH3NxO2": "CH3N[val=5]O2",
    "C2H6O2S(val=6)": "C2H6O2S[val=6]",
    "c2h6s[val=4]s": "C2H6SS[val=4]",
    "C2H6S[val=2]": "C2H6S",
    "C2H6Fe[val=2]": "C2H6Fe[val=2]",
    "C[val=3]H3": "C[rad=1]H3",
    "N[iso=15][chg=1]H4": "H4N[chg=+1,iso=15]",
    "[13C]H3[2H]": "C[iso=13]H3D",
    "¹³CH4": "C[iso=13]H4",
    "CDCl3": "CDCl3",
    "C[1-2]H[3-8]": "C1-2H3-8",
    "C1–2H3–8": "C1-2H3-8",
    "CH3(CH1-2)2O0-1": "C3H5-7O0-1",
    "C7H7+": "C7H7+",
    "C₇H₇⁺": "C7H7+",
    "C2H3O2-": "C2H3O2-",
    "C2H2-3O2-": "C2H2-3O2-",
    "[C7H7]+": "C7H7+",
    "C2O4--": "C2O4^2-",
    "C2O4 2-": "C2O4^2-",
    "[C2O4]2-": "C2O4^2-",
    "C_2O_4^{2-}": "C2O4^2-",
    "C₂O₄²⁻": "C2O4^2-",
    "C6H6+2": "C6H6^2+",
    "Ca 2+": "Ca^2+",
}


@pytest.mark.parametrize(("typed", "meant"), SPELLINGS.items())
def test_spelling(typed, meant):
    assert str(Formula(typed)) == meant
    assert Formula(typed) == Formula(meant) == pickle.loads(pickle.dumps(Formula(typed)))


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ("c2h6", "si", "Si, or S and I"),
        ("", "SI2CL6", "Si, or S and I"),
        ("C6H6", "Xy", "unknown element Xy"),
        ("C₆H₆", "Xy", "unknown element Xy"),
        ("", "PhOH", "unknown element Ph"),
        ("C6H", "(6", "unclosed bracket"),
        ("C", "(CH3]2)", "unclosed bracket"),
        ("CH3", ")2", "closes no bracket"),
        ("CH4", "()", "empty brackets"),
        ("C", "6.5H6", "not a whole number"),
        ("C", "5-2H6", "empty range"),
        ("C", "02", "letter O"),
        ("", "benzene", "not a formula"),
        ("", "Acetic acid", "not a formula"),
        ("", "", "no atoms"),
        ("", "C0", "no atoms"),
        ("", "c1ccccc1", "looks like SMILES; its formula is C6H6"),
        ("", "CC(=O)O", "looks like SMILES; its formula is C2H4O2"),
        ("", "CCO", "its formula is C2H6O .* write C2O"),
        ("", "C[C@H](N)O", "looks like SMILES"),
        ("C2H6", "Fe", r"no default valence for Fe; write Fe\[val=N\]"),
        ("CH4", "S[val=7]", "valence of S must be from 0 to 6"),
        ("CH4", "S[val=2,chg=4]", "charge of S must be from -3 to 3"),
        ("H4", "C[iso=2]", "mass number"),
        ("H4", "C[val=4,rad=1]", "unpaired"),
        ("S[", "vall=6]", "unknown attribute"),
        ("Sy[", "val=4]", "given twice"),
        ("S2", "[val=6]", "right after the element"),
        ("(CH2)", "1-3", "not a group"),
        ("C6", "+H6", "a sign must end the formula"),
        ("C6H6", "^4+", "from 1 to 3"),
        ("", "2H2O", "must follow an element"),
        ("MgSO4", "·7H2O", "one molecule"),
        ("C6H6", "!", "unexpected character '!'"),
        ("H4", "C99999999", "1,000,000 at most"),
        pytest.param(
            "".join(f"C[iso={n}]" for n in range(10, 42)), "O", "32 atom types", id="many"
        ),
        pytest.param("(" * 20, "(H" + ")" * 21, "nested 20 deep", id="deep"),
        pytest.param("C" * 1000, "C" * 10**6, "1000 characters", id="long"),
    ],
)
def test_refusal(before, after, cause):
    with pytest.raises(FormulaError, match=cause) as refusal:
        Formula(before + after)
    assert refusal.value.position == len(before)
    *_, shown, caret = str(refusal.value).split("\n")
    assert shown[caret.index("^") :] == after[:36]


@settings(max_examples=1500)
@given(
    st.lists(
        st.sampled_from([*"CHNOSchsil0129()[]{}-+^_=,. ²₃", "[val=", "[chg=", "Cl", "Sy", "D"])
        | st.characters(),
        max_size=10,
    ).map("".join)
)
def test_any_text_is_refused_or_has_a_stable_spelling(text):
    with contextlib.suppress(FormulaError):
        formula = Formula(text)
        try:
            assert Formula(str(formula)) == formula
        except FormulaError as error:
            pytest.fail(f"the normal spelling is refused: {error}")


@given(formulas())
def test_normal_spelling_keeps_atom_types(formula):
    parsed = Formula(oracle.formula_text(*formula))
    assert Formula(str(parsed)) == parsed


def test_default_valences():
    groups = {1: "H Li Na F Cl Br I At", 2: "Be Mg Ca O S Se Te", 3: "B Al Tl N P As Bi"}
    for valence, symbols in (groups | {0: "He Ar", 4: "C Si Ge Sn Pb"}).items():
        assert {AtomType(symbol).valence for symbol in symbols.split()} == {valence}
    ions = {("N", 1): 4, ("O", 1): 3, ("O", -1): 1, ("C", 1): 3, ("C", -1): 3, ("B", -1): 4}
    assert {ion: AtomType(ion[0], charge=ion[1]).valence for ion in ions} == ions


@pytest.mark.parametrize(
    ("formula", "members"),
    [
        ("C2H3O2-", ["C2H3OO[chg=-1]", "CC[chg=-1]H3O2"]),
        ("CH6N+", ["CH6N[chg=+1]"]),
        ("C2O2--", ["C[chg=-1]2O2", "C2O[chg=-1]2", "CC[chg=-1]OO[chg=-1]", "CC[chg=-2]O2"]),
        ("CH3O3Sy-", ["C[chg=-1]H3O3Sy", "CH3O2O[chg=-1]Sy", "CH3O3S[val=5,chg=-1]"]),
        ("C2H8N[chg=+1]+", ["C2H8N[chg=+1]"]),
        ("C0-2H0-4", ["H2", "CH4", "C2H2", "C2H4"]),
        ("CH0-1000000O0-1", ["CH4", "CH2O", "CH4O"]),
    ],
)
def test_ions_and_ranges_are_unions(formula, members):
    expected = [line for member in members for line in molgen.isomers(member).smiles()]
    assert all(map(molgen.count, members))
    assert sorted(molgen.isomers(formula).smiles()) == sorted(expected)


def test_tropylium_is_among_the_c7h7_cations():
    found = [Chem.MolFromSmiles(line) for line in molgen.isomers("C7H7+").smiles()]
    assert {Chem.GetFormalCharge(mol) for mol in found} == {1}
    assert Chem.CanonSmiles("[cH+]1cccccc1") in set(map(Chem.MolToSmiles, found))


def test_range_of_more_formulas_than_one_task_holds():
    singles = [
        molgen.count(f"C{c}H{h}N{n}O{o}F{f}", jobs=1)
        for c in (1, 2, 3)
        for h in range(11)
        for n in (0, 1, 2)
        for o in (0, 1, 2)
        for f in (0, 1)
    ]
    assert sum(map(bool, singles)) > 128
    lines = list(molgen.isomers("C1-3H0-10N0-2O0-2F0-1").smiles())
    assert len(lines) == len(set(lines)) == sum(singles)


@pytest.mark.parametrize(
    ("typed", "means"),
    [
        ("C6H4O2-2", "C6H4O2^2-"),
        ("C2O4-2", "C2O4^2-"),
        ("C6H5O7-3", "C6H5O7^3-"),
        ("C2H3O2-1", "C2H3O2-"),
        ("C12H14N2+2", "C12H14N2^2+"),
        ("C2H4O1-2", "C2H4O1-2"),
        ("[C6H6O-H]-", "C6H5O-"),
        ("[C6H6O − H]⁻", "C6H5O-"),
        ("(C6H6O-H)-", "C6H5O-"),
        ("C6H6O-H-", "C6H5O-"),
        ("[C2H4O2+H]+", "C2H5O2+"),
        ("[C2H8N2+2H]2+", "C2H10N2^2+"),
        ("[C6H6O2-2H]2-", "C6H4O2^2-"),
        ("[C6H9O2-3H]3-", "C6H6O2^3-"),
        ("[C6H12O6-H2O+H]+", "C6H11O5+"),
        ("[C7H6O2-CO2-H]-", "C6H5-"),
        ("[CH3-CH2]+", "C2H5+"),
        ("[C6H5-CH2]+", "C7H7+"),
        ("[CH3-NH3]+", "CH6N+"),
        ("C[12]H[26]", "C12H26"),
        ("C[6]H[6]", "C6H6"),
    ],
)
def test_formulas_as_programs_print_them(typed, means):
    assert str(molgen.Formula(typed)) == means


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("C2H6O[18]", r"write \[18O\]"),
        ("C[1-2]H6O[18]", r"write \[18O\]"),
        ("C[13]H4", r"write \[13C\]"),
        ("C2H6[O18]", r"write \[18O\]"),
        ("CH3Cl[37]", r"write \[37Cl\]"),
        ("C6H6O-d2", "deuterium"),
        ("[C6H6O+Na]+", "neutral formula"),
        ("[CO2-2H]2-", "cannot lose"),
    ],
)
def test_labels_and_adducts_that_are_refused(typed, cause):
    with pytest.raises(molgen.FormulaError, match=cause):
        molgen.Formula(typed)


@pytest.mark.parametrize(
    ("typed", "cause"), [("C6H9O2-3", "is a range"), ("[C4H10O-CH3]+", "a bond")]
)
def test_doubtful_signs_draw_a_warning(typed, cause):
    with pytest.warns(UserWarning, match=cause):
        molgen.Formula(typed)
