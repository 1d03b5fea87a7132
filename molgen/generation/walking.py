"""Running a request to its end: to count the isomers, or to write them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, compress, islice

from molgen import _kernel
from molgen._kernel import Format
from molgen.formats.destination import Destination, opened
from molgen.formats.style import Style
from molgen.generation.request import Job, Request
from molgen.generation.tasks import within_limits
from molgen.model.counts import Composition, spell

Progress = Callable[[int], object]
"""Is told the number of isomers so far, many times a second."""

_Reader = Callable[[bytes | memoryview, int], object]

_FORMATS = {"smiles": Format.SMILES, "sdf": Format.SDF}
_ENDINGS = {Format.SMILES: "\n", Format.SDF: "$$$$\n"}  # of a record
_CHECKED_AT_ONCE = 64
# Few enough that a batch of objects is freed before the garbage collector looks at it.
_BATCH_BYTES = 4096


def count_by_walking(request: Request, progress: Progress | None = None) -> int:
    return _count(request.jobs_for(), progress, 0)


def count_each_by_walking(request: Request, progress: Progress | None = None) -> dict[str, int]:
    """For each exact formula."""
    counts, done = {}, 0
    for composition in request.compositions():
        counts[spell(composition)] = found = _count(request.jobs_for([composition]), progress, done)
        done += found
    return counts


def _count(jobs: Iterable[Job], progress: Progress | None, done_before: int) -> int:
    total = 0

    def tally(_: object, records: int) -> None:
        nonlocal total
        total += records
        if progress:
            progress(done_before + total)

    for job in jobs:
        _run(job, Format.COUNT, tally)
    return total


class _LimitReached(Exception):
    """Unwinds the kernel."""


def write_isomers(
    request: Request,
    destination: Destination,
    style: Style,
    progress: Progress | None = None,
) -> int:
    """Returns how many were written."""
    output = _FORMATS.get(style.format)
    is_drawn = style.coordinates or (request.stereo and output == Format.SDF)
    if output is None or is_drawn or style.columns:
        from molgen.formats.records import Records, save_records

        lines = chain.from_iterable(batches_of(request))
        return save_records(Records(lines), destination, style, progress)
    ending = _ENDINGS[output].encode()
    limit = request.limit
    total = 0

    def deliver(text: bytes | memoryview, records: int) -> None:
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
        for job in request.jobs_for():
            _run(job, output, deliver)
    return total


def lines_at(request: Request, places: Sequence[int], poll: Callable[[], object]) -> list[str]:
    """The SMILES with these numbers in the order of the listing, counted from 0."""
    pending, found, done = sorted(set(places), reverse=True), {}, 0

    def pick(text: bytes | memoryview, records: int) -> None:
        nonlocal done
        poll()
        lines = bytes(text).splitlines() if pending and pending[-1] < done + records else []
        while pending and pending[-1] < done + records:
            place = pending.pop()
            found[place] = lines[place - done].decode()
        done += records
        if not pending:
            raise _LimitReached

    with suppress(_LimitReached):
        for job in request.jobs_for():
            _run(job, Format.SMILES, pick)
    return [found[place] for place in places]


def batches_of(
    request: Request, chosen: Iterable[Composition] | None = None
) -> Iterator[list[str]]:
    """The SMILES, a few at a time. While the search finds none, the batches are empty."""
    left = request.limit
    for lines in _unlimited_batches(request.jobs_for(chosen)) if left != 0 else ():
        if left is not None:
            if len(lines) >= left:
                yield lines[:left]
                return
            left -= len(lines)
        yield lines


def _unlimited_batches(jobs: Iterable[Job]) -> Iterator[list[str]]:
    for job in jobs:
        for text in _chunks(job, Format.SMILES):
            if not text:
                yield []
            if job.check:  # a user's predicate must not run ahead of the reader
                yield from ([line] if job.check(line) else [] for line in text.splitlines())
                continue
            start = 0
            while start < len(text):
                end = text.find("\n", min(start + _BATCH_BYTES, len(text) - 1))
                yield text[start:end].split("\n")
                start = end + 1


def _chunks(job: Job, output: Format) -> Iterator[str]:
    """Whole records, from threads in the background. While there are none, it yields nothing."""
    with within_limits():
        yield from iter(_kernel.Stream(job.task(output)).read, None)


def _run(job: Job, output: Format, reader: _Reader) -> None:
    if not job.check:
        with within_limits():
            job.task(output).run(reader)
        return
    # The check needs SMILES. A second walk, in the same order, supplies any other format.
    ending = _ENDINGS.get(output, "")
    blocks = (
        (block for text in _chunks(job, Format.SDF) for block in text.split(ending)[:-1])
        if output == Format.SDF
        else None
    )
    for text in _chunks(job, Format.SMILES):
        lines = text.splitlines()
        for start in range(0, max(len(lines), 1), _CHECKED_AT_ONCE):
            batch = lines[start : start + _CHECKED_AT_ONCE]
            records = list(islice(blocks, len(batch))) if blocks else batch
            kept = list(compress(records, map(job.check, batch)))
            reader("".join(record + ending for record in kept).encode(), len(kept))
