"""The kernel lists every isomer, and none twice."""

from functools import partial
from itertools import combinations_with_replacement

import oracle
import pytest
from hypothesis import example, given
from strategies import C, N, O, formulas

import molgen
from molgen import _kernel

pytestmark = pytest.mark.kernel

F, S6 = ("F", 1, 0, 0), ("S", 6, 0, 0)


def smiles(formula, **options):
    return list(molgen.isomers(formula, **options).smiles())


def assert_distinct_isomers(lines, formula):
    structures = [oracle.rdkit_structure(line) for line in lines]
    assert len({oracle.canonical(*structure) for structure in structures}) == len(lines)
    found = {oracle.formula_text(sorted(a), oracle.hydrogens_of(a, b)) for a, b in structures}
    assert set(map(molgen.Formula, found)) == {molgen.Formula(formula)}


@given(formulas())
@example(([C] * 7, 4))
@example(([S6] * 5, 2))
@example(([C] * 3 + [O] * 5, 0))
@example(([C] * 4 + [F] * 4, 2))
@example(([S6, ("P", 5, 0, 0), N, O, O, O], 2))
@example(([C, ("Si", 4, 0, 0), N, O, O, O], 1))
def test_same_set_as_the_plain_generator(formula):
    text = oracle.formula_text(*formula)
    expected = oracle.generate(*formula)
    assert sorted(oracle.forms(smiles(text))) == sorted(expected)
    assert molgen.count(text, method="walk") == molgen.count(text) == len(expected)


@pytest.mark.parametrize("size", [1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_every_mix_of_valences(size):
    """The bounds that prune the search have their corner cases here, as in SO3."""
    for atoms in combinations_with_replacement([O, N, C, ("P", 5, 0, 0), S6], size):
        for hydrogens in range(2 + sum(atom[1] - 2 for atom in atoms), -1, -2):
            text = oracle.formula_text(atoms, hydrogens)
            assert sorted(oracle.forms(smiles(text))) == sorted(oracle.generate(atoms, hydrogens))


# The counts are Surge 2.0's. Distinct, of the right formula and as many: that is the whole set.
@pytest.mark.parametrize(
    ("formula", "total"),
    [
        ("S27", 1),
        ("C8", 204),
        ("C5F12", 3),
        ("C17H36", 24_894),
        ("C10", 4_330),
        ("N12H4", 16_864),
        ("O13S7", 1_980),
        ("C6H6Cl4Br2", 9_953),
        ("BrF2HNO2P3", 1_958),
        ("C8H8", 7_437),
    ],
)
@pytest.mark.large
def test_larger_sets_are_distinct_and_complete(formula, total):
    lines = smiles(formula)
    assert len(lines) == total
    assert_distinct_isomers(lines, formula)


@pytest.mark.large
def test_c10h10_with_its_cages():
    lines = smiles("C10H10")
    assert len(lines) == len(set(lines)) == 369_067
    assert_distinct_isomers(lines[::23], "C10H10")
    # A hydrogen on each carbon and no multiple bond: the 19 connected cubic graphs on 10 vertices.
    saturated = [oracle.rdkit_structure(line) for line in lines if not {"=", "#"} & set(line)]
    cubic = [
        oracle.canonical(atoms, bonds)
        for atoms, bonds in saturated
        if all(sum(v in pair for pair in bonds) == 3 for v in range(10))
    ]
    assert len(cubic) == len(set(cubic)) == 19


@pytest.mark.parametrize(
    ("formula", "total"),
    [
        # Surge 2.0
        ("C6H6", 217),
        ("C2H5NO2", 84),
        ("C6H12O6", 267_258),
        ("C4H10NOPS", 52_151),
        ("C3H9BO3", 302),
        ("C4H12Si", 9),
        ("C8H11NO", 2_123_287),
        ("C20H42", 366_319),
        ("C13H20", 4_642_519),
        ("C12H20Cl6", 1_016_459),
        ("C12H22O2", 11_419_169),
        # Cauchy-Frobenius counts
        ("F6S[val=6]", 1),
        ("C2H10S[val=6]", 2),
        ("C2H6O2S[val=6]", 166),
        ("C3H9O4P[val=5]", 5_314),
        ("C2H6S[val=4]S", 24),
        # MAYGEN's tests
        ("C[1-6]Cl2H[4-8]", 4_141),
        ("C2", 0),
    ],
)
def test_published_counts(formula, total):
    assert molgen.count(formula, method="walk") == molgen.count(formula) == total
    assert molgen.isomers(formula).write("/dev/null") == total


@pytest.mark.parametrize("most_listed", [1, 4])
@pytest.mark.parametrize(
    "formula", ["C8H2", "C9H16", "C4O8", "C6H4Cl2O", "C5H6N2O", "S[val=6]3O6", "N8O2", "O8S6"]
)
def test_stabiliser_chains_choose_as_listed_groups_do(formula, most_listed, monkeypatch):
    """Only huge groups need a chain, so here the small ones are made to use it too."""
    listed = smiles(formula)
    monkeypatch.setattr(_kernel, "Task", partial(_kernel.Task, most_listed=most_listed))
    assert sorted(smiles(formula)) == sorted(listed)


def count_c2on(n):
    """Each carbon has four valences for =O, for loops of oxygen, and for links to the other."""

    def chains(count, least):
        return combinations_with_replacement(range(least, n + 1), count)

    # What uses two valences of one carbon, by its oxygens: 1 is =O, and more make a loop.
    total = sum(sum(links) == n for bond in range(4) for links in chains(4 - bond, 1))
    for bond in range(3):
        total += sum((n - sum(links)) // 2 for links in chains(2 - bond, 1) if sum(links) <= n - 2)
    return total


@pytest.mark.slow
def test_more_than_64_bonds():
    assert count_c2on(6) == len(oracle.generate([C] * 2 + [O] * 6, 0))
    lines = smiles("C2O62")
    assert len(lines) == len(set(lines)) == count_c2on(62)
    assert_distinct_isomers(lines[::10], "C2O62")


def test_ring_too_long_for_one_word_of_difference():
    """With valence 2 and no hydrogen there is only the ring: bracelets, by Burnside's lemma."""
    rotations = 635_376 + 496 + 2 * 16
    reflections = 32 * 496 + 32 * (465 + 31)
    assert molgen.count("O60S4", method="walk") == (rotations + reflections) // 128


@pytest.mark.parametrize(
    "formula",
    [
        "C64",
        "C60",
        "C40H82",
        "C27H46O",
        "N64",
        "C30N30",
        "C20F42",
        pytest.param("C64D130", marks=pytest.mark.slow),
        "C20O20",
    ],
)
def test_first_isomers_of_large_formulas(formula):
    lines = smiles(formula, limit=100)
    assert len(lines) == 100
    assert_distinct_isomers(lines, formula)


@pytest.mark.parametrize(
    ("atoms", "ligands", "hydrogens"),
    [([(0, 65)], [], 0), ([(0, 2)], [], 7), ([(0, 2)], [], 8), ([(1, 1)], [], 4), ([], [], 2)],
)
def test_kernel_refuses_what_it_cannot_hold(atoms, ligands, hydrogens):
    carbon = _kernel.Kind(
        4, ["C"] * 5, "", [], _kernel.Traits(6, 0, False, [], [], 0, "", "", 0, 0, 0)
    )
    composition = _kernel.Composition(atoms, ligands, hydrogens, None)
    with pytest.raises(ValueError):
        _kernel.Task([carbon], [composition], _kernel.Format.COUNT, 0, 1, 1, [], False, None)
