"""`molgen sample`."""

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.listing import explain_if_none
from molgen.cli.progress import progress_line
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.search.sampling import draw_lines
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style, write_records
from molgen.writing.records import Records


@click.command("sample")
@common.formula_argument
@click.option(
    "-n", "n", type=int, default=1, metavar="N", help="The number of draws.  [default: 1]"
)
@common.seed_option
@common.output_option
@common.style_options
@common.jobs_option
@constraint_options
def command(
    formula: str,
    n: int,
    seed: int | None,
    output: str | None,
    style: StyleOptions,
    jobs: int | None,
    **constraints: object,
) -> None:
    """Draw isomers of FORMULA at random, each as likely as any other.

    \b
    Examples:
      molgen sample C20H30O2 -n 1000 --seed 1
      molgen sample C12H16O3 -n 10 --plausible
    """
    plan = Plan(checked_request(formula, jobs=jobs, constraints=given(constraints)))
    form = choose_style(output, **style)
    with opened(output) as write:
        with progress_line(str(plan.request.formula), lambda _: n) as progress:
            lines = draw_lines(plan, n, seed, progress)
        write_records(Records(iter(lines), title=f"Drawn from {plan.request.formula}"), write, form)
    explain_if_none(plan, len(lines) if n else 1)
