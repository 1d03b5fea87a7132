"""`molgen chirotopes`."""

from itertools import islice
from typing import Any

import click

from molgen.cli import common
from molgen.geometry import chirotopes
from molgen.writing.destination import opened


@click.command("chirotopes")
@click.argument("smiles")
@click.option("--count", is_flag=True, help="Print only their number.")
@click.option(
    "--quadruples",
    metavar="chains|LIST",
    help="Only on the paths of four atoms, or on those listed, as in 0-1-2-3,1-2-3-4.",
)
@common.merge_enantiomers_option
@click.option("--acyclic", is_flag=True, help="Leave out those that plainly no points can have.")
@common.output_option
def command(smiles: str, count: bool, output: str | None, **options: Any) -> None:
    """List the uniform chirotopes on a structure's atoms, distinct up to its symmetry.

    \b
    Example:
      molgen chirotopes C1CCCCC1 --quadruples chains
    """
    with opened(output) as write:
        if count:
            write(b"%d\n" % chirotopes.count(smiles, **options))
            return
        found = chirotopes.generate(smiles, **options)
        while lines := "".join(f"{chirotope}\n" for chirotope in islice(found, 1000)):
            write(lines.encode())
