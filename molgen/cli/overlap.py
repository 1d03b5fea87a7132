"""`molgen overlap`."""

import click

from molgen.cli import batches, common
from molgen.libraries.compounds import Compounds, compared
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions
from molgen.writing.records import Records


@click.command("overlap")
@click.argument("files", nargs=2, metavar="FILE FILE")
@click.option("--difference", is_flag=True, help="List those of the first that the second lacks.")
@click.option("--count", is_flag=True, help="Print only their number.")
@batches.ignore_stereo_option
@batches.names_option
@common.column_option
@common.output_option
@common.style_options
def command(
    files: tuple[str, str],
    difference: bool,
    count: bool,
    ignore_stereo: bool,
    names: bool,
    column: str | None,
    output: str | None,
    style: StyleOptions,
) -> None:
    """List the compounds that two files have in common.

    Either may be a library's SPEC.toml. A Markush structure stands for its members.

    \b
    Examples:
      molgen overlap patent.toml catalogue.sdf
      molgen overlap candidates.smi known.smi --difference
    """
    if files == ("-", "-"):
        raise click.UsageError("Only one of the files can be standard input.")
    save = batches.saver(output, style)
    first, second = (Compounds(file, column, batches.complain, not ignore_stereo) for file in files)
    lines = compared(first, second, difference=difference, names=names)
    if count:
        with opened(output) as write:
            write(b"%d\n" % sum(1 for _ in lines))
    else:
        save(Records(lines, {"name": str}, title="Only in the first" if difference else "In both"))
    first.batch.failures.count += second.batch.failures.count
    batches.exit_if_any(first.batch.failures, len(first.batch.entries) + len(second.batch.entries))
