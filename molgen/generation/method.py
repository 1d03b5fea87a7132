"""The choice of an engine for one exact formula, by short surveys of both.

The stages build an isomer a hundred times as fast as the atoms-first search, but may build a
million in vain for each that the constraints keep. Surveys count work and read no clock, so every
machine, thread and part makes the same choice. A unit of work is about 40 ns.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from molgen import _kernel

_FIRST_LINES = 10
_FIRST_LINES_WORK = 2e6  # within which the stages should give them
_OPENINGS_WORK = 1e8
_QUICK_WORK = 5e6  # a search of no more may be slow to start
# The stages may also be slow to start if they are so many times as fast, and take under an hour.
_WORTH_WAITING, _LONG_WORK = 30, 1e11
_ENDLESS_WORK = 1e16  # ten years
_SLOW_START = "the six stages would be slow to give the first lines"

_LEAST_BREADTH, _BROADENING = 6, 4
_SAMPLE_SHARE = 0.01  # of the work that a sample estimates, which it may take itself
_LEAST_SAMPLE_WORK, _SAMPLE_WORK, _COUNT_SAMPLE_WORK = 2e4, 3e5, 5e6


class Method(NamedTuple):
    is_atoms_first: bool
    reason: str
    work: float | None = None
    """An estimate for the whole search, good to a factor of ten or so."""
    openings: Sequence[_kernel.Opening] = ()


def method_with_constraints(
    stages: _kernel.Task, atoms_first: _kernel.Task, is_listed: bool
) -> Method:
    """The one that finishes first. But a list must also begin soon, if it takes long."""
    by_stages, by_atoms = (_estimate(task, _SAMPLE_WORK) for task in (stages, atoms_first))
    # Nobody waits for the first lines of a count, so it can afford larger samples.
    affordable = min(_SAMPLE_SHARE * min(by_stages.work, by_atoms.work), _COUNT_SAMPLE_WORK)
    if not is_listed and affordable > 2 * _SAMPLE_WORK:
        by_stages, by_atoms = (_estimate(task, affordable) for task in (stages, atoms_first))
    advantage = by_atoms.work / by_stages.work
    is_worth_waiting = advantage > _WORTH_WAITING and by_stages.work < _LONG_WORK
    if advantage < 1:
        reason = f"by estimate the six stages would take {_times(1 / advantage)}"
    elif (by_stages.structures and not is_listed) or _starts_within(stages, _FIRST_LINES_WORK):
        return Method(
            False, f"by estimate atoms first would take {_times(advantage)}", by_stages.work
        )
    elif not by_stages.structures:
        # Such a sample has missed the part of the search that matters.
        reason = "a sample of the six stages found nothing"
    elif by_stages.work < _QUICK_WORK or is_worth_waiting:
        reason = f"atoms first would start sooner, but take {_times(advantage)}"
        return Method(False, reason, by_stages.work)
    else:
        reason = _SLOW_START
    needs_openings = is_listed and by_atoms.work > _FIRST_LINES_WORK
    work = min(by_atoms.work / 3, _OPENINGS_WORK)
    openings = _kernel.find_openings(atoms_first, work) if needs_openings else ()
    return Method(True, reason, by_atoms.work, openings)


def method_without_constraints(
    stages: _kernel.Task, make_atoms_first: Callable[[], _kernel.Task]
) -> Method | None:
    """For a list. None stands for the stages, which serve unless they neither start nor end."""
    if (
        _starts_within(stages, _FIRST_LINES_WORK / 4)
        or _estimate(stages, _SAMPLE_WORK).work < _ENDLESS_WORK
    ):
        return None
    return Method(
        True, _SLOW_START, None, _kernel.find_openings(make_atoms_first(), _OPENINGS_WORK)
    )


def _starts_within(task: _kernel.Task, work: float) -> bool:
    start = _kernel.survey_start(task, work, _FIRST_LINES)
    return start.is_whole or start.structures >= _FIRST_LINES


class _Estimate(NamedTuple):
    work: float
    structures: float


def _estimate(task: _kernel.Task, most_work: float) -> _Estimate:
    """By ever larger samples, until the next would cost more than a better choice could save."""
    found, breadth = _Estimate(_LONG_WORK, 0), _LEAST_BREADTH
    while True:
        sample = _kernel.survey_sample(task, _BROADENING * most_work, breadth, breadth)
        if not sample.is_whole:
            return found._replace(work=max(found.work, sample.work))
        found = _Estimate(sample.work + 1, sample.structures)
        enough = min(max(_SAMPLE_SHARE * sample.work, _LEAST_SAMPLE_WORK), most_work)
        # One that found no structure may have missed nearly everything.
        if sample.cost >= min(enough if sample.structures else most_work, sample.work / 2):
            return found
        breadth *= _BROADENING


def _times(ratio: float) -> str:
    if ratio < 2:
        return "about as long, or longer"
    return "far longer" if ratio > 1e6 else f"about {float(f'{ratio:.0e}'):,.0f} times as long"
