"""The flags and the reports of the commands that fit a model."""

from collections.abc import Iterable, Sequence

import click

from molgen.writing.destination import check_writable, is_standard_output

property_option = click.option(
    "--property",
    "--activity",
    "property",
    metavar="NAME|N",
    help="The column or SD field of measured values.  [default: what follows the SMILES]",
)
seed_option = click.option(
    "--seed", type=int, default=0, metavar="S", help="For the random choices.  [default: 0]"
)


def _checked(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    check_writable(name)
    return name


model_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    callback=_checked,
    help="Save the model here. Without it, the model is printed and the report is a message.",
)


def report(rows: Iterable[Sequence[object]], output: str | None) -> None:
    """It goes to standard output, unless the model does."""
    for row in rows:
        cells = ("-" if v is None else f"{v:.5g}" if isinstance(v, float) else str(v) for v in row)
        click.echo("\t".join(cells), err=is_standard_output(output))
