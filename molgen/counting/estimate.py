"""`count --estimate`: a count from random samples of the search, with a confidence interval.

Each sample is unbiased (see kernel/running/surveys.cpp), and the interval comes from the spread of
several. Their size is set by counted work, so the result depends on the seed alone.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from molgen import _kernel
from molgen._pickles import pickled_as
from molgen.generation.kernel_input import within_limits
from molgen.generation.plan import Plan
from molgen.generation.search import Search
from molgen.generation.threads import Poll, in_threads

FULL_WORK = 7e7
SECONDS_PER_WORK = 4e-8

_SAMPLES = 20
# Student's t for so many samples is 2.09. Theirs is a skewed distribution, so the interval is taken
# on a logarithmic scale, and is wider. benchmarks/estimates.py measures how often it holds.
_BELOW, _ABOVE = 2.2, 2.5
_MOST_SURVEYED = 16  # searches, for the choice of an engine
_CHECKED_LINES = 150  # of each sample


@pickled_as("Estimate")
class Estimate(NamedTuple):
    """A number of isomers, with its 95% confidence interval. All three are equal if it is exact.

    Attributes
    ----------
    estimate
        The estimate.
    low
        The lower end of the interval.
    high
        The upper end.
    """

    estimate: int
    low: int
    high: int


class Sample(NamedTuple):
    structures: float
    work: float
    """That of the whole search."""
    cost: float
    is_exact: bool


class _Sampler:
    """Of one search."""

    def __init__(self, plan: Plan, search: Search, may_survey: bool) -> None:
        self._check = search.compiled.check if search.compiled else None
        output = _kernel.Format.SMILES if self._check else _kernel.Format.COUNT
        request = plan.request._replace(part=(1, 1))
        method = plan.method_for(search, False) if may_survey else None
        self._trial: _kernel.Survey | None = None
        self._task = search.task(request, output, method and method._replace(openings=()))

    def sample(
        self, breadth: float, most_work: float, seed: int, lines: int, poll: Poll
    ) -> Sample | None:
        """None if it takes more work. One of no lines is a trial, which guides the later ones."""
        poll()
        with within_limits():
            survey = _kernel.survey_output(
                self._task, most_work, breadth, seed % 2**64, lines, self._trial
            )
        if not survey.is_whole:
            return None
        if not lines:
            self._trial = survey
        is_exact, structures = math.isinf(breadth), survey.structures
        if self._check and lines:
            is_exact &= structures <= lines
            structures = 0
            for smiles, weight in survey.lines:
                poll()
                structures += weight * self._check(smiles)
        return Sample(structures, survey.work, survey.cost, is_exact)

    def calibrated(self, work: float, poll: Poll) -> tuple[float, Sample]:
        """The breadth at which a sample takes about so much work, and one of the trials."""
        self._trial = None
        breadth, found = 1.0, Sample(0, math.inf, work, False)
        while trial := self.sample(2 * breadth, 6 * work, int(breadth) + 2**40, 0, poll):
            breadth, found = 2 * breadth, trial
            if trial.cost > work or trial.cost >= trial.work:
                break
        return max(1, breadth * min(2, work / max(found.cost, 1))), found

    def samples(self, work: float, seed: int, lines: int, jobs: int, poll: Poll) -> list[Sample]:
        breadth, trial = self.calibrated(work / _SAMPLES, poll)
        whole = (
            self.sample(math.inf, work, 0, _SAMPLES * lines, poll)
            if trial.work < 0.7 * work
            else None
        )
        if whole and whole.is_exact:
            return [whole] * _SAMPLES
        # A sample that is cut short would be too low, so none is.
        tasks = [partial(self.sample, breadth, math.inf, seed + i, lines) for i in range(_SAMPLES)]
        found = (
            [task(poll) for task in tasks]
            if self._check or jobs == 1
            else in_threads(tasks, jobs, poll)
        )
        return [sample for sample in found if sample]


def samples_of(plan: Plan, work: float, seed: int, jobs: int, poll: Poll) -> list[Sample]:
    """Independent ones, of all its searches together. They take about so much work in all."""
    plan.check_size()
    searches = list(plan.searches())
    samplers = [_Sampler(plan, search, len(searches) <= _MOST_SURVEYED) for search in searches]
    sizes = [1.0] * len(samplers)
    if len(samplers) > 1:
        sizes = [
            1 + own.calibrated(work / _SAMPLES / len(samplers), poll)[1].structures
            for own in samplers
        ]
    shares = [0.3 / len(sizes) + 0.7 * size / sum(sizes) for size in sizes]
    lines = _CHECKED_LINES * work / FULL_WORK
    each = [
        own.samples(
            work * share,
            (seed * len(samplers) + i) * _SAMPLES,
            math.ceil(lines * share) + 1,
            jobs,
            poll,
        )
        for i, (own, share) in enumerate(zip(samplers, shares, strict=True))
    ]
    totals = [
        Sample(
            sum(s.structures for s in row),
            sum(s.work for s in row),
            sum(s.cost for s in row),
            all(s.is_exact for s in row),
        )
        for row in zip(*each, strict=True)
    ]
    return totals or [Sample(0, 0, 0, True)]


def interval_of(samples: Sequence[Sample]) -> Estimate | None:
    """None if they have found nothing, and yet have not seen all."""
    values = [sample.structures for sample in samples]
    if samples[0].is_exact:
        return Estimate(*[round(values[0])] * 3)
    if not (mean := statistics.fmean(values)):
        return None
    error = statistics.stdev(value / mean for value in values) / math.sqrt(len(values))
    low, high = mean * math.exp(-_BELOW * error), mean * math.exp(_ABOVE * error * (1 + error))
    return Estimate(max(1, round(mean)), max(1, math.floor(low)), math.ceil(high))
