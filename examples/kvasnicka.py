"""The path of 25 vertices and the cycle of 10, each built from its indices alone.

After Kvasnička and Pospíchal (1996), Figures 6 and 7, with their temperatures. It writes those
figures and their data into the current folder, and needs Matplotlib.
"""

import argparse
import math

import molgen

MIX = {"wiener": 0.5, "randic": 0.5}
COOLING = 0.9


def construct(name: str, formula: str, rings: int, value: float, hot: float, cold: float) -> None:
    plateaus = 1 + int(math.log(cold / hot, COOLING))
    found = molgen.anneal(
        formula,
        rings=rings,
        method="kvasnicka",
        target=(MIX, value),
        temperature=hot,
        final_temperature=cold,
        cooling=COOLING,
        steps=plateaus * arguments.plateau,
        runs=1,
        seed=1,
        statistics=f"{name}.csv",
        plot=f"{name}.png",
    )
    ((molecule, reached),) = found
    peak = max(found.statistics, key=lambda row: row.specific_heat)
    print(f"{name}: wanted {value:.3f}, reached {reached:.3f} with {molecule}")
    print(f"  the specific heat peaks at T = {peak.temperature:.3g}; see {name}.png")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--plateau", type=int, default=10_000, help="steps at each temperature")
arguments = parser.parse_args()

# A path of n vertices has the Wiener index n(n² - 1)/6, and the Randić index (n - 3)/2 + √2.
construct("path", "C25H52", 0, (2600 + 11 + math.sqrt(2)) / 2, hot=100, cold=0.1)
# An even cycle has n³/8 and n/2.
construct("cycle", "C10H20", 1, (125 + 5) / 2, hot=5, cold=0.001)
