"""Doing the parts of a request on the workers of a Dask scheduler."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, TypeVar

from molgen import __version__
from molgen.generation.plan import Plan
from molgen.generation.request import WHOLE, Request, checked_request
from molgen.utilities.errors import InputError, RunError
from molgen.utilities.extras import need_extra
from molgen.writing.molecules import Scheduler

if TYPE_CHECKING:
    from distributed import Client

PARTS = 256  # of a count or a search for the best

_CONNECTING_SECONDS = 10
_POLL_SECONDS = 0.1
_WATCH_SECONDS = 1

_Result = TypeVar("_Result")


def check_scheduler(request: Request, scheduler: Scheduler) -> None:
    if scheduler is None:
        return
    if request.part != WHOLE:
        raise InputError("--scheduler makes parts of its own; leave out --part")
    need_extra("cluster", "--scheduler")


def on_workers(
    work: Callable[[Plan], _Result],
    request: Request,
    scheduler: Scheduler,
    poll: Callable[[], object],
    parts: int = PARTS,
    wanted: Sequence[int] | None = None,
) -> Iterator[tuple[int, _Result]]:
    """The number and the result of each part, as they come. Dask redoes a lost worker's."""
    from distributed import KilledWorker

    arguments, jobs = request.arguments(), request.jobs_given or 1
    with _connected(scheduler) as client:
        watch = _WorkerWatch(client)
        numbers = {
            client.submit(_do_part, work, arguments, (n, parts), jobs, __version__, pure=False): n
            for n in (range(1, parts + 1) if wanted is None else wanted)
        }
        finished: SimpleQueue[Any] = SimpleQueue()
        for future in numbers:
            future.add_done_callback(finished.put)
        try:
            while numbers:
                poll()
                watch.check()
                with suppress(Empty):
                    future = finished.get(timeout=_POLL_SECONDS)
                    # A result is lost with its worker if it has not been fetched, and comes again.
                    yield numbers.pop(future), future.result()
        except (KilledWorker, ImportError) as error:
            raise RunError(f"a part failed on the workers: {error}") from None
        except _SchedulerLost:
            raise RunError("the scheduler was lost") from None
        except Exception:
            if client.status == "running" and not any(f.cancelled() for f in [future, *numbers]):
                raise
            raise RunError("the scheduler was lost, or it cancelled the work") from None
        finally:
            if numbers and client.status == "running":
                client.cancel(list(numbers))


class _SchedulerLost(Exception):
    pass


class _WorkerWatch:
    """Says when there are no workers. The run goes on waiting, since a queue may start others."""

    def __init__(self, client: Client) -> None:
        self._client, self._next_check = client, time.monotonic() + _WATCH_SECONDS
        self._has_workers = bool(client.nthreads())
        if not self._has_workers:
            warnings.warn("the scheduler has no workers yet; waiting for some", stacklevel=1)

    def check(self) -> None:
        if time.monotonic() < self._next_check:
            return
        try:
            had_workers, self._has_workers = self._has_workers, bool(self._client.nthreads())
        except Exception:  # Dask reports a closed connection in several ways
            raise _SchedulerLost from None
        self._next_check = time.monotonic() + _WATCH_SECONDS
        if had_workers and not self._has_workers:
            warnings.warn(
                f"all workers were lost at {time.strftime('%H:%M:%S')}; waiting for new ones. "
                "Start some, or stop with Ctrl-C",
                stacklevel=1,
            )


def _do_part(
    work: Callable[[Plan], _Result],
    arguments: dict[str, Any],
    part: tuple[int, int],
    jobs: int,
    release: str,
) -> _Result:
    if release != __version__:
        raise RunError(f"a worker has molgen {__version__}, not {release}; install the same on all")
    return work(Plan(checked_request(**arguments, part=part, jobs=jobs)))


@contextmanager
def _connected(scheduler: Scheduler) -> Iterator[Client]:
    from distributed import Client

    if isinstance(scheduler, Client):
        yield scheduler
        return
    if not isinstance(scheduler, str):
        raise TypeError(f"a scheduler is an address or a Dask Client, not {scheduler!r}")
    try:
        client = Client(scheduler, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except ValueError:
        raise InputError(
            f"a scheduler's address is like tcp://HOST:8786, not {scheduler!r}"
        ) from None
    except OSError:
        raise RunError(f"no Dask scheduler answers at {scheduler}") from None
    try:
        yield client
    finally:
        # Closing raises again what went wrong in Dask's own thread when it lost the scheduler,
        # which would hide the error that says so.
        with suppress(Exception):
            client.close()
