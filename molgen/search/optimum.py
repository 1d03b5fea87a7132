"""`best`: the true optimum, by exhaustion."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from functools import partial
from typing import Unpack

from molgen import _kernel
from molgen.constraints.constraint import BestSoFar
from molgen.constraints.options import Constraints, documents_constraints
from molgen.formula.formula import Formula
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import Part, checked_request
from molgen.generation.stream import batches_of
from molgen.molecules.molecule import trusted_molecule
from molgen.search.goals import Goal, Property, Target
from molgen.utilities.errors import whole_number
from molgen.utilities.processes import in_processes
from molgen.writing.molecules import Scheduler
from molgen.writing.ranking import Ranking, Scored
from molgen.writing.records import Progress

MAX_TOP = 1_000_000


@documents_constraints
def best(
    formula: str | Formula,
    *,
    minimize: Property | None = None,
    maximize: Property | None = None,
    target: Target | None = None,
    top: int = 1,
    jobs: int | None = None,
    part: Part | None = None,
    scheduler: Scheduler = None,
    **constraints: Unpack[Constraints],
) -> Ranking:
    """The best isomers by some property.

    Every isomer is considered, so these are the true optima. Of equally good ones, those that
    `isomers` lists first are taken.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    minimize
        The property to make as low as possible: a name, a sum such as "2*wiener-randic", or any
        function of a `Molecule`. Give one of `minimize`, `maximize` and `target`.
    maximize
        The property to make as high as possible.
    target
        A property and the value to come near: "wiener=80" or `(property, 80)`.
    top
        How many of the best to give.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    part
        One of several disjoint shares of the isomers: "2/8" or `(2, 8)` is the second of eight.
    scheduler
        A Dask `Client` or its address, whose workers then share the work.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Ranking
        The `top` best isomers, each with its value, best first.

    Examples
    --------
    >>> best("C8H18", maximize="wiener")
    [Scored(molecule=Molecule('CCCCCCCC'), value=84.0)]
    """
    plan = Plan(checked_request(formula, jobs=jobs, part=part, constraints=constraints))
    if not (found := find_best(plan, Goal(minimize, maximize, target), top, None, scheduler)):
        warn_of_misfit(plan)
    return found


def find_best(
    plan: Plan, goal: Goal, top: int, progress: Progress | None, scheduler: Scheduler
) -> Ranking:
    top = whole_number("top", top, 1, MAX_TOP)
    plan.check_size()
    if scheduler is None:
        return Ranking(_exhaust(goal, top, plan, progress))
    from molgen.cluster.workers import check_scheduler, on_workers

    check_scheduler(plan.request, scheduler)
    work = partial(_exhaust, goal, top)
    # Ties go by the number of the part, so that the workers' pace does not matter.
    kept: list[tuple[float, int, int, Scored]] = []
    for part, found in on_workers(work, plan.request, scheduler, lambda: progress and progress(0)):
        kept += ((goal.cost(scored), part, place, scored) for place, scored in enumerate(found))
        kept = sorted(kept)[:top]
    return Ranking(entry[-1] for entry in kept)


def _exhaust(goal: Goal, top: int, plan: Plan, progress: Progress | None = None) -> list[Scored]:
    # The kernel may drop what it has seen bettered, unless a later check could drop the better.
    sifted = goal.is_built_in and not plan.has_checks()
    if sifted:
        best_so_far = BestSoFar("the goal", [_kernel.best_so_far(goal.kernel, top)])
        plan = plan.varied(constraints=(*plan.request.constraints, best_so_far))

    def best_of(lines: list[str]) -> tuple[int, list[tuple[str, float]]]:
        scored = (Scored(own, goal.value(own)) for own in map(trusted_molecule, lines))
        kept = heapq.nsmallest(
            top, (own for own in scored if goal.cost(own) < math.inf), key=goal.cost
        )
        return len(lines), [(own.smiles, value) for own, value in kept]

    def candidates() -> Iterator[Scored]:
        done = 0
        # A user's own function may have side effects, and so stays in this process.
        jobs = plan.request.jobs if goal.is_named and not sifted else 1
        for seen, kept in in_processes(best_of, batches_of(plan), jobs):
            yield from (Scored(trusted_molecule(smiles), value) for smiles, value in kept)
            done += 0 if sifted else seen
            if progress:
                progress(done)

    return heapq.nsmallest(top, candidates(), key=goal.cost)
