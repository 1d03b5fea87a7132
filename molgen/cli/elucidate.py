"""`molgen elucidate`."""

from typing import Any

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.progress import progress_line
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style


@click.command("elucidate")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--formula",
    metavar="F",
    help="The molecular formula, unless a file has it or a mass spectrum suggests it.",
)
@click.option(
    "--top", type=int, default=20, metavar="N", help="Give the N best; 0 gives all.  [default: 20]"
)
@click.option("--shifts", metavar="FILE", help="Learn the 13C shifts from these assigned spectra.")
@click.option(
    "--predictor",
    metavar="NAME",
    help="increments, learned or csp5.  [default: the last that is at hand]",
)
@click.option(
    "--library", metavar="FILE", help="Learn mass spectra from these, with their structures."
)
@click.option("--no-likelihood", is_flag=True, help="Rank by the spectra alone.")
@click.option("--candidates", metavar="FILE", help="Rank these structures, and search for none.")
@click.option(
    "--stretch",
    type=int,
    metavar="N",
    help="Let at most N correlations span more than three bonds.  [default: as needed]",
)
@click.option("--no-shift-ranges", is_flag=True, help="Rule nothing out by a carbon's shift.")
@click.option("--time-limit", type=float, metavar="S", help="Search to the end, or for S seconds.")
@click.option("--seed", type=int, default=0, metavar="S", help="For the annealing.")
@common.output_option
@common.style_options
@common.jobs_option
@constraint_options
def command(
    files: tuple[str, ...],
    output: str | None,
    style: StyleOptions,
    **values: Any,
) -> None:
    """List the structures that fit NMR data, an EI mass spectrum or both, best first.

    NMR data are a peak table (CSV or .xlsx), a list of 13C shifts, an NMReDATA record, or a problem
    in LSD's language. Mass spectra are MSP, MGF, MassBank records, JCAMP-DX or two columns.

    Each line has a SMILES and its score. With a mass spectrum, the spectra's part of that and the
    likelihood follow. With -o NAME.html, a report shows how each structure explains the data.

    \b
    Examples:
      molgen elucidate peaks.csv --formula C10H12O2
      molgen elucidate peaks.xlsx --formula C10H12O2 --shifts nmrshiftdb2.sd -o report.html
      molgen elucidate unknown.msp --library own.msp --require c1ccccc1
      molgen elucidate pinene.lsd --top 0
    """
    from molgen.elucidation.elucidate import find_structures
    from molgen.elucidation.options import Options

    for name in "shift_ranges", "likelihood":
        values[name] = not values.pop(f"no_{name}")
    options = Options(*map(values.pop, Options._fields))
    form = choose_style(output, **style)
    with opened(output) as write:
        with progress_line(files[0]) as progress:
            found = find_structures(
                list(files), options, given(values), lambda: progress and progress(0)
            )
        found._write(write, form)
