"""Check molgen's listing, its walk, its exact count and Surge against each other.

The formulas are random and distinct. Where one has few isomers, the two sets are compared too, by
canonical forms from RDKit's parser and nauty. The exit status is 1 if anything differs.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from random import Random

from formulas import FAMILIES, Drawn, growing
from measure import run, surge_count

import molgen

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
import oracle

MOST_COUNTED, MOST_COMPARED, MOST_ATOMS = 1_000_000, 1_000, 14
PATIENCE = 1  # seconds for Surge, after which another formula is drawn


def distinct_formulas(random: Random) -> Iterator[tuple[Drawn, int]]:
    """Each with its exact count."""
    seen = set()
    for family in cycle(FAMILIES.values()):
        # Surge is slow for each isomer where hydrogen is scarce.
        most = MOST_COUNTED if family.filled[1] == 1 and family.univalent == "H" else 30_000
        options = []
        for formula in islice(growing(family, random), MOST_ATOMS - 1):
            if (exact := molgen.count(formula.molgen, method="formula")) > most:
                break
            if formula.molgen not in seen:
                options.append((formula, exact))
        if options:
            chosen = random.choice(options[-5:])
            seen.add(chosen[0].molgen)
            yield chosen


def fault(surge: str, formula: Drawn, exact: int) -> str | None:
    if (walked := molgen.count(formula.molgen, method="walk")) != exact:
        return f"{exact} by formula, but {walked} by walking"
    is_small = exact <= MOST_COMPARED
    theirs = run([surge, "-S" if is_small else "-u", *formula.surge], keep=True, timeout=PATIENCE)
    limit = {"max_coordination": formula.max_coordination} if formula.max_coordination else {}
    isomers = molgen.isomers(formula.molgen, **limit)
    listed = sum(1 for _ in isomers.smiles())
    if listed != surge_count(theirs) or (listed != exact and not limit):
        return f"{exact} by formula, {listed} listed, and {surge_count(theirs)} by Surge"
    if is_small:
        ours = set(oracle.forms(isomers.smiles()))
        if len(ours) != listed or ours != set(oracle.forms(theirs.stdout.split())):
            return "the sets differ"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    parser.add_argument("--formulas", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    faults, passed_over, counts = 0, 0, []
    formulas = distinct_formulas(Random(arguments.seed))
    while len(counts) < arguments.formulas:
        formula, exact = next(formulas)
        try:
            found = fault(arguments.surge, formula, exact)
        except subprocess.TimeoutExpired:
            passed_over += 1
            continue
        counts.append(exact)
        if found:
            faults += 1
            print(f"{formula.molgen}: {found}", flush=True)
    small = [count for count in counts if count <= MOST_COMPARED]
    print(f"Counted {len(counts):,} formulas with {sum(counts):,} isomers.")
    print(f"Passed over {passed_over:,} on which Surge was too slow.")
    print(f"Compared {len(small):,} sets with {sum(small):,} isomers.")
    print(f"{faults} formulas differ.")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
