"""A notice on the terminal when a search has found nothing for a while."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from molgen.generation.plan import Plan, Running

if TYPE_CHECKING:
    from threading import Event

PATIENCE = 4.0  # seconds; each further notice waits ten times as long

_NARROWING = {
    "hydrogens": "all four DEPT numbers (--hydrogens)",
    "hybridization": "the number of sp2 carbons (--hybridization)",
    "fragment": "known groups that share no atom (--fragment)",
    "rings": "the number of rings (--rings)",
    "ring_sizes": "their sizes (--ring-sizes)",
}


@contextmanager
def noticing_stalls(plan: Plan) -> Iterator[None]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    from threading import Event

    ended = Event()

    def watch() -> None:
        patience, since, found = PATIENCE, time.monotonic(), 0
        while not ended.wait(PATIENCE / 8):
            if not (running := plan.status.running) or found != plan.status.found():
                since, found = time.monotonic(), plan.status.found()
            elif (seconds := time.monotonic() - since) >= patience:
                print(_notice(plan, running, found, seconds), file=sys.stderr)
                patience *= 10

    with watching(watch, ended):
        yield


@contextmanager
def watching(watch: Callable[[], None], ended: Event) -> Iterator[None]:
    """Runs `watch` in a thread, which must return soon after `ended` is set."""
    from threading import Thread

    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()


def _notice(plan: Plan, running: Running, found: int, seconds: float) -> str:
    nothing = f"nothing more after {found:,}" if found else "nothing"
    progress = f"{running.task.work:,} steps are done"
    if running.estimate:
        share = running.task.work * plan.request.part[1] / running.estimate
        progress = f"{_roughly(share)} of this search is done"
    given = dict(plan.request.keywords)
    advice = [text for keyword, text in _NARROWING.items() if not given.get(keyword)][:3]
    mend = f" To narrow it, give {' or '.join(advice)}." if advice else ""
    return f"molgen: found {nothing} for {seconds:.0f} s; {progress}.{mend}"


def _roughly(share: float) -> str:
    if share < 1e-6:
        return "less than a millionth"
    return "most" if share > 0.6 else f"about {float(f'{100 * share:.0e}'):g}%"
