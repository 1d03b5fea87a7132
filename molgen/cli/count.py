"""`molgen count`."""

import click

from molgen.cli import common
from molgen.cli.progress import progress_line
from molgen.formats.destination import opened
from molgen.generation.request import Request
from molgen.generation.walking import count_by_walking


@click.command("count")
@common.formula_argument
@common.output_option
@common.jobs_option
@common.part_option
def command(formula: str, output: str | None, jobs: int | None, part: str | None) -> None:
    """Print the number of isomers of FORMULA.

    \b
    Examples:
      molgen count C8H11NO
      molgen count C1-6H4-8Cl2
    """
    request = Request(formula, jobs=jobs, part=part)
    with opened(output) as write:
        with progress_line(str(request.formula)) as progress:
            total = count_by_walking(request, progress)
        write(b"%d\n" % total)
    common.explain_if_none(request, total)
