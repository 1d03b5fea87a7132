"""Contracting substituents gives the set that filtering gives."""

import filters
import oracle
import pytest
from commands import run
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from strategies import examples

import molgen
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::UserWarning")]

PHENYL, ACID = "[cH]1[cH][cH][cH][cH]c1", "C(=O)[OH]"
# Each formula with patterns that are substituents in it. Most have room for several copies.
GROUPS = {
    "C5H8O3": [ACID, "[CH3]O", "[CH]=O", "[OH][CH2]", "[CH3]C=O", "[CH2]=[CH]"],
    "C4H6O4": [ACID, "[CH3]O", "[OH]O", "[CH]=O"],
    "C5H6N2": ["C#N", "[CH]#C", "[NH2][CH2]", "[CH3][NH]", "[CH,N]#C"],
    "C7H12": ["[CH2]=[CH]", "[CH3][CH2]", "[CH2]1[CH2][CH]1", "[CH3][CH]=[CH]", "[CH]#C"],
    "C5H8F3Cl": ["C(F)(F)F", "F[CH2]", "[F,Cl][CH2]", "F[CH]F", "Cl[CH]F"],
    "C4H7N[chg=1]O[chg=-1]O": ["[N+](=O)[O-]", "[O-][CH2]", "[CH3]O"],
}
OTHERS = [
    "OO", "C=O", "CO", "[CH2]O", "[#6][#6]", "C=C", "[CX4]", "[OH]", "[D1]", "*~*~*", "C1CC1",
    "[R]", "[#6]C(=O)", "[!C][CH2]", "*-[D3]", "[#6]=*", "N", "[$(C=O)]", "C.O", "[!#6]",
]  # fmt: skip
SPANS = st.sampled_from([(0, 0), (1, None), (1, 1), (2, None), (2, 3), (0, 2)])


def searches(formula, **options):
    plan = Plan(checked_request(formula, constraints=options))
    return plan.macroatom_searches(next(plan.request.compositions()))


def forms(formula, folder, **options):
    """From the SDF, once the SMILES and the count have been found to agree with it."""
    molgen.isomers(formula, **options).write(folder / "out.sdf")
    blocks = (folder / "out.sdf").read_text().split("$$$$\n")[:-1]
    found = [oracle.canonical(*oracle.rdkit_structure(block, "sdf")) for block in blocks]
    lines = list(molgen.isomers(formula, **options).smiles())
    assert molgen.count(formula, **options) == len(found) == len(lines)
    if options.get("merge_kekule"):
        written = [Chem.MolToSmiles(Chem.MolFromMolBlock(block)) for block in blocks]
        assert list(map(Chem.CanonSmiles, lines)) == written
    else:
        assert list(oracle.forms(lines)) == found
    return found


@st.composite
def requests(draw):
    formula = draw(st.sampled_from(sorted(GROUPS)))
    group, other = st.sampled_from(GROUPS[formula]), st.sampled_from(OTHERS)
    either = group | other
    first = draw(st.sampled_from(["require", "fragment"]))
    options = {first: [draw(group), *draw(st.lists(either, max_size=2))]}
    further = {
        "forbid": st.lists(either, min_size=1, max_size=1),
        "matches": st.dictionaries(either, SPANS, min_size=1, max_size=1),
        "rings": SPANS,
        "hydrogens": st.dictionaries(st.sampled_from(["CH3", "CH2", "OH1"]), SPANS, min_size=1),
        "bonds": st.just({3: (0, 0)}),
        "cycles": st.just({3: (0, 0)}),
        "avoid": st.sampled_from([[5], [1, 6], [8]]),
    }
    for name in draw(st.lists(st.sampled_from(sorted(further)), max_size=2)):
        options[name] = draw(further[name])
    return formula, options


@given(requests())
@examples(120)
def test_same_set_as_filtering(tmp_path_factory, request_):
    formula, options = request_
    expected = sorted(x.form for x in filters.filtered(formula, **options))
    assert sorted(forms(formula, tmp_path_factory.getbasetemp(), **options)) == expected


