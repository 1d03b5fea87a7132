"""Counts by formula under --rings, --bonds, --hydrogens and --stereo, against walking."""

import oracle
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import C, examples, formulas

import molgen

pytestmark = pytest.mark.kernel

S6 = "S", 6, 0, 0
RANGES = st.sampled_from(["0", "1", "2", "1-2", "2-", "0-3", "5"])
GROUPS = st.sampled_from(["CH3", "CH2", "CH", "C", "OH", "NH", "N", "S", "SH2"])
LIMITS = st.fixed_dictionaries(
    {},
    optional={
        "rings": RANGES,
        "bonds": st.dictionaries(st.integers(1, 3), RANGES, min_size=1, max_size=2),
        "hydrogens": st.dictionaries(GROUPS, RANGES, min_size=1, max_size=2),
    },
)


@given(formulas(most_atoms=8), LIMITS)
@examples(150)
@example(([C] * 8, 8), {"bonds": {2: "2"}, "hydrogens": {"CH2": "2-"}})
@example(([S6] * 5, 0), {"bonds": {3: "2-"}})
@example(([S6] * 5, 2), {"bonds": {2: "6"}})
def test_limits(formula, limits):
    text = oracle.formula_text(*formula)
    try:
        found = molgen.count(text, method="formula", **limits)
    except molgen.InputError as error:
        assert "univalent element" in str(error) or "valence 2 or more" in str(error)
        found = molgen.count(text, **limits)
    assert found == molgen.count(text, method="walk", **limits)


@pytest.mark.parametrize("formula", ["C2-5H2-8O0-2", "C4H0-2Cl4-6", "C4H7O+", "C4H4D2"])
def test_limits_on_ranges_and_ions(formula):
    limits = {"rings": "0-1", "bonds": {1: "3-7"}, "hydrogens": {"CH2": "0-1"}}
    by_formula, walked = (
        molgen.count_by_formula(formula, method=m, **limits) for m in ("formula", "walk")
    )
    assert by_formula == walked and walked


def test_counts_by_rings_add_up():
    by_rings = [molgen.count("C14H22O", rings=rings, method="formula") for rings in range(5)]
    assert all(by_rings) and sum(by_rings) == molgen.count("C14H22O")


@pytest.mark.parametrize("merged", [False, True])
@pytest.mark.parametrize(
    "formula",
    ["C11H24", "C6H12Cl2", "C6H14O2", "C5H14NP", "C4H13P3", "C3H10Si2BrD", "CHFClBr", "C4H11BS"],
)
def test_stereo(formula, merged):
    counts = {
        molgen.count(formula, stereo=True, merge_enantiomers=merged, method=m)
        for m in ("formula", "walk")
    }
    assert len(counts) == 1 and counts != {0}


def test_published_stereoisomers_of_an_alkane():
    """Robinson, Harary and Balaban's series, which is OEIS A000628."""
    assert molgen.count("C40H82", stereo=True) == 13180446189326135
