"""`molgen library`."""

import click

from molgen.cli import batches, common
from molgen.libraries.building import Library
from molgen.libraries.specs import spec_of_reaction
from molgen.writing.destination import opened
from molgen.writing.formats import StyleOptions


@click.command("library")
@click.argument("spec", metavar="SPEC")
@click.argument("reactants", nargs=-1, metavar="[REACTANTS]...")
@click.option("--count", is_flag=True, help="Print only the number of members.")
@common.output_option
@common.style_options
@common.limit_option
def command(
    spec: str,
    reactants: tuple[str, ...],
    count: bool,
    output: str | None,
    style: StyleOptions,
    limit: int | None,
) -> None:
    """List the members of a Markush or reaction library, each once.

    SPEC is a TOML file, or a Markush structure as a CXSMILES or in a MOL, SD or SMILES file. It may
    also be an RXN file, with a file of REACTANTS for each that it has.

    \b
    A spec looks like this:
      version = 1
      scaffold = "Oc1c([R1])cc([R2])cc1"
      [groups]
      R1 = ["H", "Me", "Cl"]
      R2 = { alkyl = "1-4" }

    \b
    Examples:
      molgen library phenols.toml -o phenols.sdf
      molgen library 'Cl*.c1ccncc1 |m:1:2.3.4|'
      molgen library amide.rxn acids.smi amines.smi
    """
    library = Library(spec_of_reaction(spec, reactants) if reactants else spec)
    if count:
        common.check_only_counting(style, limit)
        with opened(output) as write:
            write(b"%d\n" % library.count())
    else:
        batches.saver(output, style)(library.records(limit))
