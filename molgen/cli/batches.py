"""What the commands that go through a file of structures have in common."""

import sys
from collections.abc import Callable

import click

from molgen.cli.progress import progress_line
from molgen.reading.batch import Failures
from molgen.writing.formats import StyleOptions, choose_style, save_records
from molgen.writing.records import Records

names_option = click.option("--names", is_flag=True, help="Add each structure's name.")
ignore_stereo_option = click.option(
    "--ignore-stereo", is_flag=True, help="Drop the stereo marks, so that stereoisomers are one."
)
descriptors_option = click.option(
    "--descriptors",
    metavar="A,B",
    multiple=True,
    help="Names, or the sets topological and rdkit.  [default: topological]",
)


def complain(message: str) -> None:
    click.echo(f"molgen: error: {message}", err=True)


def exit_if_any(failures: Failures, records: int, status: int = 2) -> None:
    if failures.count:
        click.echo(f"molgen: {failures.count} of {records} records were left out", err=True)
        sys.exit(status)


def saver(
    output: str | None, style: StyleOptions, default: str = "smiles"
) -> Callable[[Records], int]:
    """Checks the style at once, before any work is done."""
    chosen = choose_style(output, **style, default=default)

    def save(records: Records) -> int:
        label = click.get_current_context().info_name or ""
        with progress_line(label, listing_to=output or "-", noun="structures") as progress:
            return save_records(records, output, chosen, progress)

    return save
