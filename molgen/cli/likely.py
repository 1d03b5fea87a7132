"""`molgen likely`."""

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.listing import explain_if_none
from molgen.cli.progress import progress_line
from molgen.search.likely import find_likely, plan_for_likely
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style, write_records


@click.command("likely")
@common.formula_argument
@click.option(
    "--top", type=int, default=20, metavar="N", help="Give the N likeliest.  [default: 20]"
)
@click.option("--seed", type=int, default=0, metavar="S", help="For a formula that is annealed.")
@common.output_option
@common.style_options
@common.jobs_option
@constraint_options
def command(
    formula: str,
    top: int,
    seed: int,
    output: str | None,
    style: StyleOptions,
    jobs: int | None,
    **constraints: object,
) -> None:
    """List the isomers of FORMULA that look most like known compounds.

    It takes higher valences and merges Kekulé forms. Each line has a SMILES and its score, best
    first. With the extra `names`, the name of a known compound follows.

    \b
    Examples:
      molgen likely C7H8O
      molgen likely C8H9NO2 --require c1ccccc1 -o likely.svg
    """
    plan, form = plan_for_likely(formula, jobs, given(constraints)), choose_style(output, **style)
    with opened(output) as write:
        with progress_line(str(plan.request.formula)) as progress:
            found, is_exhaustive = find_likely(plan, top, seed, progress)
        records = found._records(f"The likeliest isomers of {plan.request.formula}", form.columns)
        written = write_records(records, write, form)
    if is_exhaustive:
        explain_if_none(plan, written)
