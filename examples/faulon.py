"""Faulon's experiments on paraffins and alcohols, beside the true answers.

After Faulon (1996), "Stochastic generator of chemical structure. 2": Figure 3, Table 6 and Table 8.
"""

import argparse
from statistics import mean

import networkx as nx

import molgen

# What the paper's runs found, by the number of carbons.
LEAST_WIENER = {
    **{20: 613, 24: 981, 28: 1411, 32: 1953, 36: 2589, 40: 3321, 44: 4184, 48: 5123, 52: 6187},
    **{56: 7361, 60: 8717, 64: 10075, 68: 11741, 72: 13347, 76: 15221, 80: 16970, 84: 19208},
    88: 21596,
}
MISSED_MOST_WIENER = {32: 5453, 88: 112987}  # elsewhere the paper has the true maximum
LEAST_LOG_P = {
    **{1: -0.72, 2: -0.31, 3: 0.11, 4: 0.46, 5: 0.87, 6: 1.22, 8: 2.82, 10: 3.58, 12: 4.35},
    **{14: 5.11, 16: 5.88, 18: 6.64, 20: 7.71},
}
SAMPLE_SIZES = (50, 100, 200, 500, 1000, 2000, 5000, 50000)


def paraffin(carbons: int) -> str:
    return str(molgen.Formula(f"C{carbons}H{2 * carbons + 2}"))


def coverage(formula: str, steps: int, seed: int) -> float:
    """With a constant cost every move is taken, and the ensemble holds all that were visited."""
    total = molgen.count(formula)
    walk = molgen.anneal(formula, minimize="0*wiener", steps=steps, runs=1, seed=seed, top=total)
    return len(walk) / total


def coverage_curve(most: int) -> None:
    print("Figure 3: the share of the isomers that a walk has seen, as a mean of five seeds")
    print(f"{'steps':>8} {'isomers':>8}", *(f"{steps:>6}" for steps in SAMPLE_SIZES))
    for formula in map(paraffin, range(5, min(most, 12) + 1)):
        shares = (mean(coverage(formula, n, seed) for seed in range(5)) for n in SAMPLE_SIZES)
        print(f"{formula:>8} {molgen.count(formula):8}", *(f"{share:6.0%}" for share in shares))


def least_wiener(carbons: int) -> int:
    """That of the tree filled breadth first (Fischermann, Hoffmann, Rautenbach, Székely and
    Volkmann 2002). `best` confirms it as far as it can go through the isomers."""
    tree = nx.Graph((atom, max(0, (atom - 2) // 3)) for atom in range(1, carbons))
    least = round(nx.wiener_index(tree))
    if carbons <= 20:
        assert least == molgen.best(paraffin(carbons), minimize="wiener")[0].value
    return least


def wiener_table(most: int) -> None:
    print("\nTable 6: the least and the greatest Wiener number")
    print(f"{'':>8}", *(f"{title:>7}" for title in 2 * ("paper", "anneal", "true")))
    for carbons in (n for n in LEAST_WIENER if n <= most):
        formula, chain = paraffin(carbons), carbons * (carbons**2 - 1) // 6
        low = molgen.anneal(formula, minimize="wiener", seed=1)[0].value
        high = molgen.anneal(formula, maximize="wiener", seed=1)[0].value
        row = LEAST_WIENER[carbons], low, least_wiener(carbons)
        row += MISSED_MOST_WIENER.get(carbons, chain), high, chain
        print(f"{formula:>8}", *(f"{value:7.0f}" for value in row))


def log_p_table(most: int) -> None:
    print("\nTable 8: the least log P of an alcohol, by the groups of Table 7")
    print(f"{'':>8}", *(f"{title:>7}" for title in ("paper", "anneal", "true")))
    for carbons in (n for n in LEAST_LOG_P if n <= most):
        formula = paraffin(carbons) + "O"
        (found,) = molgen.anneal(formula, minimize="faulon_logp", require="[OX2H]", seed=1)
        (true,) = molgen.best(formula, minimize="faulon_logp", require="[OX2H]")
        row = LEAST_LOG_P[carbons], found.value, true.value
        print(f"{formula:>8}", *(f"{value:7.2f}" for value in row), "", true.molecule)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--carbons", type=int, default=88, help="leave out larger formulas")
    for experiment in (coverage_curve, wiener_table, log_p_table):
        experiment(parser.parse_args().carbons)
