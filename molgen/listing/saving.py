"""Sends a request's isomers where they are to go: to a stream, a file, a picture or a folder."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from molgen.generation.files import write_isomers
from molgen.generation.plan import Plan
from molgen.generation.request import WHOLE
from molgen.generation.stream import batches_of
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, compression_of, is_plain_file
from molgen.writing.formats import Style, choose_style, save_records
from molgen.writing.records import Progress, Records

if TYPE_CHECKING:
    from molgen.writing.molecules import Scheduler

_FILE_SECONDS = 10  # that a count may take, by its estimate, before a file is begun
_SURELY_FITS = 10_000  # isomers


def save_isomers(
    plan: Plan,
    output: Destination,
    *,
    format: str | None = None,
    columns: str | Sequence[str] = (),
    coordinates: bool = False,
    shards: int | None = None,
    scheduler: Scheduler = None,
    progress: Progress | None = None,
) -> int:
    """Returns how many were written."""
    name = "-" if output is None else os.fspath(output)
    in_parts = shards is not None or scheduler is not None
    is_bare = name != "-" and not os.path.splitext(name)[1]  # a Path drops its last slash
    if name.endswith(os.sep) or (name != "-" and os.path.isdir(name)) or (in_parts and is_bare):
        compression = compression_of(format or "")
        plain = format and format.lower().removesuffix(compression)
        style = choose_style(None, plain, columns, coordinates)
        return _save_folder(plan, name, style, compression, shards, scheduler, progress)
    if in_parts:
        raise InputError("--shards and --scheduler write to a folder; give a name that ends in /")
    style = choose_style(name, format, columns, coordinates)
    if style.format.is_picture:
        return save_records(records_of(plan), name, style)
    if is_plain_file(name) and (plan.request.limit is None or plan.request.limit > _SURELY_FITS):
        from molgen.listing.disk_space import check_room

        count = _least_count(plan, _FILE_SECONDS)
        count = count if plan.request.limit is None else min(count, plan.request.limit)
        check_room(plan.request, name, style, bool(compression_of(name)), count)
    return write_isomers(plan, name, style, progress)


def records_of(plan: Plan) -> Records:
    """For a picture, which says how many there are beyond any limit."""
    from molgen.counting.choice import count_soon

    whole = plan.varied(limit=None)
    lines = chain.from_iterable(batches_of(whole))
    title = str(plan.request.formula) + ", part {}/{}".format(*plan.request.part) * (
        plan.request.part[1] > 1
    )
    return Records(lines, {}, plan.request.limit, title, lambda: count_soon(whole, _FILE_SECONDS))


def _least_count(plan: Plan, seconds: float) -> int:
    """0 if there is no telling. A part is taken to have at least half its share."""
    from molgen.counting.choice import count_soon

    if plan.request.constraints:
        return 0
    whole, parts = plan.varied(stereo=False, limit=None, part=WHOLE), plan.request.part[1]
    return (count_soon(whole, seconds) or 0) // (2 * parts if parts > 1 else 1)


def _save_folder(
    plan: Plan,
    folder: str,
    style: Style,
    compression: str,
    shards: int | None,
    scheduler: Scheduler,
    progress: Progress | None,
) -> int:
    from molgen.cluster.shards import write_shards
    from molgen.cluster.workers import check_scheduler
    from molgen.counting.by_formula import MAX_SECONDS
    from molgen.listing.disk_space import check_room

    check_scheduler(plan.request, scheduler)
    least = _least_count(plan, MAX_SECONDS)
    return write_shards(
        plan,
        folder,
        style,
        compression=compression,
        shards=shards,
        scheduler=scheduler,
        exact_count=None if plan.request.needs_walking or plan.request.stereo else least or None,
        check_room=lambda done: check_room(
            plan.request, folder, style, bool(compression), least - done
        ),
        progress=progress,
    )
