"""`likely`: the isomers that look most like known compounds."""

from __future__ import annotations

import warnings
from itertools import islice
from typing import Unpack

from molgen.constraints.options import Constraints, documents_constraints
from molgen.formula.formula import Formula, atom_types
from molgen.formula.higher_valences import check_is_plain
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.generation.size import is_within
from molgen.molecules import known_compounds
from molgen.search.goals import Goal
from molgen.search.optimum import find_best
from molgen.utilities.errors import InputError, whole_number
from molgen.writing.ranking import Ranking
from molgen.writing.records import Progress

MAX_TOP = 10_000

# Scoring an isomer takes about as long as ten units of a search's work. This is some ten seconds.
_SCORING_WORK, _EXHAUSTIVE_WORK = 10, 2e8


@documents_constraints
def likely(
    formula: str | Formula,
    *,
    top: int = 20,
    seed: int = 0,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Ranking:
    """The isomers that look most like known compounds, by the descriptor `likelihood`.

    Every isomer is scored if that takes seconds. Otherwise they are searched by annealing, and a
    warning says that some may have been missed. `higher_valences` and `merge_kekule` are on unless
    they are given as False.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". Scores can be compared only within one formula.
    top
        How many of the likeliest to give.
    seed
        The seed of the annealing, if there is any.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Ranking
        The `top` likeliest isomers, each with its score, best first. With the extra `names`, it is
        written with the names of the known ones.

    Examples
    --------
    >>> likely("C6H6", top=1)[0].molecule.smiles
    'c1ccccc1'
    """
    plan = plan_for_likely(formula, jobs, constraints)
    found, _ = find_likely(plan, top, seed, None)
    if not found:
        warn_of_misfit(plan)
    return found


def plan_for_likely(formula: str | Formula, jobs: int | None, constraints: Constraints) -> Plan:
    formula = formula if isinstance(formula, Formula) else Formula(formula)
    constraints = with_defaults_of_likely(formula, constraints)
    return Plan(checked_request(formula, jobs=jobs, constraints=constraints))


def with_defaults_of_likely(formula: Formula, constraints: Constraints) -> Constraints:
    defaults: Constraints = {"merge_kekule": True}
    if "higher_valences" not in constraints and not constraints.get("valences"):
        try:
            check_is_plain(formula)
            defaults["higher_valences"] = True
        except InputError:
            if may_have_higher_valences(formula):
                message = f"{formula} is no plain formula, so its atoms keep their valences"
                warnings.warn(message, stacklevel=4)
    return defaults | constraints


def may_have_higher_valences(formula: Formula) -> bool:
    return any(atom.element in ("N", "P", "S") for atom in atom_types(formula)[0])


def find_likely(plan: Plan, top: int, seed: int, progress: Progress | None) -> tuple[Ranking, bool]:
    """The ranking, and whether every isomer was scored."""
    top, seed = whole_number("top", top, 1, MAX_TOP), whole_number("seed", seed, 0)
    plan.check_size()
    sizes = (sum(c.values()) for c in islice(plan.request.compositions(), 1000))
    if len(set(sizes)) > 1:
        message = "scores rank the isomers of one formula, and say little across formulas"
        warnings.warn(message, stacklevel=3)
    goal = Goal(None, "likelihood", None)
    # A check in Python sees every isomer, and is a thousand times as slow.
    work = _SCORING_WORK * (1000 if plan.has_checks() else 1)
    if is_exhaustive := is_within(plan, _EXHAUSTIVE_WORK, work):
        found = find_best(plan, goal, top, progress, None)
    else:
        from molgen.search.likely_annealing import anneal_likely

        found = Ranking(anneal_likely(plan, goal, top, seed, lambda: progress and progress(0)))
        warnings.warn(
            f"{plan.request.formula} has too many isomers to score them all, so these were found "
            "by annealing, which may have missed some"
            if found
            else f"no isomer of {plan.request.formula} that meets the constraints was found to "
            "anneal from, though there may be some; `molgen enumerate` searches to the end",
            stacklevel=3,
        )
    if known_compounds.is_installed():
        found._names = [(m, known_compounds.name_of(m.smiles)) for m, _ in found]
    return found, is_exhaustive
