"""Time each of 256 parts beside the whole run, on one thread.

All run within this process. The time of a trivial run is taken off each, as start-up.
"""

import os
import time
from statistics import mean, median

from measure import machine, pinned

import molgen

PARTS = 256


def seconds(formula: str, part: tuple[int, int]) -> float:
    started = time.perf_counter()
    molgen.isomers(formula, part=part, jobs=1).write(os.devnull)
    return time.perf_counter() - started


def main() -> None:
    print(f"{machine()}\n\n| Formula | Whole | Slowest part over the mean | Parts over the whole |")
    print("|---|--:|--:|--:|")
    start_up = median(seconds("C2H6", (1, 1)) for _ in range(20))
    for formula in ("C10H16O5", "C14H22"):
        whole, *parts = (
            median(seconds(formula, part) for _ in range(3)) - start_up
            for part in [(1, 1), *((index + 1, PARTS) for index in range(PARTS))]
        )
        ratios = max(parts) / mean(parts), sum(parts) / whole
        print(f"| {formula} | {whole:.2f} s | {ratios[0]:.2f} | {ratios[1]:.2f} |")


if __name__ == "__main__":
    with pinned(True):
        main()
