"""`molgen best`."""

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.goals import goal_options, write_scored
from molgen.cli.progress import progress_line
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.search.goals import Goal
from molgen.search.optimum import find_best
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style


@click.command("best")
@common.formula_argument
@goal_options
@common.output_option
@common.style_options
@common.jobs_option
@common.part_option
@common.scheduler_option
@constraint_options
def command(
    formula: str,
    minimize: str | None,
    maximize: str | None,
    target: str | None,
    top: int,
    output: str | None,
    style: StyleOptions,
    jobs: int | None,
    part: str | None,
    scheduler: str | None,
    **constraints: object,
) -> None:
    """Find the best isomers of FORMULA by going through all of them.

    \b
    Examples:
      molgen best C20H42 --minimize wiener --top 3
      molgen best C8H18O --require '[OX2H]' --minimize faulon_logp
    """
    plan = Plan(checked_request(formula, jobs=jobs, part=part, constraints=given(constraints)))
    goal, form = Goal(minimize, maximize, target), choose_style(output, **style)
    with opened(output) as write:
        with progress_line(str(plan.request.formula)) as progress:
            found = find_best(plan, goal, top, progress, scheduler)
        write_scored(plan, found, write, form)
