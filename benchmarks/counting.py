"""Time `molgen count` beside Surge's counting, and then on what only a formula can reach.

Each run is a whole process on one core.
"""

import argparse
import sys
from statistics import median

from measure import MOLGEN, machine, run, surge_count

BESIDE_SURGE = ["C20H42", "C12H10", "C9H18N2O2", "C9H8O4", "C10H16O5"]
ALONE = [
    "count C8H10N4O2",
    "count C27H46O",
    "count C16H18N2O4S",
    "count C22H24N2O8",
    "count C100H202",
    "count C1000H2002",
    "substitute c60 F:30 --count",
    "substitute c60 F:6 -o /dev/null",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    arguments = parser.parse_args()
    print(f"{machine()}\n\n| Formula | Isomers | Surge -u | By walking | By formula |")
    print("|---|--:|--:|--:|--:|")
    for formula in BESIDE_SURGE:
        theirs = run([arguments.surge, "-u", formula], one_core=True)
        cells = [formula, f"{surge_count(theirs):,}", f"{theirs.seconds:.2f} s"]
        for method in ("walk", "formula"):
            ours = run([MOLGEN, "count", formula, "--method", method], one_core=True, keep=True)
            if int(ours.stdout) != surge_count(theirs):
                sys.exit(f"{formula}: molgen counts {ours.stdout}, but Surge says {theirs.stderr}")
            cells.append(f"{ours.seconds:.2f} s, {theirs.seconds / ours.seconds:.0f}×")
        print(f"| {' | '.join(cells)} |", flush=True)

    print("\n| `molgen` | Time | Peak memory |\n|---|--:|--:|")
    for command in ALONE:
        runs = [run([MOLGEN, *command.split()], one_core=True) for _ in range(3)]
        seconds = median(outcome.seconds for outcome in runs)
        print(f"| `{command}` | {seconds:.2f} s | {runs[0].megabytes:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
