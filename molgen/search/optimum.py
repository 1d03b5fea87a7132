"""`best`: the true optimum, by exhaustion."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

from molgen import _kernel
from molgen.constraints.constraint import Fixed
from molgen.generation.request import Part, Request
from molgen.generation.walking import Progress, batches_of
from molgen.model.errors import whole_number
from molgen.model.formula import Formula
from molgen.model.molecule import Molecule
from molgen.search.goals import Goal, Property, Scored, Target

if TYPE_CHECKING:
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
    **constraints: Unpack[Options],
) -> list[Scored]:
    """The `top` best isomers, each as a molecule and its value, best first.

    Every isomer is considered, so these are the true optima. Of equally good ones, those that
    `isomers` lists first are taken. A property is a name or any function of a `Molecule`.

    >>> best("C8H18", maximize="wiener")
    [Scored(molecule=Molecule('CCCCCCCC'), value=84.0)]
    """
    request = Request(formula, jobs=jobs, part=part, constraints=constraints)
    if not (found := exhaust(request, Goal(minimize, maximize, target), top)):
        request.warn_of_misfit()
    return found


def exhaust(
    request: Request, goal: Goal, top: int, progress: Progress | None = None
) -> list[Scored]:
    top = whole_number("top", top, 1, MAX_TOP)
    request.check_size()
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
