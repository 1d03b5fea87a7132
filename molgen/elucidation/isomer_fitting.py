"""Spectra without correlations: the formula's isomers are listed, and each is fitted to them.

Such carbons differ at most by their shifts, so a search over individual atoms would build each
structure once for every way to assign them.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import Any

from molgen import _kernel
from molgen._kernel import Format
from molgen.constraints.readers import read_constraints
from molgen.constraints.structural import ONE_KEKULE_FORM
from molgen.elucidation.problem import Problem
from molgen.elucidation.running import Runner, Task
from molgen.generation.plan import Plan
from molgen.generation.size import is_within
from molgen.generation.stream import chunks_of

# A plan counts its work in smaller units, and fitting an isomer takes about so many of those.
_UNITS_OF_A_PLAN, _FITTING_WORK = 25, 200
_CHUNK_BYTES, _CHUNKS_AT_ONCE = 1 << 17, 16


class IsomerFitting:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._has_fitted_regular = False

    def fit(self, runner: Runner, findings: _kernel.Findings, top: int, work: float) -> bool:
        """Returns whether all have been fitted.

        If that is too much work, it tries those with one signal for each class of carbons.
        """
        problem = self._problem
        if not problem.settings.plan.request.walkable:
            return False
        implied = _implied_by(problem)
        if is_within(plan := _plan_with(problem, implied), work * _UNITS_OF_A_PLAN, _FITTING_WORK):
            return _fit_all(plan, problem, runner, findings, top)
        if problem.carbons and problem.extra_carbons and not self._has_fitted_regular:
            plan = _plan_with(problem, implied | {"c13_signals": len(problem.carbons)})
            if is_within(plan, work * _UNITS_OF_A_PLAN, _FITTING_WORK):
                self._has_fitted_regular = _fit_all(plan, problem, runner, findings, top)
        return False


def _implied_by(problem: Problem) -> dict[str, Any]:
    """Constraints that every structure that fits must meet."""
    if not problem.carbons:
        return {}
    least, most = Counter[int](), Counter(dict.fromkeys(range(4), problem.extra_carbons))
    for signal in problem.carbons:
        possible = signal.hydrogens or range(5)
        most.update(dict.fromkeys(possible, signal.atoms))
        least.update(dict.fromkeys(possible if len(possible) == 1 else (), signal.atoms))
    everything = sum(signal.atoms for signal in problem.carbons) + problem.extra_carbons
    hydrogens = [
        f"CH{n}={least[n]}-{most[n]}" for n in range(4) if least[n] or most[n] < everything
    ]
    if not problem.settings.obeys_ranges:
        return {"hydrogens": hydrogens}
    spans = [(problem.units.states[i], span) for i, _, span in problem.units.spans()]
    hybridization = []
    for raises, name in enumerate(("Csp3", "Csp2", "Csp")):
        low, high = 0, problem.extra_carbons
        for signal in problem.carbons:
            its_raises = {
                state.raises
                for state, span in spans
                if span.has(signal.shift or 0) and state.hydrogens in (signal.hydrogens or range(5))
            }
            low, high = (
                low + signal.atoms * (its_raises == {raises}),
                high + signal.atoms * (raises in its_raises),
            )
        hybridization += [f"{name}={low}-{high}"] * (low > 0 or high < everything)
    return {"hydrogens": hydrogens, "hybridization": hybridization}


def _plan_with(problem: Problem, implied: dict[str, Any]) -> Plan:
    """It keeps every Kekulé form, and leaves any checks in Python to the findings."""
    request = problem.settings.plan.request
    own = [c for c in request.constraints if c is not ONE_KEKULE_FORM]
    return Plan(
        request._replace(
            constraints=(*read_constraints(implied)[1], *own),
            keywords=tuple(pair for pair in request.keywords if pair[0] != "merge_kekule"),
            select=lambda formula: filter(problem.units.stands_for, request.select(formula)),
        )
    )


def _fit_all(
    plan: Plan, problem: Problem, runner: Runner, findings: _kernel.Findings, top: int
) -> bool:
    chunks = _even_chunks(plan, runner)
    # The first few set a ceiling, which spares the later ones most of the scoring.
    for size in chain([2, 4], repeat(_CHUNKS_AT_ONCE)):
        if not (tasks := [Task(problem.solver.fit_lines, [own]) for own in islice(chunks, size)]):
            break
        for outcome in runner.run(tasks, top, findings.ceiling(0)):
            findings.merge(outcome.findings)
    return not runner.is_time_up()


def _even_chunks(plan: Plan, runner: Runner) -> Iterator[bytes]:
    """The stream's own chunks depend on the number of threads."""
    waiting = b""
    for task in plan.tasks():
        for text in chunks_of(task, Format.SMILES):
            if runner.is_time_up():
                yield waiting
                return
            waiting, start = waiting + text.encode(), 0
            while (end := waiting.find(b"\n", start + _CHUNK_BYTES) + 1) > 0:
                yield waiting[start:end]
                start = end
            waiting = waiting[start:]
    yield waiting
