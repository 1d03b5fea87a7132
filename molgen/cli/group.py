"""The commands, as Click knows them. Each is imported when it is wanted."""

from importlib import import_module

import click

from molgen import __version__

COMMANDS = (
    *("enumerate", "count", "likely", "formulas", "elucidate", "serve"),
    *("substitute", "stereo", "relate", "sample", "best", "anneal", "validate"),
    *("library", "canon", "overlap", "describe", "qspr", "similar", "trend"),
    *("embed", "conformers", "chirotopes"),
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"molgen.cli.{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="molgen", message="%(prog)s %(version)s")
def molgen() -> None:
    """Every molecule with a given formula, each exactly once.

    \b
    Example:
      molgen enumerate C6H6
    """


def run(words: list[str]) -> int:
    """Returns the exit status."""
    try:
        with molgen.make_context("molgen", words) as context:
            molgen.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    return 0
