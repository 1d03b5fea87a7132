"""What each flag and format costs beside the plain listing, and what a second core gains.

    python benchmarks/modes.py PATH_OF_SURGE [--parts files stereo processes arrays]

Whole processes are timed on one core, in turns, and the medians are compared.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from measure import MOLGEN, machine, run

import molgen

FORMULA, STEREO_FORMULAS = "C9H12O3", ("C9H12O2", "C8H11NO")


def compare(commands: dict[str, Sequence[str]], repeats: int) -> None:
    """Each with the first."""
    times = [
        [run(command, one_core=True).seconds for command in commands.values()]
        for _ in range(repeats)
    ]
    medians = list(map(median, zip(*times, strict=True)))
    for name, seconds in zip(commands, medians, strict=True):
        print(f"| {name} | {seconds:.2f} s | {seconds / medians[0]:.1f} |", flush=True)


def files_and_filters(folder: str, repeats: int) -> None:
    plain = [MOLGEN, "enumerate", FORMULA, "-j1"]
    flags = "", "--forbid OO", "--hydrogens CH3=2"
    compare({own or "plain": [*plain, *own.split()] for own in flags}, repeats)
    extensions = "smi", "csv", "smi.gz", "smi.zst", "parquet"
    compare({f"-o a.{own}": [*plain, "-o", f"{folder}/a.{own}"] for own in extensions}, repeats)


def stereo(surge: str, repeats: int) -> None:
    for formula in STEREO_FORMULAS:
        ours = {
            f"{own} {formula} --stereo": [MOLGEN, own, formula, "--stereo", "-j1"]
            for own in ("count", "enumerate")
        }
        compare({f"Surge on {formula}": [surge, "-S", formula], **ours}, repeats)


def processes(folder: str) -> None:
    for name, size in ("many", 60_000), ("some", 2500), ("few", 500):
        molgen.isomers("C10H20O2", limit=size).write(f"{folder}/{name}.smi")
    for words in (
        "enumerate C10H20O2 --limit 15000 --columns inchikey",
        "best C8H16O2 --maximize MolLogP",
        f"canon {folder}/many.smi",
        f"describe {folder}/some.smi",
        f"embed {folder}/few.smi",
    ):
        command = [MOLGEN, *words.split()]
        one, two = (run([*command, f"-j{jobs}"]).seconds for jobs in (1, 2))
        # Two separate runs at once show what the machine can give.
        with ThreadPoolExecutor(2) as pool:
            both = max(done.seconds for done in pool.map(run, [[*command, "-j1"]] * 2))
        name = words.replace(f"{folder}/", "")
        print(f"| {name} | {one:.1f} s | {one / two:.2f} | {2 * one / both:.2f} |", flush=True)


def arrays() -> None:
    started = time.process_time()
    count = sum(map(len, molgen.isomers(FORMULA, jobs=1).arrays()))
    print(
        f"arrays of {FORMULA}: {count / (time.process_time() - started):,.0f} molecules a second "
        "of one core"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    parser.add_argument("--parts", nargs="*")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "files": lambda: files_and_filters(folder, arguments.repeats),
            "stereo": lambda: stereo(arguments.surge, arguments.repeats),
            "processes": lambda: processes(folder),
            "arrays": arrays,
        }
        for name in arguments.parts or parts:
            parts[name]() if name in parts else sys.exit(f"there is no part {name}")


if __name__ == "__main__":
    main()
