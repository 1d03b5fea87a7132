"""`best`: the true optimum, by exhaustion."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Unpack

from molgen import _kernel
from molgen.constraints.constraint import Fixed
from molgen.formats.ranking import Ranking, Scored
from molgen.generation.request import Part, Request
from molgen.generation.walking import Progress, batches_of
from molgen.model.errors import whole_number
from molgen.model.formula import Formula
from molgen.model.molecule import Molecule
from molgen.search.goals import Goal, Property, Target

if TYPE_CHECKING:
    from molgen.cluster.workers import Scheduler
    from molgen.constraints.options import Options

MAX_TOP = 1_000_000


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
    **constraints: Unpack[Options],
) -> Ranking:
    """The `top` best isomers, each as a molecule and its value, best first.

    Every isomer is considered, so these are the true optima. Of equally good ones, those that
    `isomers` lists first are taken. A property is a name or any function of a `Molecule`.
    `scheduler` is a Dask `Client` or its address.

    >>> best("C8H18", maximize="wiener")
    [Scored(molecule=Molecule('CCCCCCCC'), value=84.0)]
    """
    request = Request(formula, jobs=jobs, part=part, constraints=constraints)
    if not (found := find_best(request, Goal(minimize, maximize, target), top, None, scheduler)):
        request.warn_of_misfit()
    return found


def find_best(
    request: Request, goal: Goal, top: int, progress: Progress | None, scheduler: Scheduler
) -> Ranking:
    top = whole_number("top", top, 1, MAX_TOP)
    request.check_size()
    if scheduler is None:
        return Ranking(_exhaust(goal, top, request, progress))
    from molgen.cluster.workers import check_scheduler, on_workers

    check_scheduler(request, scheduler)
    work = partial(_exhaust, goal, top)
    # Ties go by the number of the part, so that the workers' pace does not matter.
    kept: list[tuple[float, int, int, Scored]] = []
    for part, found in on_workers(work, request, scheduler, lambda: progress and progress(0)):
        kept += ((goal.cost(scored), part, place, scored) for place, scored in enumerate(found))
        kept = sorted(kept)[:top]
    return Ranking(entry[-1] for entry in kept)


def _exhaust(
    goal: Goal, top: int, request: Request, progress: Progress | None = None
) -> list[Scored]:
    # The kernel may drop what it has seen bettered, unless a later check could drop the better.
    sifted = goal.is_built_in and not request.has_checks()
    if sifted:
        request = request.narrowed(Fixed("the goal", [_kernel.contenders(goal.kernel, top)]))

    def candidates() -> Iterator[Scored]:
        done = 0
        for lines in batches_of(request):
            for molecule in map(Molecule._of_line, lines):
                if goal.cost(scored := Scored(molecule, goal.value(molecule))) < math.inf:
                    yield scored
            done += 0 if sifted else len(lines)
            if progress:
                progress(done)

    return heapq.nsmallest(top, candidates(), key=goal.cost)
