"""Where output goes. A file appears under its name only when it is whole.

Paths are handled with os.path, since importing pathlib would add a twentieth to a short run.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import BinaryIO, Literal

from molgen.utilities.errors import InputError

Destination = str | os.PathLike[str] | None
"""A path; None or "-" is standard output."""

Write = Callable[[bytes | memoryview], object]

_OPEN_ALREADY = ("/dev/std", "/dev/fd/", "/proc/")


def is_plain_file(name: str) -> bool:
    """Whether writing there makes or replaces a file, in a folder that exists."""
    if os.path.exists(name):
        return name != "-" and os.path.isfile(name) and not name.startswith(_OPEN_ALREADY)
    return name != "-" and os.path.isdir(os.path.dirname(name) or ".")


def compression_of(name: str) -> str:
    """Its last extension, if that is .gz or .zst."""
    return next((ending for ending in (".gz", ".zst") if name.lower().endswith(ending)), "")


def extension_of(destination: Destination) -> str:
    """In lower case, without its dot and any .gz or .zst after it."""
    name = os.fspath(destination or "").lower()
    return os.path.splitext(name.removesuffix(compression_of(name)))[1][1:]


def is_standard_output(destination: Destination) -> bool:
    return destination is None or os.fspath(destination) == "-"


def check_writable(destination: Destination) -> None:
    """For output that is written only after long work. Raises what opening it would."""

    class Abandoned(Exception):
        pass

    name = os.fspath(destination or "-")
    if name != "-" and (not os.path.exists(name) or os.path.isfile(name) or os.path.isdir(name)):
        with suppress(Abandoned), _file(name):
            raise Abandoned


@contextmanager
def opened(destination: Destination, jobs: int = 1) -> Iterator[Write]:
    """A function that writes there, and compresses if the name ends in .gz or .zst."""
    name = "-" if destination is None else os.fspath(destination)
    with ExitStack() as stack:
        write = stack.enter_context(_standard_output() if name == "-" else _file(name))
        if ending := compression_of(name):
            from molgen.writing.compression import gzipped, in_zstandard

            write = stack.enter_context((gzipped if ending == ".gz" else in_zstandard)(write, jobs))
        yield write


@contextmanager
def _standard_output() -> Iterator[Write]:
    sys.stdout.flush()
    if buffer := getattr(sys.stdout, "buffer", None):
        yield partial(_write_all, buffer)
    else:  # a notebook, or output redirected to a StringIO
        yield lambda data: sys.stdout.write(str(data, "utf-8"))


@contextmanager
def _file(name: str) -> Iterator[Write]:
    if not name or name.endswith(os.sep) or os.path.isdir(name):
        raise InputError(f"cannot write to {name!r}: give a file's name, not a folder's")
    exists = os.path.exists(name)
    if exists and not os.access(name, os.W_OK):
        raise InputError(f"cannot write to {name!r}: it is read-only")
    try:
        # Devices and pipes cannot be replaced, and a file behind /dev/stdout must not be.
        if exists and not is_plain_file(name):
            with _open(name, "ab", name) as file:
                yield partial(_write_all, file)
        else:
            with _replacing(name) as file:
                yield partial(_write_all, file)
    except OSError as error:
        error.filename = name
        raise


@contextmanager
def _replacing(name: str) -> Iterator[BinaryIO]:
    """A hidden draft, which takes the name, and any old file's permissions, once it is whole."""
    final = os.path.realpath(name)
    folder, base = os.path.split(final)
    draft = os.path.join(folder, f".{base[:40]}.{os.urandom(4).hex()}.partial")
    try:
        with _open(draft, "xb", name) as file:
            yield file
        with suppress(FileNotFoundError):
            os.chmod(draft, os.stat(final).st_mode & 0o777)
        os.replace(draft, final)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _open(path: str, mode: Literal["ab", "xb"], name: str) -> BinaryIO:
    try:
        return open(path, mode, buffering=0)
    except FileNotFoundError:
        raise InputError(f"cannot write to {name!r}: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"cannot write to {name!r}: {error.strerror}") from None


def _write_all(file: BinaryIO, data: bytes | memoryview) -> None:
    """An unbuffered file may take only part of what it is given."""
    while (written := file.write(data)) != len(data):
        data = bytes(data[written or 0 :])
    file.flush()
