"""`molgen enumerate`."""

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.listing import list_isomers, print_method
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.writing.formats import StyleOptions


@click.command("enumerate")
@common.formula_argument
@common.output_option
@common.style_options
@common.limit_option
@common.jobs_option
@common.part_option
@click.option("--shards", type=int, metavar="N", help="Files to make with -o DIR/.  [default: 64]")
@common.scheduler_option
@common.explain_option
@common.stereo_option
@common.merge_enantiomers_option
@constraint_options
def command(
    formula: str,
    output: str | None,
    style: StyleOptions,
    limit: int | None,
    jobs: int | None,
    part: str | None,
    shards: int | None,
    scheduler: str | None,
    explain: bool,
    stereo: bool,
    merge_enantiomers: bool,
    **constraints: object,
) -> None:
    """List every isomer of FORMULA once.

    \b
    Examples:
      molgen enumerate C6H6
      molgen enumerate C9H10O2 --require c1ccccc1 --forbid OO --merge-kekule
      molgen enumerate C7H7+ --limit 10
      molgen enumerate 'C2H6O2S[val=6]' -o sulfones.sdf.gz
      molgen enumerate C6H6 -o gallery.html
      molgen enumerate C10H16O5 -o run/ --format smi.gz
    """
    plan = Plan(
        checked_request(
            formula,
            limit=limit,
            jobs=jobs,
            part=part,
            stereo=stereo,
            merge_enantiomers=merge_enantiomers,
            constraints=given(constraints),
        )
    )
    if explain:
        plan.check_size()
        print_method(plan)
    list_isomers(plan, output, shards=shards, scheduler=scheduler, **style)
