"""Writing the stream of a plan to one file."""

import re
from contextlib import nullcontext, suppress
from itertools import chain

from molgen._kernel import Format
from molgen.generation.plan import Plan
from molgen.generation.stream import ENDINGS, Enough, batches_of, run_task
from molgen.writing.bare_tables import BARE_TABLES
from molgen.writing.destination import Destination, opened
from molgen.writing.formats import Style, save_records
from molgen.writing.records import Progress, Records


def write_isomers(
    plan: Plan,
    destination: Destination,
    style: Style,
    progress: Progress | None = None,
) -> int:
    """Returns how many were written."""
    table = BARE_TABLES.get(style.format.name)
    output = Format[style.format.in_kernel] if style.format.in_kernel else table and Format.SMILES
    if output is None or style.coordinates or style.columns:
        lines = chain.from_iterable(batches_of(plan))
        return save_records(Records(lines, jobs=plan.request.jobs), destination, style, progress)
    ending = ENDINGS[output].encode()
    limit = plan.request.limit
    total = 0

    def finished(text: bytes | memoryview) -> bytes | memoryview:
        return (
            _with_all_drawn(bytes(text)) if plan.request.stereo and output == Format.SDF else text
        )

    def deliver(text: bytes | memoryview, records: int) -> None:
        nonlocal total
        if limit is not None and total + records >= limit:
            *wanted, _ = bytes(text).split(ending, limit - total)
            write(finished(ending.join([*wanted, b""])))
            total = limit
            raise Enough
        if records:
            write(finished(text))
            total += records
        if progress:
            progress(total)

    with (
        opened(destination, plan.request.jobs) as to_file,
        table(to_file, plan.request.stereo) if table else nullcontext(to_file) as write,
        suppress(Enough),
    ):
        for task in plan.tasks():
            run_task(task, output, deliver)
    return total


def _with_all_drawn(records: bytes) -> bytes:
    """RDKit draws the few that the kernel could not. See kernel/output/stereo_record.hpp."""
    if b">  <note>" not in records and b"\1" not in records:
        return records
    from molgen.writing.sdf import sdf_record, warn_of_loss

    if b">  <note>" in records:
        warn_of_loss()
    return re.sub(
        rb"\x01(.*)\n\${4}\n", lambda own: sdf_record(own[1].decode(), {}).encode(), records
    )
