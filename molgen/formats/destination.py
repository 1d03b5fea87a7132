"""Where output goes, and in which format. A file appears under its name only when it is whole."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from molgen.model.errors import InputError

Destination = str | os.PathLike[str] | None
"""A path; None or "-" is standard output."""

_EXTENSIONS = {"smiles": ("", ".smi", ".smiles", ".txt"), "sdf": (".sdf", ".sd")}
_FORMATS = {"smiles": "smiles", "smi": "smiles", "sdf": "sdf"}


def choose_format(destination: Destination, name: str | None) -> str:
    """The format that is named, or else the one that the extension stands for."""
    if name is not None:
        if name.lower() not in _FORMATS:
            raise InputError(f"unknown format {name!r}; choose {' or '.join(_EXTENSIONS)}")
        return _FORMATS[name.lower()]
    extension = Path(os.fspath(destination or "").lower().removesuffix(".gz")).suffix
    for candidate, extensions in _EXTENSIONS.items():
        if extension in extensions:
            return candidate
    raise InputError(
        f"no format has the extension {extension}; use .smi or .sdf, or name one with --format"
    )


@contextmanager
def opened(destination: Destination, jobs: int = 1) -> Iterator[Callable[[bytes | memoryview], object]]:
    """A function that writes there, through gzip if the name ends in .gz."""
    name = "-" if destination is None else os.fspath(destination)
    with ExitStack() as stack:
        write = stack.enter_context(_standard_output() if name == "-" else _file(name))
        if name.lower().endswith(".gz"):
            from molgen.formats.compression import gzipped

            write = stack.enter_context(gzipped(write, jobs))
        yield write


@contextmanager
def _standard_output() -> Iterator[Callable[[bytes | memoryview], object]]:
    sys.stdout.flush()
    if buffer := getattr(sys.stdout, "buffer", None):
        yield partial(_write_all, buffer)
    else:  # a notebook, or output redirected to a StringIO
        yield lambda data: sys.stdout.write(str(data, "ascii"))


@contextmanager
def _file(name: str) -> Iterator[Callable[[bytes | memoryview], object]]:
    path = Path(name)
    with _as_input_error(name):
        if not name or name.endswith(os.sep) or path.is_dir():
            raise InputError(f"cannot write to {name!r}: give a file's name, not a folder's")
        old_mode = path.stat().st_mode if path.exists() else None
        # Devices and pipes cannot be replaced, and /dev/stdout must not be.
        direct = old_mode is not None and (
            not stat.S_ISREG(old_mode) or name.startswith(("/dev/std", "/dev/fd/", "/proc/"))
        )
        if old_mode is not None and not os.access(path, os.W_OK):
            raise InputError(f"cannot write to {name!r}: it is read-only")
        final = path.resolve()
        draft = final.with_name(f".{final.name[:40]}.{os.urandom(4).hex()}.partial")
        file = path.open("ab", buffering=0) if direct else draft.open("xb", buffering=0)
    try:
        with file:
            yield partial(_write_all, file)
        if not direct:
            if old_mode is not None:
                draft.chmod(stat.S_IMODE(old_mode))
            draft.replace(final)
    except OSError as error:
        error.filename = name
        raise
    finally:
        if not direct:
            draft.unlink(missing_ok=True)


@contextmanager
def _as_input_error(name: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"cannot write to {name!r}: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"cannot write to {name!r}: {error.strerror}") from None


def _write_all(file: BinaryIO, data: bytes | memoryview) -> None:
    """An unbuffered file may take only part of what it is given."""
    while (written := file.write(data)) != len(data):
        data = bytes(data[written or 0 :])
    file.flush()
