"""Time `molgen enumerate` beside Surge on random formulas that take Surge 1 to 20 s.

Each formula is grown atom by atom until Surge is slow enough. Both write SMILES to /dev/null on
one core, once. The exit status is 1 if a count differs or molgen is slower.
"""

import argparse
import subprocess
import sys
from itertools import cycle
from random import Random
from statistics import geometric_mean

from formulas import FAMILIES, Drawn, Family, growing
from measure import MOLGEN, Outcome, count_lines, machine, run, surge_count

LEAST, MOST = 1, 20


def slow_enough(surge: str, family: Family, random: Random) -> tuple[Drawn, Outcome]:
    while True:
        for formula in growing(family, random):
            try:
                outcome = run([surge, "-S", *formula.surge], one_core=True, timeout=MOST)
            except subprocess.TimeoutExpired:
                break
            if outcome.seconds >= LEAST:
                return formula, outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    parser.add_argument("--formulas", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    ratios: dict[str, list[tuple[float, str]]] = {name: [] for name in FAMILIES}
    faults = 0
    print(machine())
    for number, name in zip(range(arguments.formulas), cycle(FAMILIES)):
        random = Random(f"{arguments.seed} {number}")
        formula, theirs = slow_enough(arguments.surge, FAMILIES[name], random)
        listing = [MOLGEN, "enumerate", formula.molgen, "--jobs", "1"]
        listing += ["--max-coordination", "4"] if formula.max_coordination else []
        lines, ours = count_lines(listing), run(listing, one_core=True)
        ratios[name].append((ratio := theirs.seconds / ours.seconds, formula.molgen))
        verdict = "DIFFERS" if lines != surge_count(theirs) else "SLOWER" * (ratio <= 1)
        faults += bool(verdict)
        times = f"{theirs.seconds:6.2f} s {ours.seconds:6.2f} s"
        print(f"{formula.molgen:36} {lines:13,} {times} {ratio:6.1f} {verdict}", flush=True)
    print("\n| Family | Formulas | Geometric mean | Least |\n|---|--:|--:|---|")
    for name, found in {**ratios, "all": [r for some in ratios.values() for r in some]}.items():
        if found:
            mean, (least, where) = geometric_mean(ratio for ratio, _ in found), min(found)
            print(f"| {name} | {len(found)} | {mean:.1f} | {least:.1f}, `{where}` |")
    sys.exit(f"{faults} formulas failed" if faults else 0)


if __name__ == "__main__":
    main()
