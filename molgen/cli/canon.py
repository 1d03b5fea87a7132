"""`molgen canon`."""

import click

from molgen.cli import batches, common
from molgen.libraries.comparing import collection, distinct
from molgen.writing.formats import StyleOptions
from molgen.writing.records import Records


@click.command("canon")
@click.argument("file")
@batches.ignore_stereo_option
@batches.names_option
@common.column_option
@common.jobs_option
@common.output_option
@common.style_options
def command(
    file: str,
    ignore_stereo: bool,
    names: bool,
    column: str | None,
    jobs: int | None,
    output: str | None,
    style: StyleOptions,
) -> None:
    """Write each compound of FILE once, as its canonical SMILES.

    \b
    Example:
      molgen canon catalogue.csv --names -o distinct.csv
    """
    save = batches.saver(output, style)
    batch = collection(file, column, batches.complain, jobs)
    save(Records(distinct(batch, ignore_stereo, names), {"name": str}, title="Distinct", jobs=jobs))
    batches.exit_if_any(batch.failures, len(batch.entries))
