"""`estimate_count`: exact if that is quick, and otherwise from samples."""

from __future__ import annotations

import warnings
from typing import Unpack

from molgen.constraints.options import Constraints, documents_constraints
from molgen.counting.estimate import FULL_WORK, SECONDS_PER_WORK, Estimate, interval_of, samples_of
from molgen.counting.formula_counts import formula_count
from molgen.formula.formula import Formula
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import WHOLE, checked_request
from molgen.generation.threads import Poll
from molgen.utilities.errors import InputError, whole_number

_EXACT_SECONDS = 2


@documents_constraints
def estimate_count(
    formula: str | Formula,
    *,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Estimate:
    """An estimate of what `count` would give, in about five seconds.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    stereo
        Take the stereoisomers of each constitutional isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Estimate
        With its 95% confidence interval.

    Examples
    --------
    >>> estimate_count("C6H6", forbid="C#C")
    Estimate(estimate=164, low=164, high=164)
    """
    plan = Plan(
        checked_request(
            formula,
            jobs=jobs,
            stereo=stereo,
            merge_enantiomers=merge_enantiomers,
            constraints=constraints,
        )
    )
    if not (found := estimate_isomers(plan, seed, lambda: None)).high:
        warn_of_misfit(plan)
    return found


def estimate_isomers(plan: Plan, seed: int, poll: Poll) -> Estimate:
    request = plan.request
    seed = whole_number("seed", seed, 0)
    if request.part != WHOLE:
        raise InputError("--estimate is for the whole; leave out --part")
    if not request.needs_walking:
        counter = formula_count(plan)
        if not counter.obstacle and (counter.seconds < _EXACT_SECONDS or not request.walkable):
            return Estimate(*[sum(counter.run(request.jobs, poll).values())] * 3)
    if found := interval_of(samples_of(plan, FULL_WORK, seed, request.jobs, poll)):
        return found
    warnings.warn(
        "the samples met no isomer, so there is no estimate, and the upper end is only that of the "
        "bare formula",
        stacklevel=1,
    )
    return Estimate(0, 0, _upper_bound(plan, seed, poll))


def _upper_bound(plan: Plan, seed: int, poll: Poll) -> int:
    """That of the constitutional isomers, times 2 for each atom if they have stereoisomers."""
    request = plan.request
    bare = plan.varied(constraints=(), keywords=(), stereo=False, merge_enantiomers=False)
    counter = formula_count(bare)
    sampled = (
        None
        if counter.seconds < _EXACT_SECONDS
        else interval_of(samples_of(bare, FULL_WORK / 5, seed, request.jobs, poll))
    )
    if not sampled and counter.obstacle:
        raise InputError(f"{request.formula} is out of reach: the samples meet none of its isomers")
    most = sampled.high if sampled else sum(counter.run(request.jobs, poll).values())
    return most << request.most_heavy_atoms() * request.stereo


def rough_size(plan: Plan, poll: Poll) -> tuple[int | None, float]:
    """The isomers of its part and the seconds to walk them, from a second's work on one thread."""
    samples = samples_of(plan, FULL_WORK / 4, 0, 1, poll)
    found, parts = interval_of(samples), plan.request.part[1]
    seconds = SECONDS_PER_WORK * sum(sample.work for sample in samples) / len(samples)
    return found and found.estimate // parts, seconds / parts / plan.request.jobs
