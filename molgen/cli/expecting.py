"""What to expect of a walk: its total for the progress bar, and a notice if it will take hours."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from molgen.cli.progress import Roughly, duration
from molgen.cli.stalling import watching
from molgen.generation.plan import Plan

PATIENCE = 2.0  # seconds

_LONG = 3600


def expected_total(
    plan: Plan, poll: Callable[[], object], *, is_being_counted: bool = False
) -> int | None:
    from molgen.counting.choice import count_if_in_reach
    from molgen.counting.estimating import rough_size

    if is_being_counted and not plan.status.running:
        return None
    total = None if is_being_counted else count_if_in_reach(plan, poll)
    if total is None and (rough := rough_size(plan, poll)[0]):
        total = Roughly(rough)
    return min((n for n in (total, plan.request.limit) if n is not None), default=None)


@contextmanager
def noticing_hours(plan: Plan) -> Iterator[None]:
    """For a count, which may turn out to be a walk."""
    from threading import Event

    from molgen.counting.estimating import rough_size

    ended = Event()

    def poll() -> None:
        if ended.is_set():
            raise InterruptedError

    def watch() -> None:
        # A short trial of the walk may have come before a count by formula.
        while not ended.wait(PATIENCE / 2):
            before = (running := plan.status.running) and running.task.work
            if not ended.wait(PATIENCE / 2) and running and running.task.work != before:
                with suppress(Exception):  # the count itself reports what is wrong
                    if (seconds := rough_size(plan, poll)[1]) > _LONG:
                        print(
                            f"molgen: counting {plan.request.formula} will take roughly "
                            f"{duration(seconds)}; "
                            "--estimate gives an estimate in about 5 s",
                            file=sys.stderr,
                        )
                return

    with watching(watch, ended):
        yield
