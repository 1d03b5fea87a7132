"""`molgen conformers`."""

import os

import click

from molgen.cli import common, coordinates, models
from molgen.cli.progress import progress_line
from molgen.geometry.conformer import save_conformers, spelling_for
from molgen.stereo.conformers import find_conformers
from molgen.utilities.errors import RunError
from molgen.writing.destination import check_writable


@click.command("conformers")
@click.argument("smiles")
@common.merge_enantiomers_option
@click.option(
    "--window", type=float, metavar="E", help="Keep those within E kcal/mol of the lowest."
)
@coordinates.tolerance_option
@models.seed_option
@common.output_option
@coordinates.format_option
def command(
    smiles: str,
    merge_enantiomers: bool,
    window: float | None,
    tolerance: float | None,
    seed: int,
    output: str | None,
    format: str | None,
) -> None:
    """Find the conformers of a structure: local minima of its energy, lowest first.

    \b
    Example:
      molgen conformers C1CCCCC1 -o cyclohexane.sdf
    """
    if os.path.isfile(smiles):
        raise click.UsageError(
            f"Give one SMILES, not the file {smiles}; molgen embed takes a file."
        )
    spell = spelling_for(output, format)
    check_writable(output)
    with progress_line("conformers", noun="conformers") as progress:
        found = find_conformers(smiles, merge_enantiomers, window, tolerance, seed, progress)
    if not found:
        raise RunError(f"no conformer of {smiles} was found; molgen embed may say why")
    save_conformers(found, output, spell)
