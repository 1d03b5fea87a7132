"""Time `molgen enumerate` beside Surge 2.0, and check that both find as many isomers.

Each program writes SMILES to /dev/null on one core, and is timed as a whole process. They take
turns, and the median of the repeats is shown.
"""

import argparse
import sys
from statistics import geometric_mean, median

from measure import MOLGEN, count_lines, machine, run, surge_count

FORMULAS = [
    "C20H42",
    "C13H20",
    "C12H10",
    "C12H20Cl6",
    "C12H22O2",
    "C6H8ClNO2S",
    "C8H10N2O",
    "C9H18N2O2",
    "C12H6",
    "C9H12O3",
]


def compare(surge: str, formula: str, repeats: int) -> float:
    """Prints one row, and returns how many times as fast molgen is."""
    listing = [MOLGEN, "enumerate", formula, "--jobs", "1"]
    lines = count_lines(listing)
    theirs, ours = [], []
    for _ in range(repeats):
        outcome = run([surge, "-S", formula], one_core=True)
        if surge_count(outcome) != lines:
            sys.exit(f"{formula}: molgen lists {lines} isomers, but Surge says\n{outcome.stderr}")
        theirs.append(outcome.seconds)
        ours.append(run(listing, one_core=True).seconds)
    ratio = median(theirs) / median(ours)
    print(
        f"| {formula} | {lines:,} | {median(theirs):.2f} s | {median(ours):.3f} s | {ratio:.1f} |",
        flush=True,
    )
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    parser.add_argument("formulas", nargs="*", default=FORMULAS)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print(f"{machine()}\n\n| Formula | Isomers | Surge | molgen | Ratio |\n|---|--:|--:|--:|--:|")
    ratios = [compare(arguments.surge, f, arguments.repeats) for f in arguments.formulas]
    print(f"\nGeometric mean {geometric_mean(ratios):.1f}, least {min(ratios):.1f}")


if __name__ == "__main__":
    main()
