"""Time queries that are drawn afresh from known compounds, as whole processes on one core.

Those by groups should give ten lines within a second. Those by a carbon spectrum should end within
ten, with the compound among their lines. It needs the package `chemicals`.
"""

import argparse
import random
import shlex
import subprocess
import sys
from itertools import islice
from statistics import median

from known_compounds import by_carbon_spectrum, by_groups, compounds
from measure import MOLGEN, Outcome, machine, run
from rdkit import Chem


def attempt(query: str, seconds: float, *more: str) -> Outcome | None:
    command = [MOLGEN, "enumerate", *shlex.split(query), "--jobs", "1", *more]
    try:
        return run(command, one_core=True, keep=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        print(f"over {seconds} s: {query}", flush=True)
        return None


def report(title: str, outcomes: list[Outcome | None]) -> None:
    seconds = [outcome.seconds if outcome else float("inf") for outcome in outcomes]
    done = sum(map(bool, outcomes))
    print(f"| {title} | {done} of {len(outcomes)} | {median(seconds):.2f} s |", flush=True)


def first_lines(count: int, rng: random.Random) -> None:
    queries = filter(None, (by_groups(mol, rng) for mol in compounds(15, 30, rng)))
    outcomes = []
    for query in islice(queries, count):
        outcomes.append(outcome := attempt(query, 1, "--limit", "10"))
        if outcome and not outcome.stdout:
            sys.exit(f"a known compound fits, but there is no line: {query}")
    report("Two or three groups, 15 to 30 heavy atoms: ten lines within 1 s", outcomes)


def carbon_spectra(count: int, rng: random.Random) -> None:
    cases = ((mol, query) for mol in compounds(12, 20, rng) if (query := by_carbon_spectrum(mol)))
    outcomes = []
    for mol, query in islice(cases, count):
        outcomes.append(outcome := attempt(query, 10))
        if outcome and Chem.MolToSmiles(mol) not in map(Chem.CanonSmiles, outcome.stdout.split()):
            sys.exit(f"{Chem.MolToSmiles(mol)} is missing: {query}")
    report("A carbon spectrum, 12 to 20 heavy atoms: all lines within 10 s", outcomes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", type=int, default=200, help="how many queries by groups")
    parser.add_argument("--spectra", type=int, default=100, help="how many by a carbon spectrum")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    options = parser.parse_args()
    print(f"{machine()}, seed {options.seed}")
    first_lines(options.groups, random.Random(options.seed))
    carbon_spectra(options.spectra, random.Random(options.seed))
