"""Work in several processes gives what one gives."""

import os
import signal
import warnings

import pytest

import molgen
from molgen.utilities import processes
from molgen.utilities.errors import RunError
from molgen.utilities.processes import in_processes


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(processes, "PATIENCE", 0)
    monkeypatch.setattr(processes, "_LARGEST_CHUNK", 3)


def test_results_and_warnings_come_in_order():
    def square(number):
        if number % 10 == 0:
            warnings.warn(f"at {number}", stacklevel=1)
        return number**2, os.getpid()

    with pytest.warns(UserWarning) as caught:
        squares, workers = zip(*in_processes(square, range(50), 2), strict=True)
    assert squares == tuple(n**2 for n in range(50)) and len(set(workers)) == 3
    assert [str(own.message) for own in caught] == [f"at {n}" for n in range(0, 50, 10)]
    for worker in set(workers) - {os.getpid()}:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


def test_an_error_comes_in_its_place():
    found = []
    with pytest.raises(ZeroDivisionError):
        for value in in_processes(lambda n: 1 / (n - 20), range(50), 2):
            found.append(value)
    assert len(found) == 20


def test_a_dead_worker_is_an_error():
    parent = os.getpid()
    with pytest.raises(RunError, match="has died"):
        list(
            in_processes(
                lambda _: os.getpid() == parent or os.kill(os.getpid(), signal.SIGKILL), range(9), 2
            )
        )


def test_commands_give_the_same(tmp_path):
    smiles = list(molgen.isomers("C5H10O").smiles())

    def results(jobs):
        molgen.isomers("C5H10O", jobs=jobs).write(path := tmp_path / "a.sdf", columns="inchikey")
        with warnings.catch_warnings(record=True, action="always") as caught:
            models = molgen.embed([*smiles[:6], "C(C", *smiles[6:9]], jobs=jobs)
        return (
            path.read_bytes(),
            list(molgen.canon(smiles * 2, jobs=jobs).smiles()),
            list(molgen.describe(smiles, descriptors="TPSA,W", jobs=jobs)),
            list(molgen.best("C8H14O", maximize="TPSA", top=5, jobs=jobs)),
            [model.coordinates.tolist() for model in models],
            [str(own.message) for own in caught],
        )

    assert results(1) == results(2)
