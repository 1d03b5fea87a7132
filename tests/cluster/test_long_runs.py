"""Shards, resuming, and Dask."""

import gzip
import hashlib
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from commands import COMMAND, run
from distributed import Client
from paths import TESTS

import molgen
from molgen import InputError
from molgen.cluster.manifest import SPLIT

pytestmark = pytest.mark.usefixtures("in_empty_folder")

LONG = ["C9H12O2", "--format", "smi.gz", "--jobs", "1"]


def manifest(folder="run"):
    return json.loads(Path(folder, "manifest.json").read_text())


def edit_manifest(**changes):
    Path("run/manifest.json").write_text(json.dumps(manifest() | changes))


def files(folder="run"):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def stamps():
    return {name: os.stat(f"run/{name}").st_ino for name in manifest()["shards"]}


def wait_for_shards(count, process):
    while not (os.path.exists("run/manifest.json") and len(manifest()["shards"]) >= count):
        assert process.poll() is None
        time.sleep(0.005)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    assert run("enumerate", *LONG, "-o", f"{folder}/").returncode == 0
    return files(folder)


@pytest.mark.parametrize("shards", [1, 7, 23, 64])
def test_shards_hold_every_isomer_once(shards):
    found = molgen.isomers("C9H12O")
    assert found.write("run/", shards=shards, format="smi.gz") == 338_761
    record, lines = manifest(), []
    assert (record["complete"], record["total"], record["exact_count"]) == (True, 338_761, 338_761)
    assert {*record["shards"], "manifest.json"} == files().keys()
    for name, shard in record["shards"].items():
        data = Path("run", name).read_bytes()
        lines += (own := gzip.decompress(data).decode().split())
        digest = hashlib.sha256(data).hexdigest()
        assert shard == {"count": len(own), "bytes": len(data), "sha256": digest}
    assert sorted(lines) == sorted(found.smiles())


def test_a_killed_run_is_completed(undisturbed):
    with subprocess.Popen([*COMMAND, "enumerate", *LONG, "-o", "run/"]) as process:
        wait_for_shards(5, process)
        process.kill()
    before = stamps()
    assert len(before) < 64 and not manifest()["complete"]
    assert run("enumerate", *LONG, "-o", "run/").returncode == 0
    assert files() == undisturbed
    assert before.items() <= stamps().items()


def test_damaged_shards_are_written_again():
    found = molgen.isomers("C8H10O")
    found.write("run/", shards=3)
    whole, (first, second, _) = files(), sorted(Path("run").glob("part*"))
    first.unlink()
    second.write_bytes(second.read_bytes().replace(b"O", b"S", 1))
    with pytest.warns(UserWarning, match="missing or changed"):
        found.write("run/")
    assert files() == whole


def test_nothing_is_mixed():
    Path("bad.txt").write_text("OO\n")
    molgen.isomers("C4H8O2", badlist="bad.txt", rings=0).write("run/", shards=2)
    same = ["C4H8O2", "--badlist", "bad.txt", "--rings", "0"]
    assert run("enumerate", *same, "-o", "run/").returncode == 0

    def assert_refused(arguments, cause):
        before = files()
        done = run("enumerate", *arguments, "-o", "run/")
        assert done.returncode == 2 and cause in done.stderr
        assert files() == before

    assert_refused(["C4H8O3", *same[1:]], "formula was 'C4H8O2'")
    assert_refused(same[:-2], "rings was '0'")
    assert_refused([*same, "--shards", "3"], "shards was 2")
    assert_refused([*same, "--stereo"], "stereo was")
    Path("bad.txt").write_text("C=O\n")
    assert_refused(same, "forbid was ['OO']")
    edit_manifest(split=SPLIT + 1)
    assert molgen.isomers("C4H8O2", forbid="OO", rings=0).write("run/") == manifest()["total"]
    assert manifest()["split"] == SPLIT + 1
    os.unlink("run/part-0002-of-0002.smi")
    Path("bad.txt").write_text("OO\n")
    assert_refused(same, "splits the work differently")
    edit_manifest(version=2)
    assert_refused(same, "needs a later molgen")
    Path("run/manifest.json").write_text("{")
    assert_refused(same, "damaged")
    os.unlink("run/manifest.json")
    assert_refused(same, "no manifest.json")


def test_a_wrong_total_is_an_error():
    molgen.isomers("C6H6").write("run/", shards=1)
    ((name, shard),) = manifest()["shards"].items()
    edit_manifest(shards={name: shard | {"count": 216}})
    done = run("enumerate", "C6H6", "-o", "run/")
    assert done.returncode == 1 and "216 isomers, but the exact count is 217" in done.stderr
    assert not manifest()["complete"]


def test_a_stored_manifest_of_version_1_opens():
    shutil.copytree(TESTS / "stored/run-1", "run")
    before = stamps()
    assert molgen.isomers("C4H10O", forbid="COC").write("run/") == 4
    assert stamps() == before


def test_an_unfinished_run_of_split_1_is_done_again():
    shutil.copytree(TESTS / "stored/run-1", "run")
    first, *_ = sorted(Path("run").glob("part-*"))
    first.unlink()
    with pytest.warns(UserWarning) as warned:
        assert molgen.isomers("C4H10O", forbid="COC").write("run/") == 4
    assert "all its shards are written again" in str(warned[-1].message)
    assert (manifest()["split"], manifest()["complete"]) == (SPLIT, True)


