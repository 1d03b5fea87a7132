"""The rank of the right structure and the time of `molgen elucidate`, on real records.

    python benchmarks/elucidation.py FOLDER [--predictor learned] [--kind tables]

FOLDER has answers.tsv (file, formula, answer), the files that it names, and shifts.tsv.gz. The
answers are left out of what is learned from. The time is that of the whole process, with the
learned model already in the cache.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rdkit import Chem, rdBase

from molgen.reading.text_files import read_text
from molgen.shifts.learning import learned_model


def constitution(smiles: str) -> str:
    return Chem.MolToSmiles(Chem.MolFromSmiles(smiles), isomericSmiles=False)


def without_answers(shifts: Path, answers: set[str], folder: str) -> str:
    header, *rows = read_text(str(shifts)).splitlines()
    column = header.split("\t").index("smiles")
    kept = [row for row in rows if constitution(row.split("\t")[column]) not in answers]
    (path := Path(folder, "shifts.tsv")).write_text("\n".join([header, *kept]))
    print(f"left {len(rows) - len(kept)} answers out of the shifts")
    learned_model(str(path))
    return str(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--predictor", default="learned")
    parser.add_argument("--kind", default="tables", help="or nmredata, for the same records")
    parser.add_argument("--only", nargs="*", default=[""], help="parts of the files' names")
    arguments, passed_on = parser.parse_known_args()
    rdBase.DisableLog("rdApp.*")
    with open(arguments.folder / "answers.tsv") as file:
        records = [
            r for r in csv.DictReader(file, delimiter="\t") if r["file"].startswith("tables/")
        ]
    with tempfile.TemporaryDirectory() as scratch:
        options = ["--predictor", arguments.predictor, *passed_on]
        if arguments.predictor != "increments":
            answers = {constitution(record["answer"]) for record in records}
            options += [
                "--shifts",
                without_answers(arguments.folder / "shifts.tsv.gz", answers, scratch),
            ]
        for record in (r for r in records if any(part in r["file"] for part in arguments.only)):
            name = Path(record["file"]).stem
            path = next((arguments.folder / arguments.kind).glob(f"{name}.*"))
            started = time.perf_counter()
            command = [
                sys.executable,
                "-m",
                "molgen",
                "elucidate",
                path,
                "--formula",
                record["formula"],
                *options,
            ]
            done = subprocess.run(command, capture_output=True, text=True)
            seconds = time.perf_counter() - started
            found = [constitution(line.split()[0]) for line in done.stdout.splitlines()]
            answer = constitution(record["answer"])
            rank = found.index(answer) + 1 if answer in found else "-"
            state = (
                done.stderr.strip()
                if done.returncode
                else "incomplete"
                if "incomplete" in done.stderr
                else "complete"
            )
            print(
                f"{name:24}rank {rank:>2} of {len(found):<4}{seconds:5.1f} s  {state}", flush=True
            )


if __name__ == "__main__":
    main()
