"""The `molgen` command. Each subcommand has a file that parses, calls the library and prints."""

import atexit
import gc
import os
import signal
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from molgen import __version__
from molgen.model.errors import InputError, RunError

_COMMANDS = (
    *("enumerate", "count", "substitute", "stereo", "sample", "best", "anneal", "validate"),
    *("library", "canon", "overlap", "describe", "qspr", "similar", "trend"),
    *("embed", "conformers", "chirotopes"),
)
_FAILED, _BAD_INPUT, _SIGNALLED = 1, 2, 128


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"molgen.cli.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="molgen", message="%(prog)s %(version)s")
def _molgen() -> None:
    """Every molecule with a given formula, each exactly once.

    \b
    Example:
      molgen enumerate C6H6
    """


def main() -> NoReturn:
    """Runs the command line, and turns every failure into one message and an exit status."""
    # The last collection at exit would take as long as a small formula does.
    atexit.register(gc.freeze)
    # Ending by an exception lets an unfinished file be removed.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda received, _: sys.exit(_SIGNALLED + received))
    warnings.showwarning = _show_warning
    try:
        with _molgen.make_context("molgen", sys.argv[1:]) as context:
            _molgen.invoke(context)
    except click.exceptions.Exit as done:
        sys.exit(done.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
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
    except (MemoryError, RuntimeError) as error:
        _leave(_FAILED, f"out of memory or threads ({error}); try fewer --jobs")
    sys.exit(0)


def _show_warning(message: object, *_origin: object, **_more: object) -> None:
    click.echo(f"molgen: warning: {message}", err=True)


def _leave(status: int, message: str | None = None) -> NoReturn:
    if message:
        click.echo(f"molgen: error: {message}", err=True)
    # Python flushes standard output on exit, which would block or fail a second time.
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
