"""The findings of a carbon spectrum prune early, and lose nothing by it."""

from unittest.mock import patch

import filters
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from strategies import examples

import molgen
from molgen.constraints import budget

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::UserWarning")]

FORMULAS = ["C7H8", "C6H6O", "C5H5NO", "C6H4Cl2", "C5H6O2", "C8H14", "C5H5DS"]


@st.composite
def findings(draw):
    """Some of what is true of one isomer, so that the set is seldom empty."""
    formula = draw(st.sampled_from(FORMULAS))
    isomers = filters.all_isomers(formula)
    rare = draw(st.sampled_from([None, "[cH]", "a"]))
    x = draw(st.sampled_from([x for x in isomers if not rare or x.matches(rare)] or isomers))
    carbons = x.of_element("C")

    def about(number):
        return draw(st.sampled_from([(number, number), (number, number + 1), (number, None)]))

    known = {
        "hydrogens": {f"CH{n}": about(sum(x.hydrogens(v) == n for v in carbons)) for n in range(4)},
        "hybridization": {"Csp2": about(sum(x.raises(v) == 1 for v in carbons))},
        "matches": {smarts: about(x.matches(smarts)) for smarts in ("[cH]", "a")},
        "c13_signals": about(x.c13_signals()),
    }
    return formula, {
        key: known[key] for key in draw(st.sets(st.sampled_from(sorted(known)), min_size=2))
    }


@given(findings())
@examples(80)
def test_same_set_as_filtering(case):
    formula, options = case
    expected = sorted(x.form for x in filters.filtered(formula, **options))
    with patch.object(budget, "_WORTH_IMPLYING", 2):
        assert sorted(oracle.forms(list(molgen.isomers(formula, **options).smiles()))) == expected


@pytest.mark.parametrize(
    ("smiles", "signals", "hydrogens", "sp2", "aromatic_ch"),
    [
        ("ClC(c1ccccc1)(c1ccccc1)c1ccccc1", 5, "CH3=0,CH2=0,CH=15,C=4", 18, 15),
        ("O=C(OCc1ccccc1)OCc1ccccc1", 6, "CH3=0,CH2=2,CH=10,C=3", 13, 10),
        ("O=C=C(c1ccccc1)c1ccccc1", 6, "CH3=0,CH2=0,CH=10,C=4", 13, 10),
    ],
)
def test_known_compounds_are_found(smiles, signals, hydrogens, sp2, aromatic_ch):
    found = molgen.isomers(
        CalcMolFormula(Chem.MolFromSmiles(smiles)),
        merge_kekule=True,
        c13_signals=signals,
        hydrogens=hydrogens,
        hybridization={"Csp2": sp2},
        matches=(aromatic_ch, "[cH]"),
    )
    assert list(map(Chem.CanonSmiles, found.smiles())).count(Chem.CanonSmiles(smiles)) == 1


def test_numbers_that_cannot_hold_together_need_no_search():
    with pytest.warns(UserWarning, match="do not fit the formula together"):
        assert molgen.count("C30H50", hydrogens="CH3=2,CH2=8,CH=10") == 0
