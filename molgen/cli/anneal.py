"""`molgen anneal`."""

import warnings
from typing import Any

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.goals import goal_options, write_scored
from molgen.constraints.options import Constraints
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.search.annealing import METHODS, anneal
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions, choose_style


@click.command("anneal")
@common.formula_argument
@goal_options
@click.option("--method", type=click.Choice(METHODS), help="The moves.  [default: faulon]")
@common.seed_option
@click.option("--runs", type=int, metavar="N", help="Runs from different starts.  [default: 4]")
@click.option(
    "--steps", type=int, metavar="N", help="Steps of each run.  [default: by size and goal]"
)
@click.option("--schedule", metavar="NAME", help="geometric, or Faulon's f0, f1, f2, f4, f8, ...")
@click.option("--reheats", type=int, metavar="N", help="Go through the schedule N more times.")
@click.option(
    "--temperature", type=float, metavar="T", help="The first.  [default: the cost's spread]"
)
@click.option(
    "--final-temperature", type=float, metavar="T", help="[default: a thousandth of that]"
)
@click.option("--cooling", type=float, metavar="FACTOR", help="From one temperature to the next.")
@click.option("--start", metavar="SMILES", help="Begin at this structure.")
@click.option("--freeze", multiple=True, metavar="SMARTS", help="Keep these bonds of the start.")
@click.option(
    "--statistics", metavar="FILE", help="Write the cost's behaviour by temperature, as CSV."
)
@click.option("--plot", metavar="FILE", help="Draw it, as .png, .svg or .pdf.")
@common.output_option
@common.style_options
@common.jobs_option
@constraint_options
def command(formula: str, output: str | None, style: StyleOptions, **flags: Any) -> None:
    """Search the isomers of FORMULA for the best, by simulated annealing.

    \b
    Examples:
      molgen anneal C84H170 --maximize wiener --seed 1
      molgen anneal C25H52 --method kvasnicka --target 0.5*wiener+0.5*randic=1306 --plot cooling.png
    """
    options: dict[str, Any] = {**given(flags)}
    common.check_distinct("-o, --statistics and --plot", output, flags["statistics"], flags["plot"])
    form = choose_style(output, **style)
    with opened(output) as write, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* has no such isomers")
        found = anneal(formula, **options)
        warnings.simplefilter("ignore")  # any about the constraints have been given
        constraints = given({k: v for k, v in options.items() if k in Constraints.__annotations__})
        write_scored(
            Plan(checked_request(formula, constraints=None if found else constraints)),
            found,
            write,
            form,
        )
