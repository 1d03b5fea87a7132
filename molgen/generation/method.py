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
_FIRST_LINES_WORK = 1.5e6  # within which the stages should give them
_OPENINGS_WORK = 8e6
_QUICK_WORK = 5e6  # a search of no more may be slow to start
_ENDLESS_WORK = 1e12  # half a day
# The stages may be slow to start if they are this much faster to finish.
_WORTH_WAITING = 30

_LEAST_BREADTH, _BROADENING = 6, 4
_SAMPLE_SHARE = 0.01  # of the work that a sample estimates, which it may take itself
_LEAST_SAMPLE_WORK, _MOST_SAMPLE_WORK = 2e4, 3e5


class Method(NamedTuple):
    is_atoms_first: bool
    reason: str
    work: float | None = None
    """An estimate for the whole search, good to a factor of ten or so."""
    openings: Sequence[_kernel.Opening] = ()


def choose_method(
    stages: _kernel.Task,
    make_atoms_first: Callable[[], _kernel.Task],
    *,
    is_constrained: bool,
    is_listed: bool,
) -> Method:
    """The one that finishes first. But a list must also begin soon, if it takes long."""

    def stages_start_soon() -> bool:
        start = _kernel.survey_start(stages, _FIRST_LINES_WORK, _FIRST_LINES)
        return start.is_whole or start.structures >= _FIRST_LINES

    if not is_constrained and (not is_listed or stages_start_soon()):
        return Method(False, "they build nothing in vain")
    atoms_first = make_atoms_first()
    by_stages, by_atoms = _estimate(stages), _estimate(atoms_first)
    advantage = by_atoms.work / by_stages.work
    # A sample that found no structure has missed the part of the search that matters.
    is_credible = by_stages.structures > 0 or by_stages.work < _QUICK_WORK

    if advantage >= 1 and is_credible:
        if (
            not is_listed
            or by_stages.work < _QUICK_WORK
            or (is_constrained and stages_start_soon())
        ):
            return Method(False, f"atoms first would take {_times(advantage)}", by_stages.work)
        if advantage >= _WORTH_WAITING and by_stages.work < _ENDLESS_WORK:
            reason = f"atoms first would start sooner, but take {_times(advantage)}"
            return Method(False, reason, by_stages.work)
        reason = "the six stages would be slow to give the first lines"
    elif advantage < 1:
        reason = f"the six stages would take {_times(1 / advantage)}"
    else:
        reason = "a sample of the six stages found nothing"
    is_quick = by_atoms.work < _FIRST_LINES_WORK
    openings = (
        _kernel.find_openings(atoms_first, _OPENINGS_WORK) if is_listed and not is_quick else ()
    )
    return Method(True, reason, by_atoms.work, openings)


class _Estimate(NamedTuple):
    work: float
    structures: float


def _estimate(task: _kernel.Task) -> _Estimate:
    """By ever larger samples, until the next would cost more than a better choice could save."""
    found, breadth = _Estimate(_ENDLESS_WORK, 0), _LEAST_BREADTH
    while True:
        sample = _kernel.survey_sample(task, _BROADENING * _MOST_SAMPLE_WORK, breadth, breadth)
        if not sample.is_whole:
            return found._replace(work=max(found.work, sample.work))
        found = _Estimate(sample.work + 1, sample.structures)
        enough = min(max(_SAMPLE_SHARE * sample.work, _LEAST_SAMPLE_WORK), _MOST_SAMPLE_WORK)
        if sample.cost >= min(enough, sample.work):
            return found
        breadth *= _BROADENING


def _times(ratio: float) -> str:
    if ratio < 2:
        return "about as long, or longer"
    return "far longer" if ratio > 1e6 else f"about {float(f'{ratio:.0e}'):,.0f} times as long"
