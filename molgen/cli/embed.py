"""`molgen embed`."""

import click

from molgen.cli import batches, common, coordinates, models
from molgen.cli.progress import progress_line
from molgen.geometry.building import Unbuildable
from molgen.geometry.conformer import save_conformers, spelling_for
from molgen.geometry.embedding import Embedding
from molgen.reading.batch import Batch
from molgen.utilities.errors import RunError


@click.command("embed")
@click.argument("source", metavar="SMILES_OR_FILE")
@click.option(
    "--method",
    default="torsion",
    metavar="NAME",
    help="torsion (the default) or distance. The other is the fallback.",
)
@click.option("--table", metavar="FILE", help="Keep to your own bond lengths and angles.")
@coordinates.tolerance_option
@models.seed_option
@common.column_option
@common.jobs_option
@common.output_option
@coordinates.format_option
def command(
    source: str,
    method: str,
    table: str | None,
    tolerance: float | None,
    seed: int,
    column: str | None,
    jobs: int | None,
    output: str | None,
    format: str | None,
) -> None:
    """Build a 3D model of a structure, or of each in a file. Its stereo marks are kept.

    \b
    Examples:
      molgen embed 'CC=[C@]=CC' -o allene.xyz
      molgen enumerate C6H12O --stereo | molgen embed - -o models.sdf
    """
    spell, embedding = spelling_for(output, format), Embedding(method, table, tolerance, seed)
    batch = Batch(source, column, batches.complain, jobs=jobs)
    try:
        with progress_line("embed", listing_to=output or "-", noun="models") as progress:
            save_conformers(embedding.of_each(batch), output, spell, progress)
    except Unbuildable as error:
        raise RunError(str(error)) from None
    is_input_sound = batch.failures.kinds[Unbuildable] == batch.failures.count
    batches.exit_if_any(batch.failures, len(batch.entries), 1 if is_input_sound else 2)
