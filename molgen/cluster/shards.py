"""A listing as a folder of shards, which a second run completes."""

import errno
import fcntl
import hashlib
import json
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from molgen.cluster.manifest import NAME, SPLIT, Manifest, Shard, load_manifest
from molgen.cluster.workers import on_workers
from molgen.generation.files import write_isomers
from molgen.generation.plan import Plan
from molgen.generation.request import WHOLE
from molgen.generation.search import is_worth_surveying
from molgen.utilities.errors import InputError, RunError, whole_number
from molgen.writing.formats import Style
from molgen.writing.molecules import Scheduler
from molgen.writing.records import Progress

SHARDS, MAX_SHARDS = 64, 4096

_SHARD = r"part-\d{4}-of-\d{4}\.[a-z.]+"
_DRAFT = re.compile(rf"\.({_SHARD}|{re.escape(NAME)})\.[0-9a-f]{{8}}\.partial")


class ShardFiles(NamedTuple):
    folder: str
    parts: int
    style: Style
    ending: str

    def name(self, number: int) -> str:
        return f"part-{number:04}-of-{self.parts:04}.{self.ending}"

    def path(self, number: int) -> str:
        return os.path.join(self.folder, self.name(number))


def write_shards(
    plan: Plan,
    folder: str,
    style: Style,
    *,
    compression: str,
    shards: int | None,
    scheduler: Scheduler,
    exact_count: int | None,
    check_room: Callable[[int], object],
    progress: Progress | None,
) -> int:
    """Returns the number of isomers in all shards. `check_room` is told how many are written."""
    if style.format.is_picture:
        raise InputError("a picture is one file; give its name, not a folder's")
    if plan.request.limit is not None or plan.request.part != WHOLE:
        raise InputError("a folder takes a whole run; for --limit or --part, give a file's name")
    ending = style.format.extensions[0] + compression
    arguments = _recorded(plan, style, ending)
    path = os.path.join(folder, NAME)
    if shards is not None:
        whole_number("shards", shards, 1, MAX_SHARDS)
    if not os.path.isdir(folder):
        check_room(0)
    with _held(folder):
        earlier = load_manifest(path) if os.path.lexists(path) else None
        manifest = Manifest(arguments, shards or (earlier.parts if earlier else SHARDS))
        files = ShardFiles(os.path.abspath(folder), manifest.parts, style, ending)
        outdated = range(0)
        if earlier:
            earlier.refuse_other_arguments(manifest, path)
            manifest.shards = dict(_intact(earlier, files))
            if len(manifest.shards) == files.parts:
                manifest.release, manifest.split = earlier.release, earlier.split
            elif not _has_same_parts(earlier, plan):
                earlier.refuse_later_split(path)
                warnings.warn(
                    f"{folder} was begun by a release that splits this work differently, so all "
                    "its shards are written again",
                    stacklevel=1,
                )
                manifest.shards, outdated = {}, range(1, files.parts + 1)
        elif any(re.fullmatch(_SHARD, name) for name in os.listdir(folder)):
            raise InputError(f"{folder} has shards but no {NAME}; give another folder")
        _remove_drafts(folder)
        check_room(manifest.total)
        manifest.exact_count = exact_count
        # They go before the manifest changes, so that a folder never holds parts of two splits.
        for number in outdated:
            with suppress(FileNotFoundError):
                os.unlink(files.path(number))
        manifest.save(path)

        def report(more: int = 0) -> None:
            if progress:
                progress(manifest.total + more)

        missing = [n for n in range(1, files.parts + 1) if files.name(n) not in manifest.shards]
        for number, shard in _written(plan, files, missing, scheduler, report):
            if not _has_size(files.path(number), shard):
                raise RunError(
                    f"the workers must share the folder {files.folder} with this machine"
                )
            manifest.shards[files.name(number)] = shard
            manifest.save(path)
        _remove_drafts(folder)
        if exact_count not in (None, manifest.total):
            raise RunError(
                f"the shards in {folder} hold {manifest.total:,} isomers, but the exact count is "
                f"{exact_count:,}; do not use them"
            )
        manifest.complete = True
        manifest.save(path)
    return manifest.total


def _has_same_parts(earlier: Manifest, plan: Plan) -> bool:
    """Split 2 differs from split 1 only for constraints, and for formulas that are surveyed."""
    if earlier.split != 1 or plan.request.constraints:
        return earlier.split == SPLIT
    if not any(is_worth_surveying(c, False) for c in plan.request.compositions()):
        return True
    # Each of those has a task of its own, in which the parts start afresh.
    first, *others = islice(plan.searches(), 2)
    method = plan.method_for(first, is_listed=True)
    return not others and not (method and method.is_atoms_first)


def _recorded(plan: Plan, style: Style, ending: str) -> dict[str, object]:
    """As JSON gives them back. A number counts as its text, which is how a flag gives it."""
    arguments = plan.request.arguments()
    arguments |= arguments.pop("constraints")
    if "predicate" in arguments:
        raise InputError("a manifest cannot record a predicate; write to a file")
    arguments |= {"format": ending, "columns": style.columns, "coordinates": style.coordinates}
    given = {key: value for key, value in arguments.items() if value is not False and value != ()}
    return dict(json.loads(json.dumps(given, default=str), parse_int=str))


def _written(
    plan: Plan,
    files: ShardFiles,
    numbers: list[int],
    scheduler: Scheduler,
    report: Callable[..., object],
) -> Iterator[tuple[int, Shard]]:
    work = partial(_write_shard, files)
    if scheduler is not None and numbers:
        yield from on_workers(work, plan.request, scheduler, report, files.parts, numbers)
        return
    for number in numbers:
        yield number, work(plan.varied(part=(number, files.parts)), report)


def _write_shard(files: ShardFiles, plan: Plan, progress: Progress | None = None) -> Shard:
    path = files.path(plan.request.part[0])
    count = write_isomers(plan, path, files.style, progress)
    return Shard(count, os.path.getsize(path), _checksum(path))


def _checksum(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _has_size(path: str, shard: Shard) -> bool:
    if not os.path.exists(path):
        os.listdir(os.path.dirname(path))  # refreshes what a network file system has cached
    return os.path.isfile(path) and os.path.getsize(path) == shard.bytes


def _intact(manifest: Manifest, files: ShardFiles) -> Iterator[tuple[str, Shard]]:
    for number in range(1, files.parts + 1):
        if shard := manifest.shards.get(files.name(number)):
            path = files.path(number)
            if _has_size(path, shard) and _checksum(path) == shard.sha256:
                yield files.name(number), shard
            else:
                warnings.warn(f"{path} is missing or changed", stacklevel=1)


def _remove_drafts(folder: str) -> None:
    for name in filter(_DRAFT.fullmatch, os.listdir(folder)):
        with suppress(FileNotFoundError):
            os.unlink(os.path.join(folder, name))


@contextmanager
def _held(folder: str) -> Iterator[None]:
    """Makes the folder, and keeps other runs out of it. The lock dies with the process."""
    try:
        os.makedirs(folder, exist_ok=True)
        handle = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise InputError(f"cannot use {folder!r} as a folder: {error.strerror}") from None
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some network file systems have no locks
            if error.errno == errno.EWOULDBLOCK:
                raise InputError(f"another run is writing to {folder}") from None
        yield
    finally:
        os.close(handle)