@pytest.mark.parametrize(("formula", "group"), [(f, g) for f in GROUPS for g in GROUPS[f]])
def test_each_group_is_contracted(formula, group, tmp_path):
    """So the test above is one of macroatoms."""
    assert isinstance(searches(formula, require=group), list)
    expected = sorted(x.form for x in filters.filtered(formula, require=[group]))
    assert sorted(forms(formula, tmp_path, require=group)) == expected != []


@pytest.mark.parametrize("merge_kekule", [False, True])
@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("C13H12", {"require": PHENYL, "plausible": True}),
        ("C13H12", {"matches": (2, PHENYL)}),
        ("C13H18O2", {"fragment": [PHENYL, ACID, "[CH3]"]}),
        ("C12H12O", {"require": [PHENYL, "o"], "matches": (8, "[cH]")}),
        ("C12H17N", {"require": "[nX2]1[cH][cH][cH][cH]c1"}),
    ],
)
@pytest.mark.large
def test_aromatic_substituents(formula, options, merge_kekule, tmp_path, monkeypatch):
    """These are too large to filter, so the other methods are the reference."""
    options = options | {"merge_kekule": merge_kekule}
    assert isinstance(searches(formula, **options), list)

    def listed():
        if merge_kekule:  # the methods may keep different forms of a set
            forms(formula, tmp_path, **options)
            return sorted(map(Chem.CanonSmiles, molgen.isomers(formula, **options).smiles()))
        return sorted(forms(formula, tmp_path, **options))

    found = listed()
    monkeypatch.setattr(Plan, "_contraction_for", lambda *_: "switched off")
    assert found == listed() != []


@pytest.mark.parametrize(
    "pattern", ["c1ccccc1", "C(=O)O", "[CH3]C", "[CH3][CH]", "[CH2]=C", "[CH3][CH2;$(CC=O)]"]
)
def test_what_may_have_other_ties_is_no_substituent(pattern):
    assert "no required pattern" in searches("C14H20O2", require=pattern)


# A substituent counts as a halogen does, so these follow from counts by formula.
@pytest.mark.parametrize(
    ("formula", "fragments", "same_size_as"),
    [
        ("C16H21NO2", [PHENYL, ACID, "C#N"], "C8H15FClBr"),
        ("C20H30O2", [PHENYL, ACID], "C13H24FCl"),
        ("C24H30O2", [PHENYL, PHENYL, ACID], "C11H19F2Cl"),
        ("C17H22F3NO", [PHENYL, "C(F)(F)F", "C(=O)[NH2]"], "C9H15FClBr"),
        ("C16H26O4", [ACID, ACID], "C14H24F2"),
    ],
)
def test_compounds_of_real_size(formula, fragments, same_size_as):
    expected = molgen.count(same_size_as, method="formula")
    assert molgen.count(formula, fragment=fragments) == expected
    first = molgen.isomers(formula, fragment=fragments, limit=300)
    query = Chem.MolFromSmarts(".".join(fragments))
    assert all(m.formula == formula and m.to_rdkit().HasSubstructMatch(query) for m in first)


def test_jobs_and_parts_cut_up_one_sequence():
    def lines(**more):
        return list(molgen.isomers("C10H16O4", require=ACID, rings=0, **more).smiles())

    whole = lines(jobs=1)
    assert len(searches("C10H16O4", require=ACID, rings=0)) == 2
    assert lines(jobs=3) == whole
    assert sorted(line for i in (1, 2, 3) for line in lines(part=(i, 3))) == sorted(whole)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["count", "C8H10N4O2"], "by formula"),
        (["enumerate", "C4H10"], "the six stages, unconstrained"),
        (["count", "C6H10O4", "--require", ACID], "C4H8 with 2 of *C(=O)O"),
        (["count", "C6H10O4", "--require", ACID, "--stereo"], "stereoisomers need every atom"),
        (["enumerate", "C9H12", "--require", "c1ccccc1"], "grown from 6 required atoms"),
        (["count", "C9H12", "--require", "N"], "no search, since --require N needs"),
    ],
)
def test_explain(arguments, said):
    explained = run(*arguments, "--explain")
    assert said in explained.stderr
    assert explained.stdout == run(*arguments).stdout != ""
