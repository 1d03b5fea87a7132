"""Mapping a function over many things in several processes, for work that holds Python's lock.

The processes are forked, so they start at once, need no guard in the user's script, and can run any
closure. Work that ends within a moment stays in this process. Results and warnings come in order,
so the outcome does not depend on the number of processes.
"""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

from molgen.utilities.errors import RunError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

PATIENCE = 0.25  # seconds
_CHUNK_SECONDS, _LARGEST_CHUNK = 0.05, 2000
_MOST_PROCESSES, _CHUNKS_AHEAD = 64, 16


def in_processes(
    function: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int
) -> Iterator[_Result]:
    """As `map`, for a function without side effects whose items and results can be pickled."""
    left, times = iter(items), []
    # Other systems' libraries do not survive a fork, and a program with threads has its own plan.
    may_fork = (
        jobs > 1
        and sys.platform == "linux"
        and threading.current_thread() is threading.main_thread()
    )
    spent = 0.0
    for item in left:
        started = time.perf_counter()
        result = function(item)
        if may_fork:
            times.append(time.perf_counter() - started)
            spent += times[-1]
        yield result
        if spent > PATIENCE and len(times) > 1:
            # The first call may have imported much.
            size = min(
                int(_CHUNK_SECONDS * (len(times) - 1) / (spent - times[0] + 1e-9)) + 1,
                _LARGEST_CHUNK,
            )
            chunks = iter(partial(_take, left, size), [])
            with _workers(function, min(jobs, _MOST_PROCESSES)) as pipes:
                for chunk, outcomes in _in_order(chunks, pipes):
                    for outcome, caught in outcomes:
                        for message, category in caught:
                            warnings.warn(message, category, stacklevel=1)
                        yield outcome
                    # What has failed there is done again here, and so raises as it always would.
                    yield from map(function, chunk[len(outcomes) :])
            return


def _take(items: Iterator[Any], count: int) -> list[Any]:
    return list(islice(items, count))


def _in_order(
    chunks: Iterator[list[Any]], pipes: list[Connection]
) -> Iterator[tuple[list[Any], list[Any]]]:
    from multiprocessing.connection import wait

    if not pipes:
        yield from ((chunk, []) for chunk in chunks)
        return
    idle, sent, due = list(pipes), 0, 0
    busy: dict[Any, tuple[int, list[Any]]] = {}
    done: dict[int, tuple[list[Any], list[Any]]] = {}
    while True:
        while idle and sent - due < _CHUNKS_AHEAD * len(pipes) and (chunk := next(chunks, None)):
            with _noticing_death():
                idle[-1].send(chunk)
            busy[idle.pop()], sent = (sent, chunk), sent + 1
        if due in done:
            yield done.pop(due)
            due += 1
        elif not busy:
            return
        ready: list[Any] = wait(list(busy), 0 if due in done or not busy else None)
        for pipe in ready:
            number, own = busy.pop(pipe)
            with _noticing_death():
                done[number] = own, pipe.recv()
            idle.append(pipe)


@contextmanager
def _noticing_death() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise RunError(
            "a worker process has died, perhaps for lack of memory; try --jobs 1"
        ) from None


@contextmanager
def _workers(function: Callable[[Any], Any], count: int) -> Iterator[list[Connection]]:
    """Fewer, if the system allows no more."""
    from multiprocessing import Pipe

    pipes: dict[int, Connection] = {}
    try:
        # Python warns of the kernel's threads, which the children have no use for.
        with (
            suppress(OSError),
            warnings.catch_warnings(action="ignore", category=DeprecationWarning),
        ):
            for _ in range(count):
                ours, theirs = Pipe()
                if not (child := os.fork()):
                    try:
                        for pipe in ours, *pipes.values():
                            pipe.close()
                        _serve(function, theirs)
                    finally:
                        os._exit(0)
                theirs.close()
                pipes[child] = ours
        yield list(pipes.values())
    finally:
        for child, pipe in pipes.items():
            pipe.close()
            with suppress(OSError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _serve(function: Callable[[Any], Any], pipe: Connection) -> None:
    """Until the parent closes the pipe, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()  # a collection would copy every page of the parent
    with warnings.catch_warnings(record=True, action="always") as caught:
        while True:
            chunk, outcomes = pipe.recv(), []
            with suppress(Exception):
                for item in chunk:
                    caught.clear()
                    outcomes.append(
                        (function(item), [(str(own.message), own.category) for own in caught])
                    )
            pipe.send(outcomes)
