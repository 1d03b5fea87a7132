"""Chirotopes against the definition, the force field against its own energy, and conformers."""

from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from rdkit import Chem
from rdkit.Chem import rdMolAlign, rdMolTransforms

import molgen
from molgen import InputError, Molecule, chirotopes
from molgen.chirotopes import Chirotope, orientation
from molgen.geometry.building import ModelBuilder

pytestmark = pytest.mark.kernel


def meets_the_axiom(chi, points):
    """The exchange axiom of Björner et al., Oriented Matroids, 3.5.3."""
    bases = [four for four in combinations(range(points), 4) if chi(*four)]
    return bool(bases) and all(
        any(
            chi(b, *rest) * chi(*y[:i], a, *y[i + 1 :]) == chi(a, *rest) * chi(*y)
            for i, b in enumerate(y)
        )
        for x, y in product(bases, bases)
        for a in x
        for rest in [[p for p in x if p != a]]
    )


def test_the_test_is_the_axiom():
    random, verdicts = np.random.default_rng(0), []
    for _ in range(60):
        signs = list(orientation(random.integers(-1, 2, (6, 3))).signs)
        signs[random.integers(15)] = random.choice(list("+-0"))
        chi = Chirotope("".join(signs))
        verdicts.append(chi.is_valid())
        assert verdicts[-1] == meets_the_axiom(chi, 6)
    assert 10 < sum(verdicts) < 50


def test_real_points_give_acyclic_chirotopes():
    acyclic, random = set(chirotopes.generate(6, acyclic=True)), np.random.default_rng(1)
    for points in random.normal(size=(100, 6, 3)):
        assert orientation(points) in acyclic
        assert orientation(-points) == -orientation(points)


def test_the_figures_of_the_paper():
    """Gugisch et al. (2007), section 5."""
    every = list(chirotopes.generate(6))
    assert len(set(every)) == len(every) == 3840
    assert all(chi.is_valid() for chi in every[::37])
    assert chirotopes.count("C1CCCCC1") == 386
    assert chirotopes.count("C1CCCCC1", quadruples="chains") == 13


@pytest.mark.parametrize("negation", [False, True])
@pytest.mark.parametrize(
    ("smiles", "quadruples"),
    [
        ("CC(C)(C)C", None),
        ("CC(C)C(C)C", None),
        ("C1CCCCC1", "chains"),
        ("C1CC2CCC12", "chains"),
        ("CCCCCC", "chains"),
        ("C1CCCCC1", [(0, 1, 2, 3), (3, 4, 5, 0), (1, 0, 2, 4)]),
        ("C1CCCCC1", [(0, 1, a, b) for a, b in combinations(range(2, 6), 2)]),
    ],
)
def test_one_from_each_orbit(smiles, quadruples, negation):
    found = list(chirotopes.generate(smiles, quadruples=quadruples, merge_enantiomers=negation))
    graph, chosen = Molecule(smiles).to_networkx(), found[0].quadruples
    images = [
        [[image[p] for p in four] for four in chosen]
        for image in nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter()
    ]
    images = [
        fours for fours in images if set(map(frozenset, fours)) == set(map(frozenset, chosen))
    ]
    orbits = [
        {
            tuple(sign * chi(*four) for four in fours)
            for fours in images
            for sign in (1, -1)[: 1 + negation]
        }
        for chi in found
    ]
    whole = {tuple(chi(*four) for four in chosen) for chi in chirotopes.generate(len(graph))}
    assert set().union(*orbits) == whole and sum(map(len, orbits)) == len(whole)


def test_a_chirotope_alternates():
    chi = Chirotope("-", ((3, 1, 2, 0),))
    corners = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
    for four in permutations(range(4)):
        assert chi(*four) == round(np.linalg.det(corners[list(four[1:])] - corners[four[0]]))
    assert chi(0, 1, 2, 4) is None


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: chirotopes.count("CCCCCCCC"), "7 atoms at most"),
        (lambda: chirotopes.count("CCC"), "no such quadruple"),
        (lambda: chirotopes.count("C" * 30, quadruples="chains"), "20 quadruples at most"),
        (lambda: chirotopes.count("CCCC", quadruples="0-1-2-4"), "only 4 atoms"),
        (lambda: chirotopes.count("CCCC", quadruples="0-1-2-2"), "four different"),
        (lambda: chirotopes.count("CCCC", quadruples="all"), "give the quadruples"),
        (lambda: Chirotope("++"), "for each quadruple"),
        (lambda: orientation([(0, 0)] * 4), "rows of three"),
        (lambda: molgen.conformers("C" * 20), "limit of 8,192"),
        (lambda: molgen.conformers("CCCC", window=-1), "0 or more"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_the_gradient_is_that_of_the_energy():
    builder = ModelBuilder(Molecule("C/C=C/[C@H](C#N)C(=O)NC1CC1C=[C@]=CF"), None, 30).builder
    points = np.array(builder.search(0, 0))
    points += np.random.default_rng(0).normal(scale=0.5, size=points.shape)
    steps = 1e-6 * np.eye(points.size).reshape(-1, *points.shape)
    ahead, behind = (
        np.array([builder.refine((points + sign * step).tolist(), np.inf)[1] for step in steps])
        for sign in (1, -1)
    )
    gradient = np.ravel(builder.gradient(points.tolist()))
    assert gradient == pytest.approx((ahead - behind) / 2e-6, abs=1e-3, rel=1e-5)


def test_cyclohexane_has_a_chair_and_two_twists():
    chair, one, other = (Chem.RemoveHs(model.to_rdkit()) for model in molgen.conformers("C1CCCCC1"))

    def torsions(mol):
        chains = ([(i + k) % 6 for k in range(4)] for i in range(6))
        return sorted(rdMolTransforms.GetDihedralDeg(mol.GetConformer(), *four) for four in chains)

    assert torsions(chair) == pytest.approx([-55] * 3 + [55] * 3, abs=2)
    assert sorted(map(abs, torsions(one))) == pytest.approx([30] * 4 + [62] * 2, abs=3)
    assert torsions(other) == pytest.approx([-angle for angle in torsions(one)[::-1]], abs=0.5)
    assert rdMolAlign.GetBestRMS(one, other) > 0.2


@pytest.mark.parametrize(
    ("smiles", "options", "total"),
    [
        ("c1ccccc1", {}, 1),
        ("CCCC", {}, 3),
        ("CCCC", {"merge_enantiomers": True}, 2),
        ("CCCC", {"window": 0.5}, 1),
        ("CCCCC", {}, 7),
        ("CC=CC", {}, 2),
        ("C[C@H](F)CC", {}, 3),
        ("CC(F)CC", {}, 6),
        ("CC1CCCCC1", {"window": 3}, 2),
    ],
)
def test_textbook_conformers(smiles, options, total):
    assert len(molgen.conformers(smiles, **options)) == total
