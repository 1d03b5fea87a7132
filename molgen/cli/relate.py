"""`molgen relate`."""

import click

from molgen.stereo.relating import relate


@click.command("relate")
@click.argument("structures", nargs=2, metavar="SMILES SMILES")
def command(structures: tuple[str, str]) -> None:
    """Say how two structures are related.

    The answer is identical, enantiomers, diastereomers, constitutional isomers or not isomers. It
    is "same constitution" if either leaves some stereo open.

    \b
    Example:
      molgen relate 'C/C=C/C' 'C/C=C\\C'
    """
    click.echo(relate(*structures))
