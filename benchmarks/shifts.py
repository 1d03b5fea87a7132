"""The error of the predicted 13C shifts, on molecules that were not learned from.

    python benchmarks/shifts.py SHIFTS.tsv

The hold-out is the rows where the first 8 hex digits of SHA-256(smiles) are divisible by 10. The
baseline is the mean shift of the largest known sphere, as with HOSE codes.
"""

import argparse
import hashlib
import statistics
import time
from collections import defaultdict

from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator

from molgen.properties.kernel_graphs import kernel_graph
from molgen.reading.text_files import read_text
from molgen.shifts.assigned_spectra import AssignedSpectrum, assigned_spectra
from molgen.shifts.increments import built_in_model
from molgen.shifts.learning import fitted_weights, model_of

MORGAN = rdFingerprintGenerator.GetMorganGenerator(radius=4, includeRedundantEnvironments=True)


def split(name: str, remainder: int = 0) -> tuple[list[AssignedSpectrum], list[AssignedSpectrum]]:
    """What to learn from, and what to test on. The hold-out is never learned from."""
    header, *rows = read_text(name).splitlines()
    column = header.split("\t").index("smiles")
    folds = [
        int(hashlib.sha256(r.split("\t")[column].encode()).hexdigest()[:8], 16) % 10 for r in rows
    ]
    spectra = list(assigned_spectra("\n".join([header, *rows]), name))
    return (
        [s for s in spectra if folds[s.line - 2] not in (0, remainder)],
        [s for s in spectra if folds[s.line - 2] == remainder],
    )


def spheres(mol: Chem.Mol) -> dict[int, list[int]]:
    """For each atom, the largest first."""
    extra = rdFingerprintGenerator.AdditionalOutput()
    extra.AllocateAtomToBits()
    MORGAN.GetSparseCountFingerprint(mol, additionalOutput=extra)
    return {atom: list(reversed(codes)) for atom, codes in enumerate(extra.GetAtomToBits())}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shifts")
    parser.add_argument("--fold", type=int, default=0, help="another than 0, for tuning")
    arguments = parser.parse_args()
    training, test = split(arguments.shifts, arguments.fold)

    measured = defaultdict(list)
    for _, mol, shifts in training:
        codes = spheres(mol)
        for atom, shift in shifts:
            for code in [*codes[atom], None]:
                measured[code].append(shift)
    means = {code: statistics.fmean(shifts) for code, shifts in measured.items()}

    def by_spheres(mol: Chem.Mol) -> dict[int, float]:
        return {
            a: means[next((c for c in own if c in means), None)] for a, own in spheres(mol).items()
        }

    started = time.perf_counter()
    learned = model_of(fitted_weights(training, arguments.shifts))
    print(f"learned from {len(training):,} molecules in {time.perf_counter() - started:.1f} s")
    predictors = {
        "sphere codes": by_spheres,
        "increments": lambda m: {a: s for a, s, _ in built_in_model().predict(*kernel_graph(m))},
        "learned": lambda m: {a: s for a, s, _ in learned.predict(*kernel_graph(m))},
    }
    for name, predict in predictors.items():
        errors = []
        for _, mol, shifts in test:
            predicted = predict(mol)
            errors += [abs(shift - predicted[atom]) for atom, shift in shifts]
        mean, median = statistics.fmean(errors), statistics.median(errors)
        print(f"{name:13} mean {mean:.2f} ppm, median {median:.2f}, of {len(errors):,} shifts")


if __name__ == "__main__":
    main()
