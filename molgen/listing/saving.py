"""Sends a request's isomers where they are to go: to a stream, a file, a picture or a folder."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from molgen.formats.destination import Destination, is_plain_file
from molgen.formats.style import PICTURES, Style, choose_style
from molgen.generation.request import Request
from molgen.generation.walking import Progress, batches_of, write_isomers
from molgen.model.errors import InputError

if TYPE_CHECKING:
    from molgen.cluster.workers import Scheduler
    from molgen.formats.records import Records

_FILE_SECONDS = 10  # that a count may take, by its estimate, before a file is begun
_SURELY_FITS = 10_000  # isomers


def save_isomers(
    request: Request,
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
        plain = format and format.lower().removesuffix(".gz")
        style = choose_style(None, plain, columns, coordinates)
        gzip = bool(format and format.lower() != plain)
        return _save_folder(request, name, style, gzip, shards, scheduler, progress)
    if in_parts:
        raise InputError("--shards and --scheduler write to a folder; give -o DIR/")
    style = choose_style(name, format, columns, coordinates)
    if style.format in PICTURES:
        from molgen.formats.records import save_records

        return save_records(records_of(request), name, style)
    if is_plain_file(name) and (request.limit is None or request.limit > _SURELY_FITS):
        from molgen.listing.room import check_room

        count = _least_count(request, _FILE_SECONDS)
        count = count if request.limit is None else min(count, request.limit)
        check_room(request, name, style, name.lower().endswith(".gz"), count)
    return write_isomers(request, name, style, progress)


def records_of(request: Request) -> Records:
    """For a picture, which says how many there are beyond any limit."""
    from molgen.counting.choice import count_soon
    from molgen.formats.records import Records

    whole = request.unlimited()
    lines = chain.from_iterable(batches_of(whole))
    title = str(request.formula) + ", part {}/{}".format(*request.part) * (request.part[1] > 1)
    return Records(lines, {}, request.limit, title, lambda: count_soon(whole, _FILE_SECONDS))


def _least_count(request: Request, seconds: float) -> int:
    """0 if there is no telling. A part is taken to have at least half its share."""
    from molgen.counting.choice import count_soon

    if request.is_constrained:
        return 0
    whole, parts = request.constitutional().unlimited(), request.part[1]
    whole.part = 1, 1
    return (count_soon(whole, seconds) or 0) // (2 * parts if parts > 1 else 1)


def _save_folder(
    request: Request,
    folder: str,
    style: Style,
    gzip: bool,
    shards: int | None,
    scheduler: Scheduler,
    progress: Progress | None,
) -> int:
    from molgen.cluster.shards import write_shards
    from molgen.cluster.workers import check_scheduler
    from molgen.counting.plan import MAX_SECONDS
    from molgen.listing.room import check_room

    check_scheduler(request, scheduler)
    least = _least_count(request, MAX_SECONDS)
    return write_shards(
        request,
        folder,
        style,
        gzip=gzip,
        shards=shards,
        scheduler=scheduler,
        exact_count=None if request.needs_walking else least or None,
        check_room=lambda done: check_room(request, folder, style, gzip, least - done),
        progress=progress,
    )
