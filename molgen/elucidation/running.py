"""Running the kernel's NMR searches side by side, within any time limit."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from molgen import _kernel
from molgen.generation.kernel_input import within_limits
from molgen.generation.threads import Poll, in_threads


class Task(NamedTuple):
    method: Callable[..., tuple[float, bool]]
    """Of the solver. It takes findings, the arguments, and a function that says when time is up."""
    arguments: Sequence[object]


class Outcome(NamedTuple):
    findings: _kernel.Findings
    work: float
    has_ended: bool


class Runner:
    def __init__(self, jobs: int, time_limit: float | None, poll: Poll) -> None:
        self._jobs, self._poll = jobs, poll
        self.has_time_limit = time_limit is not None
        self._deadline = self._last_deadline = time.monotonic() + (time_limit or math.inf)

    def is_time_up(self) -> bool:
        return time.monotonic() > self._deadline

    def share(self, searches: int) -> None:
        """Time is up once the first of so many searches has had its share of what is left."""
        now = time.monotonic()
        self._deadline = now + (self._last_deadline - now) / searches

    def without_time_limit(self) -> "Runner":
        return Runner(self._jobs, None, self._poll)

    def run(self, tasks: Sequence[Task], top: int, ceiling: float = math.inf) -> list[Outcome]:
        """Each task has findings of its own, so that none depends on the others' speed."""

        def run_one(task: Task, check: Poll) -> Outcome:
            findings = _kernel.Findings(top, ceiling)
            with within_limits():
                result = task.method(
                    findings, *task.arguments, lambda: bool(check()) or self.is_time_up()
                )
            return Outcome(findings, *result)

        return in_threads([partial(run_one, task) for task in tasks], self._jobs, self._poll)
