"""`molgen library`."""

import click

from molgen.cli import batches, common
from molgen.libraries.building import Library
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions


@click.command("library")
@click.argument("spec", metavar="SPEC.toml")
@click.option("--count", is_flag=True, help="Print only the number of members.")
@common.output_option
@common.style_options
@common.limit_option
def command(
    spec: str, count: bool, output: str | None, style: StyleOptions, limit: int | None
) -> None:
    """List the members of a Markush or reaction library, each once.

    \b
    A spec looks like this:
      version = 1
      scaffold = "Oc1c([R1])cc([R2])cc1"
      [groups]
      R1 = ["H", "Me", "Cl"]
      R2 = { alkyl = "1-4" }

    \b
    Example:
      molgen library phenols.toml -o phenols.sdf
    """
    library = Library(spec)
    if count:
        common.check_only_counting(style, limit)
        with opened(output) as write:
            write(b"%d\n" % library.count())
    else:
        batches.saver(output, style)(library.records(limit))
