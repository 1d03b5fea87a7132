"""Counting by formula agrees with walking, and with published figures."""

import oracle
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from strategies import C, examples, formulas

import molgen
from molgen import _kernel
from molgen.counting.census import _is_prime, _upper_bound, count_by_census
from molgen.counting.family import Family
from molgen.counting.trees import count_trees
from molgen.formula.formula import compositions

pytestmark = pytest.mark.kernel

S6, P5 = ("S", 6, 0, 0), ("P", 5, 0, 0)


def family_of(text):
    return Family(list(compositions(molgen.Formula(text))))


@given(formulas(most_atoms=9))
@examples(200)
@example(([C] * 2, 0))
@example(([S6] * 2, 0))
@example(([S6] * 4 + [P5] * 2, 2))
@example(([C] * 12, 8))
def test_formula_and_walk_agree(formula):
    text = oracle.formula_text(*formula)
    assert molgen.count(text, method="formula") == molgen.count(text, method="walk")


@given(formulas(most_atoms=12))
def test_trees_census_and_walk_agree(formula):
    atoms = [C, *formula[0]]
    text = oracle.formula_text(atoms, max(0, 2 + sum(atom[1] - 2 for atom in atoms)))
    expected = molgen.count(text, method="walk")
    if expected:
        family = family_of(text)
        assert count_trees(family, list) == count_by_census(family, 1, list) == [expected]
        assert expected <= _upper_bound(family.members[0])
    assert molgen.count(text, method="formula") == expected


@given(
    st.dictionaries(
        st.sampled_from(["C", "N", "O", "Cl", "D", "S[val=6]", "N[chg=+1]", "He"]),
        st.tuples(st.integers(0, 1), st.integers(1, 2)),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from(["", "H2", "H0-9", "H3-5"]),
    st.sampled_from(["", "", " +", " -", " 2+"]),
)
def test_ranges_and_ions_agree_formula_by_formula(ranges, hydrogens, charge):
    text = (
        "".join(f"{atom}{low}-{high}" for atom, (low, high) in ranges.items()) + hydrogens + charge
    )
    counts = molgen.count(text, method="formula", by_formula=True)
    walked = molgen.count(text, method="walk", by_formula=True)
    assert list(counts.items()) == list(walked.items())
    assert sum(counts.values()) == molgen.count(text, method="walk") == molgen.count(text)


@pytest.mark.parametrize(
    ("formula", "total"),
    [
        # Published for Surge
        ("C10H16O5", 1_092_378_303),
        ("C9H18N2O4", 5_979_199_394),
        ("C7H14N2O7", 15_425_657_612),
        # OEIS A000602 and A134818
        ("C30H62", 4_111_846_763),
        ("C100H202", 5_921_072_038_125_809_849_884_993_369_103_538_010_139),
        ("C22H0-46", 49_951_625_299_057_923_405),
        # A Cauchy-Frobenius count by another program, cycle type by cycle type
        ("C8H10N4O2", 276_652_424_652),
        ("C20H30O2", 1_296_259_380_080_893),
        ("C27H46O", 78_439_988_535_191_250),
        ("C17H19NO3", 716_309_551_770_653_752),
        ("C16H18N2O4S", 1_598_934_314_734_423_394_420),
    ],
)
def test_counts_too_large_to_walk(formula, total):
    assert molgen.count(formula) == total


def test_census_agrees_with_trees_over_several_primes():
    family = family_of("C36H73ClO2")
    assert count_by_census(family, 2, list) == count_trees(family, list)


def test_auto_walks_a_formula_that_is_out_of_the_tables_reach(monkeypatch):
    monkeypatch.setattr("molgen.counting.by_formula.MAX_SECONDS", 0)
    with pytest.raises(molgen.InputError, match="out of reach"):
        molgen.count("C6H6", method="formula")
    assert molgen.count("C6H6") == 217


@pytest.mark.parametrize(
    ("formula", "options", "cause"),
    [
        ("C40H51N9O10S2", {}, 'limit of 180 s on one core; `method="walk"`'),
        ("C100H100N20O20", {}, "limit of 180 s on one core$"),
        ("C900H1800", {}, "the limit for a formula with rings or multiple bonds is 255"),
        ("C100000H200002", {}, "the limit is 3,000"),
        ("C1-5000H0-9000", {}, "more than 30,000 formulas"),
        ("C65H132", {"method": "walk"}, "the limit is 64"),
        ("C65H132", {"part": "1/2"}, "the limit is 64"),
        ("C6H6", {"method": "guess"}, "auto, formula or walk"),
        ("C6H6", {"method": "formula", "part": "1/2"}, "only be counted by walking"),
        ("C6H6", {"by_formula": True, "part": "1/2"}, "leave out"),
    ],
)
def test_refusals_name_the_limit(formula, options, cause):
    with pytest.raises(molgen.InputError, match=cause):
        molgen.count(formula, **options)


def test_primality_against_trial_division():
    for n in range(27, 20_000, 4):
        assert _is_prime(n) == all(n % d for d in range(3, int(n**0.5) + 1))


@pytest.mark.parametrize(
    ("types", "wanted"),
    [([(7, 2)], []), ([(4, 256)], []), ([(4, 2)], [([3], 1)]), ([(4, 2)], [([2], 9)])],
)
def test_kernel_refuses_what_it_cannot_hold(types, wanted):
    with pytest.raises(ValueError):
        _kernel.count_modulo(types, 3, 6, wanted, 1009, (1, 1, []), list)
