"""Time `canon` and `similar` beside a plain RDKit loop, as whole processes on one core."""

import argparse
import sys
import tempfile
from itertools import islice
from pathlib import Path

from measure import MOLGEN, machine, run

import molgen

DIAZEPAM = "CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21"
RIVAL = [sys.executable, str(Path(__file__).with_name("rdkit_loops.py"))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=100_000)
    size = parser.parse_args().size
    inputs = {
        "Drawn from C16H18N2O3": molgen.sample("C16H18N2O3", size, seed=1).smiles(),
        "C8H10O": molgen.sample("C8H10O", size, seed=1).smiles(),
        "C8H14O2, with stereo": islice(molgen.isomers("C8H14O2", stereo=True).smiles(), 0, None, 3),
    }
    print(f"{machine()}\n\n| Input | Command | RDKit | molgen | Ratio | Over a tenth of it |")
    print("|---|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        whole, tenth = f"{folder}/whole.smi", f"{folder}/tenth.smi"
        for name, smiles in inputs.items():
            lines = [f"{line}\n" for line in islice(smiles, size)]
            Path(whole).write_text("".join(lines))
            Path(tenth).write_text("".join(lines[::10]))
            for command in (["canon"], ["similar", DIAZEPAM]):
                theirs, ours, few = (
                    run([*program, *command, path], one_core=True).seconds
                    for program, path in ((RIVAL, whole), ([MOLGEN], whole), ([MOLGEN], tenth))
                )
                figures = f"{theirs:.1f} s | {ours:.1f} s | {ours / theirs:.2f} | {ours / few:.1f}"
                print(f"| {name} | `{command[0]}` | {figures} |", flush=True)


if __name__ == "__main__":
    main()
