"""Measure what needs no rival: two cores against one, memory, start-up and Python iteration."""

import subprocess
import time
from collections.abc import Callable, Iterable
from statistics import median

from measure import MOLGEN, machine, run, wait_for

import molgen

SCALING = ["C12H10", "C12", "C24H50", "C8H6O4", "C10H16O5"]
QUICK = [["C6H6"], ["C27H46O", "--limit", "10"], ["C40H82", "--limit", "10"]]
LARGE = "C10H16O5"
ITERATED = "C6H8ClNO2S"


def scaling(formula: str, repeats: int = 5) -> str:
    """Best against best, since a busy machine only ever adds time."""
    pairs = [
        [run([MOLGEN, "enumerate", formula, "--jobs", jobs]).seconds for jobs in "12"]
        for _ in range(repeats)
    ]
    one, two = map(min, zip(*pairs, strict=True))
    return f"{one / two:.2f} ({one:.2f} s, {two:.2f} s)"


def peak_memory(*, slow_reader: bool) -> str:
    """A slow reader takes a megabyte every 10 ms, and hangs up after five seconds."""
    output = subprocess.PIPE if slow_reader else subprocess.DEVNULL
    with subprocess.Popen([MOLGEN, "enumerate", LARGE], stdout=output) as process:
        if process.stdout:
            for _ in range(500):
                process.stdout.read(1 << 20)
                time.sleep(0.01)
            process.stdout.close()
        return f"{wait_for(process)[1]:.0f} MB"


def rate(consume: Callable[[molgen.Isomers], None]) -> str:
    started = time.perf_counter()
    consume(molgen.isomers(ITERATED, jobs=1))
    seconds = time.perf_counter() - started
    return f"{molgen.count(ITERATED) / seconds / 1e6:.1f} million a second"


def each_string(found: molgen.Isomers) -> None:
    for _ in found.smiles():
        pass


def each_molecule(found: Iterable[molgen.Molecule]) -> None:
    for molecule in found:
        _ = molecule.smiles


def main() -> None:
    def row(name: str, result: str) -> None:
        print(f"| {name} | {result} |", flush=True)

    print(f"{machine()}\n\n| Measure | Result |\n|---|---|")
    for arguments in QUICK:
        seconds = median(run([MOLGEN, "enumerate", *arguments]).seconds for _ in range(11))
        row(f"`molgen enumerate {' '.join(arguments)}`", f"{seconds:.3f} s")
    row(f"Peak memory for {LARGE}", peak_memory(slow_reader=False))
    row("The same behind a slow reader", peak_memory(slow_reader=True))
    row(f"Loop over `.smiles()` of {ITERATED}", rate(each_string))
    row("Loop over its molecules, reading `.smiles`", rate(each_molecule))
    for formula in SCALING:
        row(f"Two jobs against one, {formula}", scaling(formula))


if __name__ == "__main__":
    main()
