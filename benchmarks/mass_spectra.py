"""How well EI spectra rank the isomers of their formulas.

    python benchmarks/mass_spectra.py FOLDER [--tuning]

FOLDER has ei.jsonl.gz, and ei-test.tsv with the accessions to test on. The library has no spectrum
of a test formula. `--tuning` tests on other formulas instead, and leaves those out too.

RRP is the share of the other candidates that rank above the true one, with ties counted half. The
control ranks only the collection's own compounds of one formula, so that knowing what compounds
exist cannot help. Those formulas are left out of its library.
"""

import argparse
import csv
import json
import random
import statistics
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rdkit import Chem, rdBase

import molgen
from molgen import _kernel
from molgen.elucidation.correlations import UNLIMITED
from molgen.elucidation.formulas import plan_for
from molgen.elucidation.problem import Problem, Settings
from molgen.elucidation.running import Runner
from molgen.elucidation.search import Search
from molgen.masses.advice import RULES, advice_for
from molgen.masses.library import LibraryModel, fitted_weights, model_of
from molgen.masses.molecular_ion import propose_formulas, why_absent
from molgen.reading.text_files import read_text
from molgen.shifts.increments import built_in_model
from molgen.smiles.rdkit_bridge import read_smiles
from molgen.spectra.files import read_spectra
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.spectra.nmr_data import NmrData

NO_NMR = NmrData("", [])
Scores = tuple[float, float]
"""By the spectrum, and the likelihood."""
Trial = tuple[Scores, list[Scores]]
"""Those of the true structure, and of the others."""


def problem_for(
    spectrum: MassSpectrum, library: LibraryModel | None, smiles: str | None = None
) -> Problem:
    """For the isomers of default valence, as the published figures are; or for one structure."""
    plan = plan_for(spectrum.formula, NO_NMR, 1, {"higher_valences": False})
    composition = read_smiles(smiles).composition() if smiles else next(plan.request.compositions())
    return Problem(
        NO_NMR, composition, Settings(plan, built_in_model(), True, None, True, spectrum, library)
    )


def fitted(spectrum: MassSpectrum, library: LibraryModel | None, smiles: str) -> _kernel.Finding:
    problem, findings = problem_for(spectrum, library, smiles), _kernel.Findings(1)
    problem.solver.fit(
        findings, problem.units.plain_of(read_smiles(smiles)), UNLIMITED, lambda: False
    )
    return findings.best()


def scores_of(finding: _kernel.Finding) -> Scores:
    return round(finding.fit.mass_spectrum, 4), round(finding.fit.likelihood, 4)


def among_isomers(spectrum: MassSpectrum, library: LibraryModel | None) -> Trial:
    search = Search(problem_for(spectrum, library), Runner(1, None, lambda: None), 10**6, 0, 1)
    search.run()
    true = scores_of(fitted(spectrum, library, spectrum.structure))
    others = [scores_of(finding) for finding in search.ranked()]
    if true in others:
        others.remove(true)
    return true, others


def among_compounds(
    spectrum: MassSpectrum, library: LibraryModel | None, compounds: Sequence[MassSpectrum]
) -> Trial:
    others = [
        scores_of(fitted(spectrum, library, own.structure))
        for own in compounds
        if own is not spectrum
    ]
    return scores_of(fitted(spectrum, library, spectrum.structure)), others


def positions(trials: Sequence[Trial], weights: Scores) -> list[tuple[float, int]]:
    """The number of others above the true structure, and of all others."""

    def total(scores: Scores) -> float:
        return weights[0] * scores[0] + weights[1] * scores[1]

    return [
        (
            sum((total(own) > total(true)) + (total(own) == total(true)) / 2 for own in others),
            len(others),
        )
        for true, others in trials
    ]


def print_row(
    name: str, weights: Scores, trials: Sequence[Trial], controls: Sequence[Trial]
) -> None:
    own = positions(trials, weights)
    rrp, control = (
        statistics.fmean(above / total for above, total in each)
        for each in (own, positions(controls, weights))
    )
    first, ten = (statistics.fmean(above < most for above, _ in own) for most in (0.5, 10))
    print(f"{name:28}{rrp:8.3f}{first:7.0%}{ten:10.0%}{control:9.2f}", flush=True)


def print_speed(spectrum: MassSpectrum, library: LibraryModel | None, name: str) -> None:
    started = time.process_time()
    Search(problem_for(spectrum, library), Runner(1, None, lambda: None), 50, 0, 1).run()
    print(
        f"{name}: {molgen.count(spectrum.formula) / (time.process_time() - started):,.0f} isomers "
        f"of {spectrum.formula} a second"
    )


