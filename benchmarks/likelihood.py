"""Rank the known compounds of the test formulas among their isomers, beside RDKit's SA score.

The model is not trained on these formulas. A compound's rank is one more than the number of isomers
that score better. The SA score has only the isomers of default valence to beat, and their number is
estimated from uniform draws unless the formula is small. It also times the scoring, on one core.
"""

import argparse
import importlib.util
import time
from bisect import bisect_left
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from known_formulas import by_formula, fold_of, pubchem_smiles
from measure import machine
from rdkit import Chem, RDConfig, rdBase

import molgen
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import molecule_of_graph

OPTIONS = {"higher_valences": True, "merge_kekule": True, "jobs": 1}
BANDS = [(1, 10**3), (10**3, 10**5), (10**5, 10**7)]
MOST_ATOMS, TIMED = 24, "C9H12O3"


@cache
def sa_scorer():
    path = Path(RDConfig.RDContribDir, "SA_Score", "sascorer.py")
    spec = importlib.util.spec_from_file_location("sascorer", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def sa_score(smiles: str) -> float:
    """Lower is better."""
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles)
    return sa_scorer().calculateScore(mol) if mol else 10


def ranks(case: tuple[str, list[Graph], int, int]) -> list[tuple[float, float]]:
    """For each known compound, by likelihood and by SA score. The first is exact up to 100."""
    formula, graphs, isomers, draws = case
    known = sorted({Chem.CanonSmiles(molecule_of_graph(graph).smiles) for graph in graphs})
    best = [-value for _, value in molgen.best(formula, maximize="likelihood", top=100, **OPTIONS)]
    own = [row["likelihood"] for row in molgen.describe(known, descriptors="likelihood")]
    if isomers <= draws:
        others, weight = molgen.isomers(formula, merge_kekule=True), 1.0
    else:
        others, weight = molgen.sample(formula, draws, seed=1, jobs=1), isomers / draws
    by_sa = sorted(map(sa_score, others.smiles()))
    return [
        (1 + bisect_left(best, -score - 1e-9), 1 + weight * bisect_left(by_sa, sa_score(smiles)))
        for smiles, score in zip(known, own, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000, help="for the SA score, per formula")
    draws = parser.parse_args().draws
    print(machine())
    started = time.perf_counter()
    molgen.best(TIMED, maximize="likelihood", top=20, jobs=1)
    rate = molgen.count(TIMED) / (time.perf_counter() - started)
    print(f"{TIMED}: {rate / 1e6:.1f} million structures a second", flush=True)

    compounds = by_formula(pubchem_smiles(lambda formula: fold_of(formula) == 0), MOST_ATOMS)
    cases = [
        (formula, graphs, isomers, draws)
        for formula, graphs in compounds.items()
        if fold_of(formula) == 0 and (isomers := molgen.count(formula)) <= BANDS[-1][1]
    ]
    print("| Isomers | Formulas | Compounds | First 10 | First 100 | SA, first 100 |")
    with ProcessPoolExecutor() as executor:
        for low, high in BANDS:
            band = [case for case in cases if low <= case[2] < high]
            found = [pair for some in executor.map(ranks, band) for pair in some]
            shares = [
                f"{sum(pair[side] <= most for pair in found) / len(found):.0%}"
                for side, most in ((0, 10), (0, 100), (1, 100))
            ]
            cells = [f"{low:,} to {high:,}", len(band), len(found), *shares]
            print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
