"""Threads, parts and limits cut up one fixed sequence."""

import os
import threading
from itertools import islice

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import formulas

import molgen

pytestmark = pytest.mark.kernel

# Between them, the work lies in every stage.
FORMULAS = ["C18H38", "C10H6", "C8H12Cl4Br2", "C6H9NO2", "CH3BNOPSSiSe", "C1-6H0-14N0-1O0-1"]


def smiles(formula, **options):
    return list(molgen.isomers(formula, **options).smiles())


@pytest.mark.parametrize("formula", FORMULAS)
def test_bytes_do_not_depend_on_jobs(formula, tmp_path):
    expected = "".join(f"{line}\n" for line in smiles(formula, jobs=1))
    assert expected
    for jobs in (1, 2, 7):
        molgen.isomers(formula, jobs=jobs).write(tmp_path / "out.smi")
        assert (tmp_path / "out.smi").read_text() == expected
        assert molgen.count(formula, method="walk", jobs=jobs) == expected.count("\n")
    assert smiles(formula, jobs=3) == expected.split()


@pytest.mark.parametrize("formula", FORMULAS)
def test_parts_are_even_and_do_not_depend_on_jobs(formula):
    whole = smiles(formula)
    parts = [smiles(formula, part=(i, 4), jobs=1) for i in (1, 2, 3, 4)]
    assert sorted(line for part in parts for line in part) == sorted(whole)
    assert min(map(len, parts)) > len(whole) / 6
    assert smiles(formula, part="3/4", jobs=5) == parts[2]
    assert molgen.count(formula, part="3/4", jobs=2) == len(parts[2])


@given(formulas(most_atoms=8), st.integers(1, 9) | st.integers(16, 27), st.integers(1, 4))
def test_parts_are_disjoint_subsequences(formula, parts, jobs):
    text = oracle.formula_text(*formula)
    place = {line: i for i, line in enumerate(smiles(text, jobs=1))}
    shares = [
        [place[line] for line in smiles(text, part=(i + 1, parts), jobs=jobs)] for i in range(parts)
    ]
    assert all(share == sorted(share) for share in shares)
    assert sorted(i for share in shares for i in share) == list(range(len(place)))


@pytest.mark.parametrize("formula", ["C7H8", "Si7H8", "C6H9Cl3", "Si5H9Cl3", "C5H9NO", "C5H12Si"])
def test_parts_do_not_depend_on_the_format(formula, tmp_path):
    found = molgen.isomers(formula, part="2/3")
    total = molgen.count(formula, part="2/3")
    assert found.write(tmp_path / "out.sdf") == found.write(tmp_path / "out.smi") == total > 0


@pytest.mark.parametrize("limit", [0, 1, 216, 20_000, 369_067, 10**30])
def test_limit_gives_a_prefix(limit, tmp_path):
    expected = smiles("C10H10")[:limit]
    assert smiles("C10H10", limit=limit) == expected
    assert molgen.isomers("C10H10", limit=limit).write(tmp_path / "out.smi") == len(expected)
    assert (tmp_path / "out.smi").read_text() == "".join(f"{line}\n" for line in expected)


def test_iterator_is_lazy_and_its_methods_start_afresh():
    found = molgen.isomers("C27H46O")
    assert iter(found) is found
    first = [molecule.smiles for molecule in islice(found, 5)]
    assert list(islice(found.smiles(), 6)) == [*first, next(found).smiles]


@pytest.mark.skipif(not os.access("/proc/self/task", os.R_OK), reason="needs Linux")
def test_dropped_iterator_ends_its_threads():
    def threads():
        return set(os.listdir("/proc/self/task"))

    before = threads()
    found = molgen.isomers("C27H46O", jobs=3)
    assert threads() <= before
    next(found)
    started = threads() - before
    assert len(started) == 3
    del found
    for _ in range(500):  # a joined thread may stay listed for a moment
        if not started & threads():
            break
        threading.Event().wait(0.01)
    assert not started & threads()


@pytest.mark.parametrize(
    ("formula", "options", "cause"),
    [
        ("C65H132", {}, "65 heavy atoms, and the limit is 64"),
        ("C30F35", {}, "65 heavy atoms"),
        ("C1-65H4", {}, "65 heavy atoms"),
        ("B0-9C0-9N0-9O0-9P0-9S0-9", {}, "narrow them"),
        ("C6H6", {"jobs": 0}, "jobs must be from 1"),
        ("C6H6", {"limit": -1}, "limit must be 0 or more"),
        ("C6H6", {"part": "0/4"}, "from 1 to 4"),
        ("C6H6", {"part": (5, 4)}, "from 1 to 4"),
        ("C6H6", {"part": "half"}, "written I/N"),
    ],
)
def test_bad_arguments_raise_before_iteration(formula, options, cause):
    with pytest.raises(molgen.InputError, match=cause):
        molgen.isomers(formula, **options)
