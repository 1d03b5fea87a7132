"""A progress line on standard error, for runs that take a while."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from molgen.generation.walking import Progress

_DELAY = 0.5  # seconds before it appears; a quick run never imports Rich
_INTERVAL = 0.1


@contextmanager
def progress_line(
    label: str, total: int | None = None, *, wanted: bool = True
) -> Iterator[Progress | None]:
    """Yields None unless standard error is a terminal."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield None
        return
    started = time.monotonic()
    due = started + _DELAY
    show: Progress | None = None

    def update(done: int) -> None:
        nonlocal due, show
        if (now := time.monotonic()) >= due:
            due = now + _INTERVAL
            show = show or stack.enter_context(_bar(label, total, started))
            show(done)

    with ExitStack() as stack:
        yield update


@contextmanager
def _bar(label: str, total: int | None, started: float) -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TextColumn("{task.completed:,} isomers, {task.fields[rate]:,.0f} a second"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(label, total=total, rate=0)
    with bar:
        yield lambda done: bar.update(
            task, completed=done, rate=done / (time.monotonic() - started), refresh=True
        )
