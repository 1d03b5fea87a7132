"""The flags and the output of the commands that look for an optimum."""

from collections.abc import Callable
from typing import TypeVar

import click

from molgen.generation.emptiness import why_empty
from molgen.generation.plan import Plan
from molgen.writing.destination import Write
from molgen.writing.formats import Style, write_records
from molgen.writing.ranking import Ranking

_Command = TypeVar("_Command", bound=Callable[..., None])

_PROPERTIES = (
    "a descriptor, faulon_logp, logp, energy, model:FILE, shift:FILE, or a sum like 2*wiener-randic"
)


def goal_options(command: _Command) -> _Command:
    for option in (
        click.option(
            "--top", type=int, default=1, metavar="N", help="Give the N best.  [default: 1]"
        ),
        click.option("--target", metavar="P=VALUE", help="Come as near to a value as can be."),
        click.option("--maximize", "--maximise", metavar="P", help="Make P as high as can be."),
        click.option(
            "--minimize", "--minimise", metavar="P", help=f"Make P as low as can be: {_PROPERTIES}."
        ),
    ):
        command = option(command)
    return command


def write_scored(plan: Plan, found: Ranking, write: Write, style: Style) -> None:
    if not write_records(found._records(f"The best of {plan.request.formula}"), write, style):
        reason = why_empty(plan, "none meets the constraints and has a value for the goal")
        click.echo(f"molgen: {plan.request.formula} has no such isomers: {reason}", err=True)
