"""Running calls to the kernel side by side, so that Ctrl-C still ends them at once."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

Poll = Callable[[], object]
_Result = TypeVar("_Result")


def in_threads(tasks: Sequence[Callable[[Poll], _Result]], jobs: int, poll: Poll) -> list[_Result]:
    """Each task must call its argument often. `poll` is called meanwhile, and may raise."""
    abandoned = False

    def check() -> None:
        if abandoned:
            raise CancelledError

    pool = ThreadPoolExecutor(jobs)
    try:
        futures = [pool.submit(task, check) for task in tasks]
        while (state := wait(futures, 0.05, FIRST_EXCEPTION)).not_done:
            for future in state.done:
                future.result()
            poll()
        return [future.result() for future in futures]
    finally:
        abandoned = True
        pool.shutdown(cancel_futures=True)
