"""Time constrained searches beside Surge's equivalents, and check that the counts agree.

Each program writes SMILES to /dev/null on one core, and is timed as a whole process.
"""

import argparse
import shlex
import sys
from pathlib import Path

from measure import MOLGEN, count_lines, machine, median_seconds, piped, run, surge_count

PLAUSIBLE = "-P -B1,2,3,4,5,6,7,8,9"
# Surge's -R swaps only round carbon cycles, so it agrees if only carbon has a valence above 2.
BESIDE_SURGE = [
    ("C11H16O3", "--rings 1", "-e14"),
    ("C13H16O", "--cycles 3=0 --cycles 4=0", "-t0 -f0"),
    ("C14H12", "--cycles 3=0 --cycles 4=0", "-t0 -f0"),
    ("C10H13NO", "--cycles 5=1-2 --cycles 6=0", "-p1:2 -h0"),
    ("C12H10", "--planar", "-P"),
    ("C13H12", "--plausible", PLAUSIBLE),
    ("C12H16O2", "--plausible", PLAUSIBLE),
    ("C9H10N2O", "--plausible", PLAUSIBLE),
    ("C12H10", "--merge-kekule", "-R"),
    ("C10H12O2", "--merge-kekule", "-R"),
    ("C9H7ClO2", "--merge-kekule", "-R"),
]
ALONE = [
    "C13H18O2 --require c1ccccc1 --require 'C(=O)[OX2H]'",
    "C12H4Cl4O2 --fragment c1ccc2Oc3ccccc3Oc2c1 --merge-kekule",
    "C27H46O --require CC(C)CCCC(C)C1CCC2C1(C)CCC1C2CCC2CCCCC12C",
    "C18H34O2 --require C(=O)[OH] --rings 0 --hydrogens CH3=1",
    "C20H30O2 --fragment '[cH]1[cH][cH][cH][cH]c1' --fragment 'C(=O)[OH]'",
    "C16H26O4 --fragment 'C(=O)[OH]' --fragment 'C(=O)[OH]'",
]
BADLIST = Path(__file__).parent.parent / "examples/badlist.smarts"
FILTERED, CHECKED, SAMPLE = "C9H12O3", "C6H8O3", 50


def listing(*arguments: str) -> list[str]:
    return [MOLGEN, "enumerate", *arguments, "--jobs", "1"]


def compare(surge: str, formula: str, ours: str, theirs: str) -> None:
    command = listing(formula, *ours.split())
    outcome = run([surge, "-S", *theirs.split(), formula], one_core=True)
    if (lines := count_lines(command)) != surge_count(outcome):
        sys.exit(f"{formula} {ours}: molgen lists {lines}, but Surge says\n{outcome.stderr}")
    seconds = median_seconds(command)
    times = f"{outcome.seconds:.2f} s | {seconds:.2f} s | {outcome.seconds / seconds:.1f}"
    print(f"| `{formula} {ours}` | {lines:,} | {times} |", flush=True)


def compare_badlist(surge: str) -> None:
    """RDKit would take hours, so it gets one of Surge's parts, and is timed by the structure."""

    def rival(*arguments: str) -> list[str]:
        return piped([surge, "-S", *arguments], "rdkit_filter.py", str(BADLIST))

    if count_lines(rival(CHECKED)) != count_lines(listing(CHECKED, "--badlist", str(BADLIST))):
        sys.exit(f"molgen and RDKit disagree on {CHECKED}")
    sample = run(rival(f"-m1/{SAMPLE}", FILTERED), one_core=True)
    total = int(run([MOLGEN, "count", FILTERED], keep=True).stdout)
    theirs = sample.seconds * total / surge_count(sample)
    command = listing(FILTERED, "--badlist", str(BADLIST))
    lines, ours = count_lines(command), median_seconds(command)
    times = f"{theirs:.0f} s | {ours:.2f} s | {theirs / ours:.0f}"
    print(f"| `{FILTERED} --badlist examples/badlist.smarts` | {lines:,} | {times} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    surge = parser.parse_args().surge
    print(f"{machine()}\n\n| Arguments | Isomers | Surge | molgen | Ratio |\n|---|--:|--:|--:|--:|")
    for case in BESIDE_SURGE:
        compare(surge, *case)
    compare_badlist(surge)
    for arguments in ALONE:
        command = listing(*shlex.split(arguments))
        print(f"| `{arguments}` | {count_lines(command):,} | | {median_seconds(command):.2f} s | |")


if __name__ == "__main__":
    main()
