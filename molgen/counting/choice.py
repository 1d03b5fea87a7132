"""`count`: by formula or by walking, whichever is faster."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Literal, Unpack, overload

from molgen.constraints.options import Constraints, documents_constraints
from molgen.counting.by_formula import MAX_SECONDS, FormulaCount
from molgen.counting.estimate import Estimate
from molgen.counting.estimating import estimate_isomers
from molgen.counting.formula_counts import formula_count
from molgen.formula.formula import Formula
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import WHOLE, Part, checked_request
from molgen.generation.stream import count_by_walking, count_each_by_walking
from molgen.utilities.errors import InputError
from molgen.writing.molecules import Scheduler
from molgen.writing.records import Progress

METHODS = ("auto", "formula", "walk")

_NEGLIGIBLE_SECONDS = 0.05
_SAMPLED_PARTS = 256


@overload
def count(
    formula: str | Formula,
    *,
    by_formula: Literal[False] = False,
    estimate: Literal[False] = False,
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    part: Part | None = None,
    **constraints: Unpack[Constraints],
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
    **constraints: Unpack[Constraints],
) -> dict[str, int]: ...
@overload
def count(
    formula: str | Formula,
    *,
    estimate: Literal[True],
    seed: int = 0,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Estimate: ...
@documents_constraints
def count(
    formula: str | Formula,
    *,
    by_formula: bool = False,
    estimate: bool = False,
    seed: int = 0,
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    part: Part | None = None,
    **constraints: Unpack[Constraints],
) -> int | dict[str, int] | Estimate:
    """The number of molecules that `isomers` gives for the same arguments.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    by_formula
        Return what `count_by_formula` does.
    estimate
        Return what `estimate_count` does.
    seed
        The seed of an estimate.
    method
        "formula" builds no structure, "walk" visits them all, and "auto" takes the faster.
    stereo
        Take the stereoisomers of each constitutional isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    scheduler
        A Dask `Client` or its address, whose workers then share the work.
    part
        One of several disjoint shares of the isomers: "2/8" or `(2, 8)` is the second of eight.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    int
        The number of isomers, with `by_formula` a dict, and with `estimate` an `Estimate`.

    Examples
    --------
    >>> count("C8H10N4O2")
    276652424652
    """
    request = checked_request(
        formula,
        jobs=jobs,
        part=part,
        stereo=stereo,
        merge_enantiomers=merge_enantiomers,
        constraints=constraints,
    )
    plan = Plan(request)
    if estimate:
        check_goes_with_estimate(by_formula, method, scheduler)
        return estimate_isomers(plan, seed, lambda: None)
    if not (counts := count_isomers(plan, method, by_formula, scheduler=scheduler)):
        warn_of_misfit(plan)
    return counts if by_formula else sum(counts.values())


@documents_constraints
def count_by_formula(
    formula: str | Formula,
    *,
    method: str = "auto",
    stereo: bool = False,
    merge_enantiomers: bool = False,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    **constraints: Unpack[Constraints],
) -> dict[str, int]:
    """The number of isomers of each exact formula within a formula with ranges.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    method
        "formula" builds no structure, "walk" visits them all, and "auto" takes the faster.
    stereo
        Take the stereoisomers of each constitutional isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    scheduler
        A Dask `Client` or its address, whose workers then share the work.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    dict
        From each exact formula that has isomers to their number.

    Examples
    --------
    >>> count_by_formula("C2H0-6")
    {'C2H2': 1, 'C2H4': 1, 'C2H6': 1}
    """
    request = checked_request(
        formula,
        jobs=jobs,
        stereo=stereo,
        merge_enantiomers=merge_enantiomers,
        constraints=constraints,
    )
    plan = Plan(request)
    if not (counts := count_isomers(plan, method, by_formula=True, scheduler=scheduler)):
        warn_of_misfit(plan)
    return counts


def check_goes_with_estimate(by_formula: bool, method: str, scheduler: Scheduler) -> None:
    if by_formula or method != "auto" or scheduler is not None:
        raise InputError("--estimate does not go with --by-formula, --method or --scheduler")


def count_isomers(
    plan: Plan,
    method: str,
    by_formula: bool,
    progress: Progress | None = None,
    scheduler: Scheduler = None,
) -> dict[str, int]:
    """Counts that add up to the whole, without zeros. With `by_formula`, one for each formula."""
    if by_formula and plan.request.part != WHOLE:
        raise InputError("a part cannot be counted by formula; leave out --part or --by-formula")
    if isinstance(chosen := plan_count(plan, method), FormulaCount):
        counts = chosen.run(plan.request.jobs, lambda: progress and progress(0))
    elif scheduler is not None:
        counts = _count_on_workers(plan, by_formula, progress, scheduler)
    elif by_formula:
        counts = count_each_by_walking(plan, progress)
    else:
        counts = _count_as_one(plan, progress)
    return {formula: number for formula, number in counts.items() if number}


def _count_on_workers(
    plan: Plan, by_formula: bool, progress: Progress | None, scheduler: Scheduler
) -> dict[str, int]:
    from molgen.cluster.workers import check_scheduler, on_workers

    check_scheduler(plan.request, scheduler)
    work = count_each_by_walking if by_formula else _count_as_one
    counts = Counter[str]()
    for _, part in on_workers(
        work, plan.request, scheduler, lambda: progress and progress(counts.total())
    ):
        counts.update(part)
    return counts


def _count_as_one(plan: Plan, progress: Progress | None = None) -> dict[str, int]:
    return {str(plan.request.formula): count_by_walking(plan, progress)}


def count_soon(plan: Plan, seconds: float) -> int | None:
    """By formula, if that is estimated to take no longer; or else by a walk that is cut short."""
    counter = None if plan.request.needs_walking else formula_count(plan)
    if counter and not counter.obstacle and counter.seconds <= _NEGLIGIBLE_SECONDS:
        return sum(counter.run(plan.request.jobs, list).values())
    if (walked := _count_within(plan, 0.1 if counter else seconds / 5)) is not None:
        return walked
    if counter and not counter.obstacle and counter.seconds <= seconds:
        return sum(counter.run(plan.request.jobs, list).values())
    return None


def count_if_in_reach(plan: Plan, poll: Callable[[], object]) -> int | None:
    """By formula and on one thread, so as to run beside a walk."""
    if plan.request.needs_walking or (counter := formula_count(plan)).obstacle:
        return None
    return sum(counter.run(1, poll).values())


def plan_count(plan: Plan, method: str) -> FormulaCount | Plan:
    """A count by formula, or the plan itself if its structures are to be visited."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose auto, formula or walk")
    if method == "formula" and plan.request.needs_walking:
        raise InputError(
            f"{plan.request.needs_walking} can only be counted by walking; omit --method"
        )
    if method == "walk" or plan.request.needs_walking:
        plan.check_size()
        return plan
    counter = formula_count(plan)
    # Constraints may leave few isomers of a huge formula, and a sample need not show that.
    must_try = counter.obstacle and (plan.request.constraints or plan.request.stereo)
    if (
        method == "auto"
        and plan.request.walkable
        and (must_try or _walk_beats(plan, counter.seconds))
    ):
        return plan
    if counter.obstacle:
        mend = "; --method walk will try, however long it takes" if plan.request.walkable else ""
        raise InputError(f"{plan.request.formula} is out of reach: {counter.obstacle}{mend}")
    return counter


class _TimeIsUp(Exception):
    """Unwinds the kernel."""


def _walk_beats(plan: Plan, seconds: float) -> bool:
    """Tries the whole walk for a moment, and then a sample of it."""
    if seconds < _NEGLIGIBLE_SECONDS:
        return False
    sample = plan.varied(part=(1, _SAMPLED_PARTS), jobs=1)
    trials = (plan, min(0.1, seconds / 20)), (sample, min(seconds, MAX_SECONDS) / _SAMPLED_PARTS)
    return any(_count_within(*trial) is not None for trial in trials)


def _count_within(plan: Plan, seconds: float) -> int | None:
    deadline = time.monotonic() + seconds

    def watch(_: int) -> None:
        if time.monotonic() > deadline:
            raise _TimeIsUp

    with suppress(_TimeIsUp):
        watch(total := count_by_walking(plan, watch))
        return total
    return None
