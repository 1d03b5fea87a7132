"""The `molgen` command. Each subcommand has a file that parses, calls the library and prints."""

import atexit
import errno
import gc
import os
import signal
import sys
import warnings
from contextlib import suppress
from typing import NoReturn

from molgen.utilities.errors import InputError, RunError, name_flags

_FAILED, _BAD_INPUT, _SIGNALLED = 1, 2, 128


def main() -> NoReturn:
    """Runs the command line, and turns every failure into one message and an exit status."""
    # The last collection at exit would take as long as a small formula does.
    atexit.register(gc.freeze)
    # Ending by an exception lets an unfinished file be removed.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(_SIGNALLED + received))
    name_flags()
    warnings.showwarning = _show_warning
    try:
        sys.exit(_run(sys.argv[1:]))
    except InputError as error:
        _leave(_BAD_INPUT, str(error))
    except KeyboardInterrupt:
        _leave(_SIGNALLED + signal.SIGINT)
    except BrokenPipeError:
        _leave(0)
    except OSError as error:
        _leave(_FAILED, f"cannot write to {error.filename or 'standard output'}: {error.strerror}")
    except RunError as error:
        _leave(_FAILED, str(error))
    except MemoryError:
        _leave(_FAILED, "out of memory; try fewer --jobs")
    except RuntimeError as error:
        # These are how Python and the kernel report a thread that could not be started.
        if "can't start new thread" in str(error) or os.strerror(errno.EAGAIN) in str(error):
            _leave(_FAILED, "out of memory or threads; try fewer --jobs")
        _leave(_FAILED, f"an unexpected fault, which is worth reporting: {error!r}")


def _run(words: list[str]) -> int:
    if words[:1] == ["enumerate"]:
        from molgen.cli.plain import list_plainly, read_plain

        if arguments := read_plain(words[1:]):
            list_plainly(**arguments)
            return 0
    from molgen.cli.group import run

    return run(words)


def _show_warning(message: object, *_origin: object, **_more: object) -> None:
    print(f"molgen: warning: {message}", file=sys.stderr)


def _leave(status: int, message: str | None = None) -> NoReturn:
    if message and sys.stderr:
        print(f"molgen: error: {message}", file=sys.stderr)
    # Python flushes standard output on exit, which would block or fail a second time.
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
