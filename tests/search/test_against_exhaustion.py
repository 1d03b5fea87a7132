"""The stochastic methods against the exhaustive sets."""

from collections import Counter

import networkx as nx
import oracle
import pytest
from constraint_strategies import mixes
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from strategies import examples, formulas

import molgen
from molgen import Molecule
from molgen.search import sampling

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::UserWarning")]


def visited(formula, steps, **options):
    """With a constant cost, every move is taken."""
    found = molgen.anneal(
        formula, minimize="0*wiener", steps=steps, runs=1, seed=1, top=5000, **options
    )
    return Counter(molecule for molecule, _ in found)


def wiener(molecule):
    return nx.wiener_index(molecule.to_networkx())


def randic(molecule):
    graph = molecule.to_networkx()
    return sum((graph.degree[a] * graph.degree[b]) ** -0.5 for a, b in graph.edges)


@pytest.mark.parametrize(("formula", "total"), [("C4H6", 9), ("C6H6", 217), ("C12H26", 355)])
def test_faulons_walk_reaches_every_isomer(formula, total):
    seen = visited(formula, 100_000)
    assert len(seen) == total
    assert seen == Counter(molgen.isomers(formula))


@pytest.mark.parametrize("formula", ["C10H22", "C5H12O2", "C4H10ClN"])
def test_every_tree_has_a_code(formula):
    assert visited(formula, 30_000, method="kvasnicka") == Counter(molgen.isomers(formula))


@pytest.mark.parametrize("formula", ["C8H18", "C7H14", "C6H10", "C5H4", "C5", "C3H5NO"])
def test_every_graph_has_a_matrix(formula):
    assert visited(formula, 30_000, method="matrix") == Counter(molgen.isomers(formula))


@given(formulas(most_atoms=4), st.sampled_from(["faulon", "kvasnicka"]))
@examples(40)
def test_walks_on_random_formulas(formula, method):
    text = oracle.formula_text(*formula)
    assert visited(text, 4000, method=method) == Counter(molgen.isomers(text))


@pytest.mark.parametrize("method", ["faulon", "kvasnicka", "matrix"])
@pytest.mark.parametrize(
    ("formula", "goal"),
    [
        ("C14H30", {"minimize": "wiener"}),
        ("C9H16", {"maximize": "randic"}),
        ("C8H18O", {"minimize": "faulon_logp", "require": "[OX2H]"}),
        ("C8H16O", {"target": "0.5*wiener+0.5*randic=47", "rings": 1}),
    ],
)
def test_annealers_find_the_proven_optimum(formula, goal, method):
    (found,) = molgen.anneal(formula, method=method, seed=1, steps=5000, **goal)
    assert found.value == pytest.approx(molgen.best(formula, **goal)[0].value)


@pytest.mark.parametrize("formula", ["C10H22", "C7H10", "C4H7ClO"])
@pytest.mark.parametrize(("name", "index"), [("wiener", wiener), ("randic", randic)])
def test_best_against_networkx(formula, name, index):
    values = sorted(map(index, molgen.isomers(formula)))
    lowest, highest = (molgen.best(formula, top=7, **{k: name}) for k in ("minimize", "maximize"))
    assert [value for _, value in lowest] == pytest.approx(values[:7])
    assert [value for _, value in highest] == pytest.approx(values[:-8:-1])
    assert [index(molecule) for molecule, _ in lowest] == pytest.approx(values[:7])
    assert len({molecule for molecule, _ in lowest}) == 7


def test_results_do_not_depend_on_jobs():
    def results(jobs):
        found = molgen.best("C9H16O", minimize="wiener", top=20, jobs=jobs)
        found += molgen.anneal("C12H20O", maximize="randic", top=5, steps=500, seed=3, jobs=jobs)
        return [(molecule.smiles, value) for molecule, value in found]

    assert results(1) == results(3)


@given(st.sampled_from(["C5H6", "C4H4O", "C3H5NO"]), mixes())
@examples(40)
def test_membership_agrees_with_the_listing(formula, options):
    """A walk and `validate` judge whole structures, where the listing prunes partial ones."""
    options.pop("merge_kekule", None)
    everything, wanted = list(molgen.isomers(formula)), set(molgen.isomers(formula, **options))
    report = molgen.validate(everything, formula, **options)
    refused = {n for n, molecule in enumerate(everything, start=1) if molecule not in wanted}
    assert {*report.outside_lines, *report.invalid_lines} == refused
    assert report.unique == report.total == len(wanted)


@pytest.fixture
def without_listing(monkeypatch):
    """Small sets go the way of large ones."""
    monkeypatch.setattr(sampling, "_LISTED", 0)
    monkeypatch.setattr(sampling, "_WALKED", 0)
    monkeypatch.delattr(sampling, "_from_listing")


def assert_uniform(formula, each=25, **options):
    members = list(molgen.isomers(formula, **options))
    lines = Counter(molgen.sample(formula, each * len(members), seed=1, **options).smiles())
    drawn = Counter()
    for line, times in lines.items():
        drawn[Molecule(line)] += times
    assert set(drawn) == set(members)
    assert stats.chisquare(list(drawn.values())).pvalue > 0.001


@pytest.mark.parametrize(
    "formula",
    ["C7", "C6H6", "C4Cl4F2", "C3H2Cl2O", "N6", "C4O4", "C10H22", "C4H6Cl4", "C3-4H4-8O0-1"],
)
@pytest.mark.large
def test_draws_are_uniform_among_symmetric_isomers(formula, without_listing):
    assert_uniform(formula)


def test_rejection_is_uniform(without_listing):
    assert_uniform("C6H8", rings="0-1")


def test_draws_from_a_listing_are_uniform():
    assert_uniform("C6H6")
    assert_uniform("C7H8", forbid="[r3,r4]", rings=1)
