"""Which searches to run for one problem, and for how long.

Annealing finds the best structures soon, and so tells how many correlations must be stretched. The
exhaustive search then looks for all that stretch no more. All effort is counted as work, so the
result is the same on any number of cores.
"""

import math
from collections.abc import Sequence

from molgen import _kernel
from molgen.elucidation.correlations import UNLIMITED
from molgen.elucidation.isomer_fitting import IsomerFitting
from molgen.elucidation.problem import Problem
from molgen.elucidation.running import Outcome, Runner, Task

SECOND = 1e6
"""About the work that one core does in that time."""
RIVAL_MARGIN = 6.0
"""A structure with more stretched correlations than the best is listed if it scores this near."""

_PARTS = 8
_FIRST_LOOK, _RIVALS_LOOK = 0.2 * SECOND, 0.5 * SECOND
_ANNEALING, _EXHAUSTIVE, _EXHAUSTIVE_IF_AGREED = 26 * SECOND, 10 * SECOND, 4 * SECOND
_FIRST_LISTING, _FOR_ALL = 2 * SECOND, 30 * SECOND
_RUNS, _AGREEING, _GROWTH = 4, 3, 2.5
# One more stretched correlation takes at least so many times the work.
_LEAST_GROWTH = 2


class Search:
    def __init__(
        self, problem: Problem, runner: Runner, top: int, seed: int, effort: float
    ) -> None:
        """`effort` scales the limits of work."""
        self.problem, self.runner, self.top = problem, runner, top
        self.findings = _kernel.Findings(top)
        self.exhausted = -1
        """All structures that stretch at most so many correlations have been seen."""
        self.has_agreed = False
        """Whether independent runs of annealing have ended with the same best structure."""
        self._seed, self._effort = seed, effort
        self._rounds, self._annealed, self._last_work = 0, 0.0, 0.0
        self._isomers = IsomerFitting(problem)
        lsd, stretch = problem.data.lsd, problem.settings.stretch
        self.stretch = lsd.most_stretched if lsd and stretch is None else stretch

    def needed(self) -> int:
        """The number of stretched correlations that the answer allows."""
        if self.stretch is not None:
            return self.stretch
        return best.fit.concessions if (best := self.findings.best()) else 0

    @property
    def is_complete(self) -> bool:
        return self.exhausted >= min(self.needed(), len(self.problem.correlations))

    def ranked(self) -> list[_kernel.Finding]:
        return self.findings.ranked(self.needed(), RIVAL_MARGIN)

    def run(self, *, wants_all: bool = False) -> None:
        if self.problem.data.signals:
            self.exhaust(self.needed(), _FIRST_LOOK, parts=1)
        if self.is_complete and (self.stretch is not None or not self._may_concede()):
            return
        if self.problem.data.lsd:
            self.exhaust(self.needed(), math.inf)
            return
        for_listing = _FIRST_LISTING if self.problem.data.signals else _FOR_ALL * self._effort
        if not self.problem.correlations and self._fit_isomers(for_listing):
            return
        self._anneal_until_agreed(_ANNEALING * self._effort)
        work = self._effort * (
            _FOR_ALL if wants_all else _EXHAUSTIVE_IF_AGREED if self.has_agreed else _EXHAUSTIVE
        )
        while (
            not self._complete(work) and self.runner.has_time_limit and not self.runner.is_time_up()
        ):
            # The time is shared, since either search may be the one that gets there.
            self._anneal_until_agreed(self._annealed + work)
            work *= 3
        if self.is_complete and self.stretch is None and self.problem.correlations:
            self.exhaust(self.exhausted + 1, _RIVALS_LOOK, parts=1)

    def _may_concede(self) -> bool:
        """Whether a structure beyond the exhaustive search might be the better answer."""
        return bool(self.problem.correlations or (self.problem.carbons and not self.findings))

    def _complete(self, work: float) -> bool:
        """Stretches one more correlation at a time, while the last one seems to be within reach."""
        if not self.problem.correlations and (
            self.problem.settings.plan.request.walkable or not self.problem.carbons
        ):
            return self.is_complete or self._fit_isomers(work)
        while not self.is_complete:
            steps = self.needed() - self.exhausted
            if self._last_work * _LEAST_GROWTH**steps > work or not self.exhaust(
                self.exhausted + 1, work / _LEAST_GROWTH ** (steps - 1)
            ):
                return False
        return True

    def exhaust(self, most_stretched: int, work: float, parts: int = _PARTS) -> bool:
        """Returns whether that took no more work."""
        search, scope = self.problem.solver.search, (self.exhausted + 1, most_stretched)
        # A part may have far more than its share of the work.
        each = min(work, 1.5 * work / parts)
        outcomes = self._merged([Task(search, (*scope, i, parts, each)) for i in range(parts)])
        if is_whole := all(outcome.has_ended for outcome in outcomes):
            self.exhausted, self._last_work = most_stretched, max(o.work for o in outcomes)
        return is_whole

    def _fit_isomers(self, work: float) -> bool:
        if is_whole := self._isomers.fit(self.runner, self.findings, self.top, work):
            self.exhausted = 0
        return is_whole and not self._may_concede()

    def _merged(self, tasks: Sequence[Task]) -> list[Outcome]:
        outcomes = self.runner.run(tasks, self.top)
        for outcome in outcomes:
            self.findings.merge(outcome.findings)
        return outcomes

    def _anneal_until_agreed(self, most_work: float) -> None:
        """In rounds of ever longer runs, until most of a round confirm the best so far."""
        most = UNLIMITED if self.stretch is None else self.stretch
        while self._annealed < most_work * 0.99 and not self.runner.is_time_up():
            work = 6 * max(self.problem.units.size, 10) ** 3 * _GROWTH ** min(self._rounds, 8)
            if self._annealed + _RUNS * work * (1 + _GROWTH / 2) > most_work:
                work = (most_work - self._annealed) / _RUNS
            seeds = [((self._seed * 1000 + self._rounds) * _RUNS + i) % 2**64 for i in range(_RUNS)]
            before = self.findings.best()
            outcomes = self._merged(
                [Task(self.problem.solver.anneal, (most, s, work)) for s in seeds]
            )
            self._rounds, self._annealed = self._rounds + 1, self._annealed + _RUNS * work
            bests = [
                self.findings.best(),
                before,
                *(outcome.findings.best() for outcome in outcomes),
            ]
            best, earlier, *own = (found and found.invariant for found in bests)
            self.has_agreed = best is not None and best == earlier and own.count(best) >= _AGREEING
            if self.has_agreed:
                return