def print_advice(spectra: Sequence[MassSpectrum]) -> None:
    given, right = Counter(), Counter()
    for spectrum in spectra:
        mol = Chem.MolFromSmiles(spectrum.structure)
        formula = Counter(atom.GetSymbol() for atom in mol.GetAtoms())
        formula["rings"] = (
            sum(b.GetBondTypeAsDouble() for b in mol.GetBonds()) - mol.GetNumAtoms() + 1
        )
        for rule in advice_for(spectrum, formula, mass_of(mol)):
            given[str(rule)] += 1
            right[str(rule)] += mol.HasSubstructMatch(Chem.MolFromSmarts(rule.smarts)) == (
                rule.flag == "require"
            )
    for rule in map(str, RULES):
        print(f"{right[rule]:5} of {given[rule]:5} right: {rule}")


def mass_of(mol: Chem.Mol) -> int:
    table = Chem.GetPeriodicTable()
    return sum(
        table.GetMostCommonIsotope(a.GetAtomicNum()) + a.GetTotalNumHs() for a in mol.GetAtoms()
    )


def print_proposals(spectra: Sequence[MassSpectrum]) -> None:
    ranks, alarms = [], defaultdict(list)
    for spectrum in spectra:
        proposals = propose_formulas(spectrum)
        is_present = mass_of(Chem.MolFromSmiles(spectrum.structure)) in spectrum.nominal()
        alarms[is_present].append(not proposals or bool(why_absent(spectrum, proposals[0].mass)))
        if is_present:
            ranks.append(
                next(
                    (i for i, own in enumerate(proposals, 1) if own.formula == spectrum.formula),
                    999,
                )
            )
    shares = ", ".join(
        f"among the first {most} {statistics.fmean(rank <= most for rank in ranks):.0%}"
        for most in (1, 3, 8)
    )
    print(
        f"{len(ranks)} with a molecular ion: the formula is {shares}; said to be absent "
        f"{statistics.fmean(alarms[True]):.0%}"
    )
    print(f"{len(alarms[False])} without: said to be absent {statistics.fmean(alarms[False]):.0%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument(
        "--parts", nargs="*", default=["rules", "library", "speed", "advice", "formulas"]
    )
    arguments = parser.parse_args()
    rdBase.DisableLog("rdApp.*")
    warnings.simplefilter("ignore")
    spectra = read_spectra(path := str(arguments.folder / "ei.jsonl.gz"))
    accessions = [json.loads(line)["accession"] for line in read_text(path).splitlines()]
    with open(arguments.folder / "ei-test.tsv") as file:
        tested = {row["accession"] for row in csv.DictReader(file, delimiter="\t")}
    tests = [own for own, accession in zip(spectra, accessions, strict=True) if accession in tested]
    held_out, by_formula = {own.formula for own in tests}, defaultdict(list)
    for own in spectra:
        if (
            own.formula not in held_out
            and "." not in own.structure
            and own.formula.startswith("C")
            and own.formula[-1] not in "+-"
        ):
            by_formula[own.formula].append(own)
    draw = random.Random(1)
    formulas = draw.sample(sorted(by_formula), len(by_formula))
    # Half of the other formulas are for tuning, and half for the control and the advice.
    formulas = formulas[arguments.tuning :: 2]
    if arguments.tuning:
        small = (
            f
            for f in formulas
            if Chem.MolFromSmiles(by_formula[f][0].structure).GetNumHeavyAtoms() < 13
        )
        tests = [draw.choice(by_formula[f]) for f in small if 10 <= molgen.count(f) <= 10_000][:100]
    groups = [by_formula[f] for f in formulas if len(by_formula[f]) > 2][:90]
    controls = [(own, group[:6]) for group in groups for own in group[:6]]
    held_out |= {own.formula for own in tests} | {group[0].formula for group in groups}
    others = [own for formula in formulas for own in by_formula[formula]]

    print(f"{len(tests)} spectra, and {len(controls)} in the control")
    print(f"{'':28}{'mean RRP':>8}{'first':>7}{'first ten':>10}{'control':>9}")
    for name in (part for part in ("rules", "library") if part in arguments.parts):
        library = (
            model_of(fitted_weights([s for s in spectra if s.formula not in held_out], path))
            if name == "library"
            else None
        )
        with ThreadPoolExecutor() as pool:
            trials = list(pool.map(among_isomers, tests, [library] * len(tests)))
        control = [among_compounds(own, library, group) for own, group in controls]
        print_row("likelihood alone", (0, 1), trials, control)
        print_row(f"{name} alone", (1, 0), trials, control)
        for weight in (0.5, 1, 1.5, 2.5) if arguments.tuning else (1,):
            print_row(
                f"{name} and likelihood" + f" x{weight}" * arguments.tuning,
                (weight, 1),
                trials,
                control,
            )
        if "speed" in arguments.parts:
            print_speed(by_formula["C10H16O"][0], library, name)
    if "advice" in arguments.parts:
        print_advice(others)
    if "formulas" in arguments.parts:
        print_proposals(draw.sample([own for own in others if own.peaks[-1][0] < 400], 300))


if __name__ == "__main__":
    main()
