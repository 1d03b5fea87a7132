"""The ladder, the cycle index and brute force agree."""

from collections import Counter
from itertools import product
from math import comb

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.combinatorics import (
    AlternatingGroup,
    DihedralGroup,
    Permutation,
    PermutationGroup,
    SymmetricGroup,
)

from molgen import groups


@st.composite
def permutation_groups(draw, most=6, degree=None):
    """Generators that move few points give twins and small groups as often as large ones."""
    degree = degree or draw(st.sampled_from(range(most, 0, -1)))
    generators = []
    for _ in range(draw(st.integers(1, 3))):
        moved = draw(st.lists(st.integers(0, degree - 1), unique=True))
        images = dict(zip(moved, draw(st.permutations(moved)), strict=True))
        generators.append(Permutation([images.get(point, point) for point in range(degree)]))
    return PermutationGroup(generators)


def elements(group):
    return [tuple(g.array_form) for g in group.generate()]


def least(listed, labelling):
    return min(tuple(labelling[point] for point in g) for g in listed)


@given(permutation_groups(), st.integers(1, 3))
def test_ladder_cycle_index_and_brute_force_agree(group, labels):
    listed = elements(group)
    orbits, seen = [], set()
    for labelling in product(range(labels), repeat=group.degree):
        if labelling not in seen:
            orbits.append(labelling)
            seen |= {tuple(labelling[point] for point in g) for g in listed}
    assert sorted(least(listed, f) for f in groups.transversal(group, labels)) == orbits

    by_content = Counter(tuple(map(f.count, range(labels))) for f in orbits)
    assert groups.count_by_content(group, labels) == by_content
    assert groups.count_orbits(group, labels) == len(orbits)
    index = groups.cycle_index(group)
    assert index.as_expr().subs(dict.fromkeys(index.gens, labels)) == len(orbits)


@given(permutation_groups(7))
def test_cycle_index_term_by_term(group):
    types = Counter(frozenset(g.cycle_structure.items()) for g in group.generate())
    expected = sum(
        times * sympy.prod(sympy.Symbol(f"x{k}") ** n for k, n in cycles)
        for cycles, times in types.items()
    )
    assert sympy.expand(groups.cycle_index(group).as_expr() * group.order()) == expected


def young_subgroup(factors):
    degree, swaps, start = sum(factors), [], 0
    for size in factors:
        swaps += [Permutation(i, i + 1, size=degree) for i in range(start, start + size - 1)]
        start += size
    return PermutationGroup([Permutation(degree - 1), *swaps])


@given(permutation_groups(), st.data())
@settings(max_examples=40)
def test_rungs_are_double_cosets(group, data):
    labels = data.draw(st.lists(st.integers(0, 2), min_size=group.degree, max_size=group.degree))
    content = [labels.count(label) for label in range(3)]
    rungs = groups.ladder(group, content)
    assert rungs[0] == ((group.degree,), 1)
    assert sorted(rungs[-1].factors) == sorted(filter(None, content))
    assert rungs[-1].double_cosets == groups.count_content(group, content)
    for factors, count in rungs:
        cosets = groups.double_cosets(group, SymmetricGroup(group.degree), young_subgroup(factors))
        assert len(cosets) == len(list(groups.transversal(group, factors))) == count


@given(permutation_groups(degree=4), permutation_groups(degree=4))
@settings(max_examples=60)
def test_double_cosets_partition_the_group(left, right):
    whole = SymmetricGroup(4)
    cosets = [
        {u * g * v for u in left.generate() for v in right.generate()}
        for g in groups.double_cosets(left, whole, right)
    ]
    assert sum(map(len, cosets)) == len(set().union(*cosets)) == 24


@given(permutation_groups(4), permutation_groups(3))
@settings(max_examples=60)
def test_the_four_actions(g, h):
    on_points, on_labels = elements(g), elements(h)
    mappings = list(product(range(h.degree), repeat=g.degree))

    def orbits(movers, relabellings):
        left, count = set(mappings), 0
        while left:
            f = left.pop()
            for m, r in product(movers, relabellings):
                left.discard(tuple(r[x][f[m[x]]] for x in range(g.degree)))
            count += 1
        return count

    still, unchanged = [range(g.degree)], [[range(h.degree)] * g.degree]
    alike = [[element] * g.degree for element in on_labels]
    assert groups.count_orbits(g, h.degree) == orbits(on_points, unchanged)
    assert groups.count_orbits(g.degree, h) == orbits(still, alike)
    assert groups.count_orbits(g, h) == orbits(on_points, alike)
    independent = list(product(on_labels, repeat=g.degree))
    assert groups.count_orbits(g, h, wreath=True) == orbits(on_points, independent)


def test_twins_are_never_listed():
    group = SymmetricGroup(20)
    assert groups.count_orbits(group, 3) == comb(22, 2) == len(list(groups.transversal(group, 3)))


def test_transversal_is_lazy():
    first = next(groups.transversal(DihedralGroup(100), [50, 50]))
    assert sorted(first) == [0] * 50 + [1] * 50


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: groups.transversal(DihedralGroup(6), [4, 3]), "6 points"),
        (lambda: groups.count_content(DihedralGroup(6), [7, -1]), "6 points"),
        (lambda: groups.cycle_index(AlternatingGroup(30)), "the limit for 30 points"),
        (lambda: groups.cycle_index(SymmetricGroup(60)), "the limit is 36"),
        (lambda: groups.cycle_index(DihedralGroup(300)), "the limit is 256"),
        (lambda: groups.count_by_content(DihedralGroup(60), 9), "100,000 contents"),
        (lambda: groups.double_cosets(*map(DihedralGroup, (4, 5, 4))), "subgroups"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
