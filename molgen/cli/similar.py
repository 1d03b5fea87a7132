"""`molgen similar`."""

import click

from molgen.cli import batches, common
from molgen.cli.progress import progress_line
from molgen.properties.similarity import probed
from molgen.reading.batch import Batch
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style, write_records


@click.command("similar")
@click.argument("smiles")
@click.argument("file")
@click.option("--top", type=int, metavar="N", help="Give the N most similar.  [default: all]")
@click.option("--minimum", type=float, default=0.0, metavar="S", help="Give none that score less.")
@batches.names_option
@common.column_option
@common.output_option
@common.style_options
def command(
    smiles: str,
    file: str,
    top: int | None,
    minimum: float,
    names: bool,
    column: str | None,
    output: str | None,
    style: StyleOptions,
) -> None:
    """Rank the structures in FILE by the atom pairs that they share with SMILES.

    \b
    Example:
      molgen similar 'CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21' catalogue.sdf --top 100 --names
    """
    form, batch = choose_style(output, **style), Batch(file, column, batches.complain)
    with opened(output) as write:
        with progress_line("similar", noun="structures") as progress:
            found = probed(smiles, batch, top, minimum, names, progress)
        write_records(found._records(f"Similar to {smiles}"), write, form)
    batches.exit_if_any(batch.failures, len(batch.entries))
