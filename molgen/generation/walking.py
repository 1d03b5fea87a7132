"""Running a request to its end: to count the isomers, or to write them."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from molgen import _kernel
from molgen.formats.destination import Destination, choose_format, opened
from molgen.generation.request import Request
from molgen.model.counts import spell
from molgen.model.formula import compositions

Progress = Callable[[int], object]
"""Is told the number of isomers so far, many times a second."""

# For each format: the kernel's name for it, and what ends a record.
_FORMATS = {"smiles": (_kernel.Format.SMILES, b"\n"), "sdf": (_kernel.Format.SDF, b"$$$$\n")}


def count_by_walking(request: Request, progress: Progress | None = None) -> int:
    return _count(request.tasks(_kernel.Format.COUNT), progress, 0)


def count_each_by_walking(request: Request, progress: Progress | None = None) -> dict[str, int]:
    """For each exact formula."""
    counts, done = {}, 0
    for composition in compositions(request.formula):
        found = _count(request.tasks(_kernel.Format.COUNT, composition), progress, done)
        counts[spell(composition)] = found
        done += found
    return counts


def _count(tasks: Iterable[_kernel.Task], progress: Progress | None, done_before: int) -> int:
    total = 0

    def tally(_: memoryview, records: int) -> None:
        nonlocal total
        total += records
        if progress:
            progress(done_before + total)

    for task in tasks:
        task.run(tally)
    return total


class _LimitReached(Exception):
    """Unwinds the kernel."""


def write_isomers(
    request: Request,
    destination: Destination,
    format_name: str | None = None,
    progress: Progress | None = None,
) -> int:
    """Returns how many were written."""
    output, ending = _FORMATS[choose_format(destination, format_name)]
    limit = request.limit
    total = 0

    def deliver(text: memoryview, records: int) -> None:
        nonlocal total
        if limit is not None and total + records >= limit:
            *wanted, _ = bytes(text).split(ending, limit - total)
            write(ending.join([*wanted, b""]))
            total = limit
            raise _LimitReached
        if records:
            write(text)
            total += records
        if progress:
            progress(total)

    with opened(destination, request.jobs) as write, suppress(_LimitReached):
        for task in request.tasks(output):
            task.run(deliver)
    return total
