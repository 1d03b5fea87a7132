"""`molgen enumerate`."""

import sys

import click

from molgen.cli import common
from molgen.cli.progress import progress_line
from molgen.generation.request import Request
from molgen.generation.walking import write_isomers


@click.command("enumerate")
@common.formula_argument
@common.output_option
@click.option(
    "--format",
    "format_name",
    metavar="smiles|sdf",
    help="[default: by the file's extension, else smiles]",
)
@click.option("--limit", type=int, metavar="N", help="Stop after N isomers.")
@common.jobs_option
@common.part_option
def command(
    formula: str,
    output: str | None,
    format_name: str | None,
    limit: int | None,
    jobs: int | None,
    part: str | None,
) -> None:
    """List every isomer of FORMULA once.

    \b
    Examples:
      molgen enumerate C6H6
      molgen enumerate C7H7+ --limit 10
      molgen enumerate 'C2H6O2S[val=6]' -o sulfones.sdf.gz
    """
    request = Request(formula, limit=limit, jobs=jobs, part=part)
    on_screen = output in (None, "-") and sys.stdout.isatty()
    with progress_line(str(request.formula), limit, wanted=not on_screen) as progress:
        total = write_isomers(request, output, format_name, progress)
    common.explain_if_none(request, total)
