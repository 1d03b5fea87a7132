"""The atoms-first search gives what the stages give, and real queries get their answer at once."""

import engines
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from strategies import examples, formulas

import molgen
from molgen import _kernel
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request

pytestmark = [pytest.mark.filterwarnings("ignore::UserWarning")]

PHENYL = "[cH]1[cH][cH][cH][cH]c1"
COMPOUNDS = [
    *["Oc1ccccc1C=O", "c1ccc2[nH]ccc2c1", "O=c1cccc[nH]1", "C1Cc2ccccc21", "Cc1ccc(Cl)cc1F"],
    *["c1cc2cccc2c1", "O=C1C=CC(=O)C=C1", "CC(=O)OCC(C)=O", "C1CC2CCC1CC2", "FC(F)(F)c1ccco1"],
    *["CC(C)(C)C(C)(C)C", "N#CC=CC#N", "OCC1CCC(O)C1", "C=Cc1ccncc1", "c1cc2ccc1C2"],
]
GROUPS = [
    *["c1ccccc1", "c:c", "[cH]", "a:a:a", "c=O", "cO", "cC", "C=C", "C=O", "[#6]=[#6]", "C#N"],
    *[
        "CC",
        "C(C)C",
        "[CH2]O",
        "[CH3]C",
        "C(F)F",
        "*1~*~*~*~*1",
        "C1CCCCC1",
        "*~*(~*)~*",
        "[R]~[!R]",
    ],
    *["[CH3;!$(C[#6;!H0])]", "[$(C=O),$(c:n)]", "[#6;$(*~[#8])]~*", "[!#6]~*"],
]


def lines(formula, **options):
    return list(molgen.isomers(formula, **options).smiles())


@st.composite
def queries(draw):
    """What is true of a known compound: overlapping, repeated and symmetric groups among it."""
    mol = Chem.MolFromSmiles(draw(st.sampled_from(COMPOUNDS)))
    counts = {s: len(mol.GetSubstructMatches(Chem.MolFromSmarts(s))) for s in GROUPS}
    present = st.sampled_from([smarts for smarts, count in counts.items() if count])
    ranks = Chem.CanonicalRankAtoms(mol, breakTies=False)
    counted = draw(st.sampled_from(GROUPS))
    known = {
        "require": draw(st.lists(present, min_size=1, max_size=3)),
        "fragment": draw(st.lists(present, min_size=2, max_size=3)),
        "matches": {counted: (counts[counted], draw(st.sampled_from([counts[counted], None])))},
        "c13_signals": len({ranks[a.GetIdx()] for a in mol.GetAtoms() if a.GetSymbol() == "C"}),
    }
    keys = draw(st.sets(st.sampled_from(sorted(known)), min_size=2))
    return CalcMolFormula(mol), {key: known[key] for key in keys}


@pytest.mark.kernel
@given(queries())
@examples(60)
def test_same_set_as_the_stages(query):
    formula, options = query
    with engines.stages():
        expected = molgen.count(formula, **options)
        listed = lines(formula, **options) if expected < 3000 else None
    with engines.atoms_first():
        assert molgen.count(formula, **options) == expected
        if listed is not None:
            assert sorted(oracle.forms(lines(formula, **options))) == sorted(oracle.forms(listed))


@pytest.mark.kernel
@given(formulas(most_atoms=5))
def test_a_bare_formula(formula):
    text = oracle.formula_text(*formula)
    expected = sorted(oracle.forms(lines(text)))
    with engines.atoms_first():
        assert sorted(oracle.forms(lines(text))) == expected


@pytest.mark.kernel
@pytest.mark.parametrize("stereo", [False, True])
def test_jobs_and_parts_change_nothing(stereo):
    options = {"require": ["C=O", "[CH2]O"], "matches": (1, "C=C"), "stereo": stereo}
    with engines.stages():
        expected = molgen.count("C8H12O3", **options)
    with engines.atoms_first():
        whole = lines("C8H12O3", jobs=1, **options)
        assert len(set(whole)) == len(whole) == expected
        assert lines("C8H12O3", jobs=3, **options) == whole
        parts = [lines("C8H12O3", part=(i, 17), jobs=2, **options) for i in range(1, 18)]
        assert molgen.count("C8H12O3", part=(5, 17), **options) == len(parts[4])
    assert sorted(line for part in parts for line in part) == sorted(whole)
    assert max(map(len, parts)) < len(whole) / 4


@pytest.mark.kernel
def test_the_best_are_those_of_the_stages():
    def values():
        ranking = molgen.best("C9H12O2", maximize="W", top=8, require=["C=O", "C1CCCC1"])
        return [scored.value for scored in ranking]

    with engines.stages():
        expected = values()
    with engines.atoms_first():
        assert values() == expected


@pytest.mark.parametrize(
    ("formula", "matches"),
    [
        ("C17H19NO3", {"c[OH]": (1, None)}),
        ("C25H17NO", {"c1ccccc1": (1, None), "[cH]": (17, 17)}),
        ("C22H27NO", {"c[OH]": (1, None), "C1CCNCC1": (1, None), "[cH]": (8, 8)}),
        ("C18H32N2O4", {"[#6]C(=O)N": (2, 2), "[CH3;!$(C[#6;!H0])]": (4, 4)}),
        ("C27O12", {}),
    ],
)
def test_first_lines_at_real_size(formula, matches):
    """The stages alone would not give these within the time that a test has."""
    mols = [Chem.MolFromSmiles(line) for line in lines(formula, matches=matches, limit=10)]
    assert [CalcMolFormula(mol) for mol in mols] == [formula] * 10
    for smarts, (low, high) in matches.items():
        counts = [len(mol.GetSubstructMatches(Chem.MolFromSmarts(smarts))) for mol in mols]
        assert low <= min(counts) <= max(counts) <= (high or 99)


def test_a_carbon_spectrum_at_real_size():
    spectrum = {
        "c13_signals": 9,
        "hydrogens": "CH3=2,CH2=3,CH=6,C=6",
        "hybridization": "Csp2=12",
        "matches": (6, "[cH]"),
    }
    found = [Chem.CanonSmiles(s) for s in lines("C17H22N2", merge_kekule=True, **spectrum)]
    assert len(set(found)) == len(found)
    assert Chem.CanonSmiles("CCc1cc(Cc2ccc(N)c(CC)c2)ccc1N") in found


def search_of(formula, **constraints):
    plan = Plan(checked_request(formula, constraints=constraints))
    return plan, next(plan.searches())


def test_the_plan_takes_the_faster_engine():
    plan, search = search_of("C12H20O2", forbid="OO")
    assert not plan.method_for(search, is_listed=False).is_atoms_first
    plan, search = search_of("C15H13NO", c13_signals=8, matches=(8, "[cH]"), hydrogens="CH2=2")
    assert plan.method_for(search, is_listed=False).is_atoms_first


@pytest.mark.kernel
@pytest.mark.parametrize("atoms_first", [False, True])
def test_samples_estimate_without_bias(atoms_first):
    task = search_of("C8H12O2", require="C=O")[1].surveyed(atoms_first)
    whole = _kernel.survey_start(task, 1e12, 1e12)
    assert whole.is_whole
    assert whole.structures == molgen.count("C8H12O2", require="C=O")
    samples = [_kernel.survey_sample(task, 1e12, 20, seed) for seed in range(60)]
    assert sum(s.cost for s in samples) / 60 < whole.work / 2
    assert sum(s.work for s in samples) / 60 == pytest.approx(whole.work, rel=0.25)
    assert sum(s.structures for s in samples) / 60 == pytest.approx(whole.structures, rel=0.25)