def test_shards_of_split_1_without_constraints_are_kept():
    molgen.isomers("C6H6").write("run/", shards=2)
    edit_manifest(split=1)
    kept = Path("run/part-0001-of-0002.smi").stat().st_mtime_ns
    os.unlink("run/part-0002-of-0002.smi")
    with pytest.warns(UserWarning, match="missing or changed"):
        assert molgen.isomers("C6H6").write("run/") == 217
    assert Path("run/part-0001-of-0002.smi").stat().st_mtime_ns == kept


def test_the_split_has_not_changed():
    """If it has, raise SPLIT, so that old shards are not completed with new ones."""
    cases = [
        ("C16H34", {}),
        ("C10H8", {}),
        ("C7H11ClN2O", {}),
        ("C11H14O", {"require": "c1ccccc1"}),
        ("C12H20O4", {"require": "C(=O)[OH]"}),
    ]
    counts = [molgen.count(f, part=(2, n), **options) for f, options in cases for n in (3, 20)]
    assert (SPLIT, counts) == (
        2,
        [3457, 527, 161310, 25459, 5559336, 825106, 4521, 602, 10659618, 1552780],
    )
    # This one goes atoms first.
    spectrum = {
        "c13_signals": 8,
        "matches": (8, "[cH]"),
        "hydrogens": "CH2=2,CH3=0",
        "hybridization": "Csp2=13",
    }
    assert [molgen.count("C15H13NO", part=(2, n), **spectrum) for n in (3, 20)] == [126, 19]


@pytest.mark.parametrize("output", ["a.smi", "a.sdf.gz", "run/"])
def test_what_cannot_fit_is_refused(output):
    done = run("enumerate", "C27H46O", "-o", output)
    assert (done.returncode, os.listdir()) == (2, [])
    assert f"{molgen.count('C27H46O'):,} isomers" in done.stderr and "would take" in done.stderr
    assert run("enumerate", "C27H46O", "-o", "a.smi", "--limit", "20000").returncode == 0


@pytest.mark.parametrize("output", ["a.parquet", "a.csv", "run/"])
def test_running_out_of_room(output):
    def restrict():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    done = run("enumerate", "C9H12O", "-o", output, preexec_fn=restrict)
    assert done.returncode == 1 and "cannot write to" in done.stderr
    assert "Traceback" not in done.stderr
    assert [path.name for path in Path().rglob("*") if path.is_file()] in ([], ["manifest.json"])


@pytest.mark.parametrize(
    ("options", "output", "cause"),
    [
        ({"limit": 5}, {}, "whole run"),
        ({"predicate": bool}, {}, "predicate"),
        ({}, {"format": "png"}, "one file"),
        ({}, {"shards": 0}, "from 1 to"),
    ],
)
def test_bad_arguments(options, output, cause):
    with pytest.raises(InputError, match=cause):
        molgen.isomers("C6H6", **options).write("run/", **output)
    assert not os.listdir()


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers on loopback, each a process of its own."""
    place = ["--scheduler-file", str(tmp_path / "scheduler.json"), "--host", "127.0.0.1"]
    scheduler = ["scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0"]
    worker = ["worker", "--no-nanny", "--nthreads", "1", "--dashboard-address", "127.0.0.1:0"]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *role, *place, "--no-dashboard"])
        for role in (scheduler, worker, worker)
    ]
    try:
        with Client(scheduler_file=place[1], set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            yield client, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker(cluster, undisturbed):
    client, (scheduler, worker, _) = cluster
    remote = ["--scheduler", client.scheduler.address]
    with subprocess.Popen([*COMMAND, "enumerate", *LONG, "-o", "run/", *remote]) as process:
        wait_for_shards(5, process)
        worker.kill()
        assert len(manifest()["shards"]) < 60
    assert process.returncode == 0
    assert files() == undisturbed

    options = {"forbid": "[r3]", "by_formula": True}
    on_cluster = molgen.count("C8H8-10O", scheduler=client, **options)
    assert list(on_cluster.items()) == list(molgen.count("C8H8-10O", **options).items())
    goal = {"minimize": "wiener", "top": 5}
    found, true = (molgen.best("C16H34", scheduler=s, **goal) for s in (client, None))
    assert [value for _, value in found] == [value for _, value in true]
    assert len(set(found)) == 5

    walk = [*COMMAND, "count", "C11H16O5", "--method", "walk", *remote]
    with subprocess.Popen(walk, stderr=subprocess.PIPE, text=True) as process:
        while not any(client.processing().values()):
            time.sleep(0.01)
        scheduler.kill()
        assert "the scheduler was lost" in process.stderr.read()
    assert process.returncode == 1


def test_a_model_is_sent_and_the_loss_of_all_workers_is_told(cluster):
    client, (_, *workers) = cluster
    remote = ["--scheduler", client.scheduler.address]
    # The workers were started in this folder, and find another model under the same name.
    Path("mine").mkdir()
    for path, sign in (("model.json", -1), ("mine/model.json", 1)):
        molgen.qspr.fit({"C" * n: sign * n**3 for n in range(2, 8)}, descriptors="W").save(path)
    done = run("best", "C7H16", "--maximize", "model.json", *remote, cwd="mine")
    assert done.stdout.startswith("CCCCCCC\t")

    walk = [*COMMAND, "count", "C11H16O5", "--method", "walk", *remote]
    with subprocess.Popen(walk, stderr=subprocess.PIPE, text=True) as process:
        while not any(client.processing().values()):
            time.sleep(0.01)
        for worker in workers:
            worker.kill()
        message = process.stderr.readline()
        process.kill()
    assert "all workers were lost" in message
