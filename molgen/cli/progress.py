"""A progress line on standard error, for runs that take a while."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from molgen.atoms.compositions import spell_number
from molgen.writing.records import Progress

if TYPE_CHECKING:
    from fractions import Fraction

FindTotal = Callable[[Callable[[], object]], int | None]
"""Gives the number of isomers to expect, if it can. It must call its argument often."""

_DELAY = 0.5  # seconds before it appears; a quick run neither imports Rich nor looks for a total
_INTERVAL = 0.1
_UNITS = (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60))


class Roughly(int):
    """A total that is an estimate."""


@contextmanager
def progress_line(
    label: str,
    find_total: FindTotal | None = None,
    *,
    listing_to: str | None = None,
    noun: str = "isomers",
) -> Iterator[Progress | None]:
    """Yields None unless standard error is a terminal, and no list is going to one."""
    if not (sys.stderr and sys.stderr.isatty()) or (listing_to == "-" and sys.stdout.isatty()):
        yield None
        return
    started = time.monotonic()
    due = started + _DELAY
    show: Progress | None = None

    def update(done: int) -> None:
        nonlocal due, show
        if (now := time.monotonic()) >= due:
            due = now + _INTERVAL
            if show is None:
                total = stack.enter_context(_in_background(find_total))
                show = stack.enter_context(_bar(label, total, started, noun))
            show(done)

    with ExitStack() as stack:
        yield update


@contextmanager
def _in_background(find_total: FindTotal | None) -> Iterator[Callable[[], int | None]]:
    """Yields a function that gives the total once it is known. A failure only leaves it unknown."""
    from concurrent.futures import CancelledError, ThreadPoolExecutor

    ended = False

    def poll() -> None:
        if ended:
            raise CancelledError

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(find_total or (lambda _: None), poll)
        try:
            yield lambda: future.result() if future.done() and not future.exception() else None
        finally:
            ended = True


@contextmanager
def _bar(
    label: str, total: Callable[[], int | None], started: float, noun: str
) -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=12),
        progress.TextColumn("{task.fields[status]}", markup=False),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(label, total=None, status="")

    def show(done: int) -> None:
        expected = total()
        status = _status(done, expected, time.monotonic() - started, noun)
        bar.update(task, completed=done, total=expected, status=status, refresh=True)

    with bar:
        yield show


def _status(done: int, total: int | None, seconds: float, noun: str) -> str:
    from fractions import Fraction  # a total may be past the range of a float

    if not done:
        return f"{duration(seconds)} so far"
    if not total or done > total:
        return f"{done:,} {noun}, {done / seconds:,.0f} a second"
    about = "about " * isinstance(total, Roughly)
    left = duration(Fraction(seconds) * (total - done) / done)
    return f"{100 * done // total}% of {about}{spell_number(total)} {noun}, {left} left"


def duration(seconds: "Fraction | float") -> str:
    unit, length = next((unit for unit in _UNITS if seconds >= 2 * unit[1]), ("s", 1))
    return f"{spell_number(round(seconds / length))} {unit}"
