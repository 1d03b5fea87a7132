"""How often the interval of `count --estimate` holds the true count.

    python benchmarks/estimates.py [--queries 100] [--share 0.01] [--seed 0]

The truth must be known. Large formulas get constraints that can be counted by formula, which the
samples are not told. Small ones get any, and are walked. Each estimate has only `--share` of its
usual work, which makes a small search as hard as a large one. Exact answers are left out.
"""

import argparse
import random
import warnings
from collections import defaultdict
from statistics import median
from typing import Any

import molgen
from molgen.counting.estimate import FULL_WORK, interval_of, samples_of
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request

PATTERNS = (
    "OO C=O C(=O)[OH] c1ccccc1 C#N [NH2] *1**1 C1CCCCC1 O=CN C=CC=C c1ccncc1 CC(C)(C)C".split()
)
RARE = 1e-3


def draw_formula(draw: random.Random, atoms: int) -> str:
    nitrogens, oxygens, unsaturation = draw.randint(0, 1), draw.randint(1, 2), draw.randint(2, 5)
    carbons = atoms - nitrogens - oxygens
    return f"C{carbons}H{2 * carbons + 2 + nitrogens - 2 * unsaturation}{'N' * nitrogens}O{oxygens}"


def draw_query(draw: random.Random, is_large: bool) -> tuple[str, dict[str, Any]]:
    if is_large:
        options = {
            "rings": draw.randint(0, 4),
            "bonds": {draw.choice([2, 3]): draw.randint(0, 2)},
            "hydrogens": {draw.choice(["CH3", "CH2", "C"]): draw.randint(0, 9)},
        }
    else:
        options = {
            "require": draw.sample(PATTERNS, draw.randint(1, 2)),
            "forbid": draw.choice(PATTERNS),
            "ring_sizes": "5-6",
            "plausible": True,
            "c13_signals": draw.randint(4, 7),
            "stereo": True,
        }
    return draw_formula(draw, draw.randint(14, 22) if is_large else 10), dict(
        draw.sample(sorted(options.items()), 2)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=100)
    parser.add_argument("--share", type=float, default=0.01)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    draw, outcomes, done = random.Random(arguments.seed), defaultdict(list), 0
    while done < arguments.queries:
        formula, options = draw_query(draw, is_large := done % 2 == 0)
        if not (true := molgen.count(formula, method="formula" if is_large else "walk", **options)):
            continue
        stereo = options.pop("stereo", False)
        plan = Plan(checked_request(formula, stereo=stereo, constraints=options))
        samples = samples_of(plan, arguments.share * FULL_WORK, done, plan.request.jobs, list)
        if not samples[0].is_exact:
            done += 1
            kind = "rare" if true < RARE * molgen.count(formula) else "common"
            outcomes[f"{'large' if is_large else 'small'}, {kind}"].append(
                (true, interval_of(samples))
            )
    print(
        "| Queries | Number | Met no isomer | Of the others: held | Too low | Median of high over "
        "low |"
    )
    for kind, each in sorted(outcomes.items()):
        met = [(true, found) for true, found in each if found]
        held, low = (
            sum(f.low <= true <= f.high for true, f in met),
            sum(f.high < true for true, f in met),
        )
        width = median(f.high / f.low for _, f in met) if met else 0
        print(f"| {kind} | {len(each)} | {len(each) - len(met)} | {held} | {low} | {width:.1f} |")


if __name__ == "__main__":
    main()
