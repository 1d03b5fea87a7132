"""`molgen validate`."""

import json

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.search.validation import validate
from molgen.writing.destination import extension_of, opened

_KEYS = (
    "total",
    "read",
    "invalid",
    "outside",
    "unique",
    "validity",
    "uniqueness",
    "coverage",
    "uniformity",
)
_LINES_SHOWN = 10


@click.command("validate")
@click.argument("file")
@click.option("--formula", required=True, metavar="FORMULA", help="What the generator was to make.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--missing", metavar="FILE", help="Write the isomers that were not found.")
@common.column_option
@common.output_option
@common.jobs_option
@constraint_options
def command(
    file: str,
    formula: str,
    as_json: bool,
    missing: str | None,
    column: str | None,
    output: str | None,
    jobs: int | None,
    **constraints: object,
) -> None:
    """Score the structures in FILE against all isomers of a formula.

    FILE is SMILES lines, a table with a SMILES column, or SDF. If its SMILES are aromatic, add
    --merge-kekule.

    \b
    Example:
      molgen validate generated.smi --formula C8H10O --merge-kekule --missing left.smi
    """
    common.check_distinct("-o and --missing", output, missing)
    as_json = as_json or extension_of(output) == "json"
    with opened(output) as write:
        report = validate(
            file, formula, missing=missing, column=column, jobs=jobs, **given(constraints)
        )
        figures = {key: getattr(report, key) for key in _KEYS}
        rows = (f"{key}\t{_shown(value)}\n" for key, value in figures.items())
        write((json.dumps(figures) + "\n" if as_json else "".join(rows)).encode())
    for what, lines in (("invalid", report.invalid_lines), ("outside", report.outside_lines)):
        if lines:
            more = ", ..." * (len(lines) > _LINES_SHOWN)
            click.echo(
                f"molgen: {what}: line {', '.join(map(str, lines[:_LINES_SHOWN]))}{more}", err=True
            )
    for hint in report._hints:
        click.echo(f"molgen: {hint}", err=True)
    if report.uniqueness == 1:
        click.echo(
            "molgen: nothing is repeated, so the test of uniformity can see no bias", err=True
        )


def _shown(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
