"""molgen beside LSD on problems in its language: whether the structures agree, and the times.

    python benchmarks/lsd.py PATH_OF_LSD FILE...
    python benchmarks/lsd.py PATH_OF_LSD --random 300

`outlsd` must lie beside the binary, and both run in that folder's copy of any filters. LSD's Bredt
filter is turned off for the comparison. Both search on one core. LSD's time is that of its process,
and molgen's that of `elucidate` in a process that has started, with the ranking of all structures.
"""

import argparse
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from rdkit import Chem, rdBase

import molgen

sys.path.append(str(Path(__file__).parents[1] / "tests/support"))
from simulated_spectra import skeleton

FORMULAS = "C7H10O2", "C8H13NO", "C7H8N2", "C9H14O", "C6H9ClOS", "C8H10O"


def run_lsd(binary: Path, text: str, folder: Path) -> str:
    """Its solutions. Plain LSD does not know pyLSD's commands."""
    (folder / "problem").write_text(re.sub(r"(?m)^(FORM|PIEC).*", "", text))
    (folder / "problem.sol").write_text("")
    subprocess.run([binary, "problem"], cwd=folder, capture_output=True)
    return (folder / "problem.sol").read_text()


def by_lsd(binary: Path, text: str, folder: Path) -> set[str]:
    solutions = run_lsd(binary, f"BRUL 0\nDUPL 1\n{re.sub(r'(?m)^DUPL.*', '', text)}", folder)
    converter = [binary.with_name("outlsd"), "10"]
    records = subprocess.run(converter, input=solutions, capture_output=True, text=True).stdout
    blocks = records.split("$$$$\n")[:-1]
    return {skeleton(Chem.MolFromMolBlock(block, sanitize=False)) for block in blocks}


def by_molgen(text: str, folder: Path) -> list[str]:
    (path := folder / "problem.lsd").write_text(text)
    found = molgen.elucidate(path, top=0, jobs=1, predictor="increments")
    return [scored.molecule.smiles for scored in found]


def median_time(run: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        started = time.perf_counter()
        run()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def random_problem(draw: random.Random) -> Iterator[str]:
    """The lines of one that a random structure nearly fits."""
    formula = draw.choice(FORMULAS)
    mol = next(iter(molgen.sample(formula, 1, seed=draw.getrandbits(30)))).to_rdkit()
    Chem.Kekulize(mol, clearAromaticFlags=True)
    apart, atoms = Chem.GetDistanceMatrix(mol), list(mol.GetAtoms())
    for n, atom in enumerate(atoms, start=1):
        raises = atom.GetTotalValence() - atom.GetTotalDegree()
        yield f"MULT {n} {atom.GetSymbol()} {3 - raises} {atom.GetTotalNumHs()}"
    bearers = [a.GetIdx() for a in atoms if a.GetTotalNumHs()]
    yield from (f"HSQC {a + 1} {a + 1}" for a in bearers)
    if may_stretch := draw.random() < 0.4:
        yield f"ELIM {draw.randint(1, 2)} {draw.choice([0, 4, 5])}"
    pairs = [(a, h) for a in range(len(atoms)) for h in bearers if a < h]
    for a, h in draw.sample(pairs, len(pairs) // 2):
        lengths = draw.choice([""] * 6 + [f" {apart[a, h] + 1:.0f}", " 2 3", " 2 4"])
        other = draw.choice([b for b in range(len(atoms)) if b not in (a, h)])
        if a in bearers and apart[a, h] == 1 and draw.random() < 0.3:
            yield f"COSY {a + 1} {h + 1}"
        elif apart[a, h] <= 2 and draw.random() < 0.1:
            yield f"HMBC ({a + 1} {other + 1}) {h + 1}"
        elif apart[a, h] <= 2 + (may_stretch and draw.random() < 0.3):
            yield f"HMBC {a + 1} {h + 1}{lengths * (may_stretch or '4' not in lengths)}"
    yield f"{draw.choice(['HETE', 'CARB', 'SP3 '])} L1"
    if draw.random() < 0.5:
        yield f"PROP {draw.randint(1, len(atoms))} {draw.randint(0, 1)} L1 {draw.choice(' +-')}"
    if draw.random() < 0.3:
        yield f"SUBS {draw.choice([1, -1])}"
        yield from (f"SSTR S{n} A (1 2 3) (0 1 2)" for n in (1, 2, 3))
        yield from ("LINK S1 S2", "LINK S2 S3", "LINK S3 S1")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lsd", type=lambda name: Path(name).resolve())
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--random", type=int, default=0, metavar="N")
    arguments = parser.parse_args()
    rdBase.DisableLog("rdApp.*")
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        folder, binary = Path(scratch), arguments.lsd
        (folder / "Filters").symlink_to(binary.with_name("Filters"))

        def compared(text: str) -> tuple[bool, str]:
            theirs = by_lsd(binary, text, folder)
            ours = [
                skeleton(Chem.MolFromSmiles(s, sanitize=False)) for s in by_molgen(text, folder)
            ]
            return sorted(ours) == sorted(theirs), f"LSD {len(theirs):4}, molgen {len(ours):4}"

        for path in arguments.files:
            agree, counts = compared(text := path.read_text("latin-1"))
            theirs = median_time(lambda text=text: run_lsd(binary, text, folder))
            ours = median_time(lambda text=text: by_molgen(text, folder))
            times = f"LSD {theirs:.3f} s, molgen {ours:.3f} s"
            print(
                f"{path.stem:14}{'same' if agree else 'DIFFERENT':10}{counts}; {times}", flush=True
            )
        draw, agreeing = random.Random(1), 0
        for _ in range(arguments.random):
            agree, counts = compared(text := "\n".join(random_problem(draw)) + "\n")
            agreeing += agree
            if not agree:
                print(counts, text.replace("\n", " | "), flush=True)
        if arguments.random:
            print(f"{agreeing} of {arguments.random} random problems agree")


if __name__ == "__main__":
    main()
