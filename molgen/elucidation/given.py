"""Fitting a file's structures to the data, in place of a search."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence

from molgen._kernel import Findings
from molgen.atoms.compositions import Composition
from molgen.elucidation.candidates import Candidate
from molgen.elucidation.correlations import UNLIMITED
from molgen.elucidation.problem import Contradiction, Problem, Settings
from molgen.elucidation.running import Runner, Task
from molgen.formula.higher_valences import C, plain_formula
from molgen.graphs.graph import Graph
from molgen.reading.batch import Batch, Structures
from molgen.smiles.rdkit_bridge import read_smiles
from molgen.spectra.nmr_data import NmrData
from molgen.utilities.errors import InputError

_AT_ONCE = 32
_UNREADABLE, _OTHER_FORMULA = "cannot be read as one molecule", "have another formula"
_MISFIT = "have other hydrogens than the signals say, or break a constraint"


def fit_candidates(
    given: Sequence[tuple[str, Graph | None]],
    formulas: list[Composition] | None,
    data: NmrData,
    settings: Settings,
    runner: Runner,
) -> tuple[list[Candidate], bool]:
    """Those that can be assigned, each once, and whether there was time for all. Warnings count
    the others. With no `formulas`, any formula that fits the data will do."""
    left_out, by_formula = defaultdict(list), defaultdict(list)
    allowed = None if formulas is None else list(map(_elements_of, formulas))
    for name, graph in given:
        if not graph:
            left_out[_UNREADABLE].append(name)
        elif allowed is not None and _elements_of(graph.composition()) not in allowed:
            left_out[_OTHER_FORMULA].append(name)
        else:
            by_formula[frozenset(graph.composition().items())].append((name, graph))
    found: list[Candidate] = []
    for typed, named in by_formula.items():
        if not (problem := _problem_for(dict(typed), data, settings)):
            left_out[_MISFIT] += (name for name, _ in named)
            continue
        most = UNLIMITED if settings.stretch is None else settings.stretch
        merged = Findings(len(named))
        while named and not runner.is_time_up():
            batch, named[:_AT_ONCE] = named[:_AT_ONCE], []
            tasks = [
                Task(problem.solver.fit, [problem.units.plain_of(graph), most])
                for _, graph in batch
            ]
            for (name, _), outcome in zip(batch, runner.run(tasks, 1), strict=True):
                merged.merge(outcome.findings)
                left_out[_MISFIT] += [] if outcome.findings else [name]
        found += (Candidate(problem, finding) for finding in merged.ranked(UNLIMITED, 0))
    for cause, names in left_out.items():
        if names:
            warnings.warn(
                f"left out {len(names):,} of the candidates, which {cause}; the first is "
                f"{names[0][:200]}",
                stacklevel=1,
            )
    return found, not runner.is_time_up()


def _problem_for(typed: Composition, data: NmrData, settings: Settings) -> Problem | None:
    """The carbon of an isocyanide has a signal too, so such a structure needs its plain formula."""
    has_other_carbon = any(atom.element == "C" and atom != C for atom in typed)
    composition = plain_formula(typed) if has_other_carbon else typed
    if [atom for atom in composition if atom.element == "C"] != [C]:
        return None
    try:
        problem = Problem(data, composition, settings, with_groups=has_other_carbon)
    except Contradiction:
        return None
    return (
        problem
        if all(atom in problem.units.types or atom.element == "H" for atom in typed)
        else None
    )


def _elements_of(composition: Composition) -> Counter[str]:
    return Counter(atom.element for atom in Counter(composition).elements())


def read_candidates(given: Structures) -> list[tuple[str, Graph | None]]:
    """Each with how a message names it. One that cannot be read has no graph."""

    def graph_of(smiles: str | None) -> Graph | None:
        try:
            return read_smiles(smiles) if smiles else None
        except InputError:
            return None

    batch = Batch(given)
    place = "at line" if batch.failures.source else "number"
    return [(f"{place} {entry.line or 1}", graph_of(entry.smiles)) for entry in batch.entries]
