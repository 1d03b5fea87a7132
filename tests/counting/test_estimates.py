"""`count --estimate`. benchmarks/estimates.py measures the interval on many more queries."""

import pickle

import pytest
from commands import run

import molgen
from molgen.cli import expecting
from molgen.counting import estimating
from molgen.counting.estimate import interval_of, samples_of
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("formula", "stereo", "constraints"),
    [
        ("C8H10O2", False, {"forbid": "OO"}),
        ("C9H14O", True, {}),
        ("C7-8H8-10N0-1O", False, {"cycles": {3: 0}}),
        ("C8H12O", False, {"predicate": lambda molecule: "#" in molecule.smiles}),
    ],
)
def test_the_interval_mostly_holds_the_count(formula, stereo, constraints):
    true = molgen.count(formula, stereo=stereo, **constraints)
    plan = Plan(checked_request(formula, stereo=stereo, constraints=constraints))
    found = [interval_of(samples_of(plan, 2e5, seed, 1, list)) for seed in range(6)]
    assert sum(own.low <= true <= own.high for own in found) >= 5
    assert all(own.low < own.high for own in found)
    assert sum(own.estimate for own in found) / 6 == pytest.approx(true, rel=0.3)


def test_what_is_quick_to_count_is_exact():
    assert (
        run("count", "C8H10N4O2", "--estimate").stdout
        == "276652424652\t276652424652\t276652424652\n"
    )
    found = molgen.count("C7H8O", estimate=True, require="c1ccccc1")
    assert set(found) == {molgen.count("C7H8O", require="c1ccccc1")}
    assert pickle.loads(pickle.dumps(found)) == found


def test_the_seed_decides_and_the_jobs_do_not(monkeypatch):
    monkeypatch.setattr(estimating, "FULL_WORK", 1e6)
    one, two, other = (
        molgen.estimate_count("C15H24O", planar=True, jobs=j, seed=s)
        for j, s in [(1, 0), (2, 0), (2, 1)]
    )
    assert one == two != other


def test_finding_nothing_is_not_taken_for_zero(monkeypatch):
    monkeypatch.setattr(estimating, "FULL_WORK", 1e5)
    with pytest.warns(UserWarning, match="met no isomer"):
        found = molgen.estimate_count("C12H20O", predicate=lambda _: False)
    assert found == (0, 0, molgen.count("C12H20O"))


def test_a_count_of_hours_names_the_flag(monkeypatch, capsys):
    from molgen.generation.stream import Enough, count_by_walking

    monkeypatch.setattr(expecting, "PATIENCE", 0.2)
    monkeypatch.setattr(estimating, "FULL_WORK", 1e6)
    plan, said = Plan(checked_request("C20H30O2", jobs=1, constraints={"planar": True})), []

    def watch(_):
        said.append(capsys.readouterr().err)
        if "--estimate" in "".join(said):
            raise Enough

    with pytest.raises(Enough), expecting.noticing_hours(plan):
        count_by_walking(plan, watch)
    assert "will take roughly" in "".join(said)


@pytest.mark.parametrize("flags", [["--part", "1/2"], ["--by-formula"], ["--method", "walk"]])
def test_what_it_cannot_honour_is_refused(flags):
    done = run("count", "C6H6", "--estimate", *flags)
    assert done.returncode == 2 and flags[0] in done.stderr
