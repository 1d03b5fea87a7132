"""How often `formulas` puts the right formula first, on real MS/MS spectra.

    python benchmarks/formulas_for_masses.py MSMS.jsonl.gz [--seed S] [--tuning]

Each precursor gets a normal error of 1.5 ppm, since many have been calculated. A fixed quarter of
the spectra is for `--tuning`, and the figures are taken on the others.
"""

import argparse
import json
import random
import statistics
import time
import zlib

from molgen.masses.adducts import read_adduct
from molgen.masses.ranking import DEFAULT_ELEMENTS, rank_formulas, read_elements
from molgen.reading.text_files import read_text
from molgen.spectra.mass_spectrum import MassSpectrum


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("spectra")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("-n", type=int, default=200)
    parser.add_argument("--tuning", action="store_true")
    arguments = parser.parse_args()
    records = [json.loads(line) for line in read_text(arguments.spectra).splitlines()]
    records = [
        r for r in records if (zlib.crc32(r["formula"].encode()) % 4 == 0) == arguments.tuning
    ]
    draw, ranges = random.Random(arguments.seed), read_elements(DEFAULT_ELEMENTS)
    ranks: dict[str, list[int]] = {
        "smallest error": [],
        "mass and ratios": [],
        "with the fragments": [],
    }
    times = []
    for record in draw.sample(records, arguments.n):
        mz = record["precursor_mz"] * (1 + draw.gauss(0, 1.5e-6))
        spectrum = MassSpectrum(1, sorted(map(tuple, record["peaks"])), is_tandem=True)
        query = mz, read_adduct(record["adduct"]), mz * 5e-6, ranges
        alone = rank_formulas(*query, None, 0)
        started = time.perf_counter()
        both = rank_formulas(*query, spectrum, 20)
        times.append(time.perf_counter() - started)
        for own, found in zip(
            ranks.values(), (sorted(alone, key=lambda m: abs(m.ppm)), alone, both), strict=True
        ):
            own.append(
                next((i for i, m in enumerate(found, 1) if m.formula == record["formula"]), 10**9)
            )
    for name, own in ranks.items():
        first, five = (statistics.fmean(rank <= most for rank in own) for most in (1, 5))
        print(f"{name:20}first {first:.1%}, among the first five {five:.1%}")
    print(f"the right formula is not within 5 ppm for {ranks['mass and ratios'].count(10**9)}")
    print(
        f"with the fragments: median {statistics.median(times):.3f} s, at most {max(times):.3f} s"
    )


if __name__ == "__main__":
    main()
