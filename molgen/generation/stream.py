"""Running a plan: its structures as a stream of text, as batches of SMILES, or as a count."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import compress, islice

from molgen import _kernel
from molgen._kernel import Format
from molgen.atoms.compositions import Composition
from molgen.generation.kernel_input import within_limits
from molgen.generation.plan import Plan, Task
from molgen.writing.records import Progress

_Reader = Callable[[bytes | memoryview, int], object]

ENDINGS = {Format.SMILES: "\n", Format.SDF: "$$$$\n"}
"""Of a record."""
_CHECKED_AT_ONCE = 64
# Few enough that a batch of objects is freed before the garbage collector looks at it.
_BATCH_BYTES = 4096


def count_by_walking(plan: Plan, progress: Progress | None = None) -> int:
    return _count(plan.tasks(is_listed=False), progress, 0)


def count_each_by_walking(plan: Plan, progress: Progress | None = None) -> dict[str, int]:
    """For each exact formula."""
    counts, done = Counter[str](), 0
    for composition in plan.request.compositions():
        tasks = plan.tasks([composition], is_listed=False)
        found = _count(tasks, progress, done)
        counts[plan.request.name_of(composition)] += found
        done += found
    return counts


def _count(tasks: Iterable[Task], progress: Progress | None, done_before: int) -> int:
    total = 0

    def tally(_: object, records: int) -> None:
        nonlocal total
        total += records
        if progress:
            progress(done_before + total)

    for task in tasks:
        run_task(task, Format.COUNT, tally)
    return total


class Enough(Exception):
    """Raised by a reader that wants no more. It unwinds the kernel."""


def lines_at(plan: Plan, places: Sequence[int], poll: Callable[[], object]) -> list[str]:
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
            raise Enough

    with suppress(Enough):
        for task in plan.tasks():
            run_task(task, Format.SMILES, pick)
    return [found[place] for place in places]


def batches_of(plan: Plan, chosen: Iterable[Composition] | None = None) -> Iterator[list[str]]:
    """The SMILES, a few at a time. While the search finds none, the batches are empty."""
    left = plan.request.limit
    for lines in smiles_batches(plan.tasks(chosen)) if left != 0 else ():
        if left is not None:
            if len(lines) >= left:
                yield lines[:left]
                return
            left -= len(lines)
        yield lines


def smiles_batches(tasks: Iterable[Task]) -> Iterator[list[str]]:
    for task in tasks:
        for text in chunks_of(task, Format.SMILES):
            if not text:
                yield []
            if task.check:  # a user's predicate must not run ahead of the reader
                yield from ([line] if task.check(line) else [] for line in text.splitlines())
                continue
            start = 0
            while start < len(text):
                end = text.find("\n", min(start + _BATCH_BYTES, len(text) - 1))
                yield text[start:end].split("\n")
                start = end + 1


def chunks_of(task: Task, output: Format) -> Iterator[str]:
    """Whole records, from threads in the background. While there are none, it yields nothing."""
    with within_limits():
        yield from iter(_kernel.Stream(task.for_kernel(output)).read, None)


def run_task(task: Task, output: Format, reader: _Reader) -> None:
    if not task.check:
        with within_limits():
            task.for_kernel(output).run(reader)
        return
    # The check needs SMILES. A second walk, in the same order, supplies any other format.
    ending = ENDINGS.get(output, "")
    blocks = (
        (block for text in chunks_of(task, Format.SDF) for block in text.split(ending)[:-1])
        if output == Format.SDF
        else None
    )
    for text in chunks_of(task, Format.SMILES):
        lines = text.splitlines()
        for start in range(0, max(len(lines), 1), _CHECKED_AT_ONCE):
            batch = lines[start : start + _CHECKED_AT_ONCE]
            records = list(islice(blocks, len(batch))) if blocks else batch
            kept = list(compress(records, map(task.check, batch)))
            reader("".join(record + ending for record in kept).encode(), len(kept))
