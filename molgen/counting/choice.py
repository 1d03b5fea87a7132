"""`count`: by formula or by walking, whichever is faster."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from typing import TYPE_CHECKING, Literal, Unpack, overload

from molgen.counting.plan import MAX_SECONDS, Plan
from molgen.generation.request import Part, Request
from molgen.generation.walking import Progress, count_by_walking, count_each_by_walking
from molgen.model.errors import InputError
from molgen.model.formula import Formula

if TYPE_CHECKING:
    from molgen.cluster.workers import Scheduler
    from molgen.constraints.options import Options

METHODS = ("auto", "formula", "walk")

_NEGLIGIBLE_SECONDS = 0.05
_SAMPLED_PARTS = 256


@overload
def count(
    formula: str | Formula,
    *,
    by_formula: Literal[False] = False,
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    part: Part | None = None,
    **constraints: Unpack[Options],
) -> int: ...
@overload
def count(
    formula: str | Formula,
    *,
    by_formula: Literal[True],
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    **constraints: Unpack[Options],
) -> dict[str, int]: ...
def count(
    formula: str | Formula,
    *,
    by_formula: bool = False,
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    part: Part | None = None,
    **constraints: Unpack[Options],
) -> int | dict[str, int]:
    """The number of molecules that `isomers` gives for the same arguments.

    `by_formula` gives a dict with the count of each exact formula that has isomers. `method` is
    "formula", which builds no structure; "walk", which visits them all; or "auto", the faster.
    A walk is shared among the workers of `scheduler`, a Dask `Client` or its address, if one is
    given. The other keywords are constraints, as for `isomers`.

    >>> count("C8H10N4O2")
    276652424652
    >>> count("C2H0-6", by_formula=True)
    {'C2H2': 1, 'C2H4': 1, 'C2H6': 1}
    """
    request = Request(
        formula,
        jobs=jobs,
        part=part,
        stereo=stereo,
        merge_enantiomers=merge_enantiomers,
        constraints=constraints,
    )
    counts = count_request(request, method, by_formula, scheduler=scheduler)
    if not counts:
        request.warn_of_misfit()
    return counts if by_formula else sum(counts.values())


def count_request(
    request: Request,
    method: str,
    by_formula: bool,
    progress: Progress | None = None,
    scheduler: Scheduler = None,
) -> dict[str, int]:
    """Counts that add up to the whole, without zeros. With `by_formula`, one for each formula."""
    if by_formula and request.part != (1, 1):
        raise InputError("a part cannot be counted by formula; leave out --part or --by-formula")
    if plan := _choose(request, method):
        counts = plan.run(request.jobs, lambda: progress and progress(0))
    elif scheduler is not None:
        counts = _count_on_workers(request, by_formula, progress, scheduler)
    elif by_formula:
        counts = count_each_by_walking(request, progress)
    else:
        counts = _count_as_one(request, progress)
    return {formula: number for formula, number in counts.items() if number}


def _count_on_workers(
    request: Request, by_formula: bool, progress: Progress | None, scheduler: Scheduler
) -> dict[str, int]:
    from molgen.cluster.workers import check_scheduler, on_workers

    check_scheduler(request, scheduler)
    work = count_each_by_walking if by_formula else _count_as_one
    counts = Counter[str]()
    for _, part in on_workers(
        work, request, scheduler, lambda: progress and progress(counts.total())
    ):
        counts.update(part)
    return counts


def _count_as_one(request: Request, progress: Progress | None = None) -> dict[str, int]:
    return {str(request.formula): count_by_walking(request, progress)}


def count_soon(request: Request, seconds: float) -> int | None:
    """By formula, if that is estimated to take no longer; or else by a walk that is cut short."""
    plan = None if request.needs_walking else Plan(request.compositions())
    if plan and not plan.obstacle and plan.seconds <= _NEGLIGIBLE_SECONDS:
        return sum(plan.run(request.jobs, list).values())
    if (walked := _count_within(request, 0.1 if plan else seconds / 5)) is not None:
        return walked
    if plan and not plan.obstacle and plan.seconds <= seconds:
        return sum(plan.run(request.jobs, list).values())
    return None


def count_if_in_reach(request: Request, poll: Callable[[], object]) -> int | None:
    """By formula and on one thread, so as to run beside a walk."""
    if request.needs_walking or (plan := Plan(request.compositions())).obstacle:
        return None
    return sum(plan.run(1, poll).values())


def _choose(request: Request, method: str) -> Plan | None:
    """None stands for walking."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose auto, formula or walk")
    if method == "formula" and request.needs_walking:
        raise InputError(f"{request.needs_walking} can only be counted by walking; omit --method")
    if method == "walk" or request.needs_walking:
        request.check_size()
        return None
    plan = Plan(request.compositions())
    if method == "auto" and request.walkable and _walk_beats(request, plan.seconds):
        return None
    if plan.obstacle:
        mend = "; --method walk will try, however long it takes" if request.walkable else ""
        raise InputError(f"{request.formula} is out of reach: {plan.obstacle}{mend}")
    return plan


class _TimeIsUp(Exception):
    """Unwinds the kernel."""


def _walk_beats(request: Request, seconds: float) -> bool:
    """Tries the whole walk for a moment, and then a sample of it."""
    if seconds < _NEGLIGIBLE_SECONDS:
        return False
    sample = copy(request)
    sample.part, sample.jobs = (1, _SAMPLED_PARTS), 1
    trials = (request, min(0.1, seconds / 20)), (sample, min(seconds, MAX_SECONDS) / _SAMPLED_PARTS)
    return any(_count_within(*trial) is not None for trial in trials)


def _count_within(request: Request, seconds: float) -> int | None:
    deadline = time.monotonic() + seconds

    def watch(_: int) -> None:
        if time.monotonic() > deadline:
            raise _TimeIsUp

    with suppress(_TimeIsUp):
        watch(total := count_by_walking(request, watch))
        return total
    return None
