"""`molgen describe`."""

import click

from molgen.cli import batches, common
from molgen.properties.descriptors import Descriptors, described, every_name
from molgen.properties.pairs import atom_pairs
from molgen.reading.batch import Batch
from molgen.writing.formats import StyleOptions
from molgen.writing.ranking import records_of_rows


def _list_names(context: click.Context, _parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        click.echo("\n".join(every_name()))
        context.exit()


@click.command("describe")
@click.argument("file")
@batches.descriptors_option
@click.option("--atom-pairs", "pairs", is_flag=True, help="Give a row for each atom pair instead.")
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_names,
    help="Print the names of the descriptors. N stands for an order.",
)
@common.column_option
@common.jobs_option
@common.output_option
@common.style_options
def command(
    file: str,
    descriptors: tuple[str, ...],
    pairs: bool,
    column: str | None,
    jobs: int | None,
    output: str | None,
    style: StyleOptions,
) -> None:
    """Write descriptors of the structures in FILE, as CSV.

    \b
    Example:
      molgen describe decanes.smi --descriptors W,chi3v,IC2,TPSA
    """
    if pairs and descriptors:
        raise click.UsageError("Give --descriptors or --atom-pairs, not both.")
    save, chosen = batches.saver(output, style, "csv"), Descriptors(descriptors)
    batch = Batch(file, column, batches.complain, others=not pairs, jobs=jobs)
    if pairs:
        named = batch.has_names
        each = batch.map(atom_pairs)
        rows = ((e.smiles, *[e.name] * named, *item) for e, found in each for item in found.items())
        fields: dict[str, type] = {"name": str} if named else {}
        save(records_of_rows(fields | {"pair": str, "count": int}, rows)._replace(jobs=jobs))
    else:
        save(records_of_rows(*described(batch, chosen))._replace(jobs=jobs))
    batches.exit_if_any(batch.failures, len(batch.entries))
