"""`molgen substitute`."""

import click

from molgen.cli import common
from molgen.cli.progress import progress_line
from molgen.substitution.placing import choose_view
from molgen.substitution.problem import Problem
from molgen.writing.destination import Write, extension_of, opened
from molgen.writing.formats import StyleOptions, choose_style, save_records
from molgen.writing.tables import table_writer


@click.command("substitute")
@click.argument("skeleton")
@click.argument("ligands", nargs=-1, metavar="LIGAND...")
@click.option("--count", is_flag=True, help="Print only the number of isomers.")
@click.option("--by-content", is_flag=True, help="Print it for each choice of ligand counts.")
@click.option("--cycle-index", is_flag=True, help="Print the cycle index of the group.")
@click.option("--explain", is_flag=True, help="Print the ladder and its numbers of double cosets.")
@common.stereo_option
@common.merge_enantiomers_option
@click.option("--group", multiple=True, metavar="CYCLES", help='Generators: "(1 2 3), (1 2)".')
@click.option("--centre", "--center", metavar="ELEMENT", help="The central atom of a named shape.")
@click.option("--sites", is_flag=True, help="Add to each line the ligand on each site.")
@click.option(
    "--labels", is_flag=True, help="Add cis, trans, fac or mer; chelates have them anyway."
)
@common.output_option
@common.style_options
@common.limit_option
def command(
    skeleton: str,
    ligands: tuple[str, ...],
    stereo: bool,
    merge_enantiomers: bool,
    group: tuple[str, ...],
    centre: str | None,
    sites: bool,
    labels: bool,
    output: str | None,
    style: StyleOptions,
    limit: int | None,
    **views: bool,
) -> None:
    """List every way to put the LIGANDs on SKELETON, up to its symmetry.

    SKELETON is a SMILES whose * atoms, or else whose hydrogens, are the sites. It may also be
    tetrahedral, square-planar, trigonal-bipyramidal, square-pyramidal, octahedral, cubane or c60.
    A LIGAND is a SMILES that binds through its first atom, with an optional :RANGE. A chelate
    has a * on each donor, or is one of en, ox, acac, gly, bpy, phen, dien and trien.

    \b
    Examples:
      molgen substitute 'c1ccc2Oc3ccccc3Oc2c1' Cl:4
      molgen substitute 'c1ccccc1-c1ccccc1' Cl:1- --by-content
      molgen substitute octahedral N:2 Cl:2 Br:2
      molgen substitute octahedral en:2 Cl:2
    """
    problem = Problem(
        skeleton,
        ligands,
        centre=centre,
        group=group or None,
        merge_enantiomers=merge_enantiomers,
        stereo=stereo,
        labels=labels,
    )
    if view := choose_view(problem, **views):
        common.check_only_counting(style, limit)
        with opened(output) as write:
            _write_view(problem, view, write, output)
    else:
        records = problem.records(sites, limit)

        def find_total(_poll: object) -> int | None:
            total = records.total() if records.total else None
            return None if total is None else min(total, records.most())

        with progress_line("substitute", find_total, listing_to=output or "-") as progress:
            save_records(records, output, choose_style(output, **style), progress)
    if reason := problem.why_empty():
        click.echo(f"molgen: there are no isomers: {reason}", err=True)


def _write_view(problem: Problem, view: str, write: Write, output: str | None) -> None:
    def spelled(content: tuple[int, ...]) -> str:
        pairs = zip(problem.ligands[:-1], content, strict=False)
        return " ".join(f"{ligand.name}:{count}" for ligand, count in pairs)

    if view == "count":
        write(b"%d\n" % problem.count())
    elif view == "cycle_index":
        index = problem.index
        write(f"({index.polynomial().as_expr() * index.order})/{index.order}\n".encode())
    elif view == "by_content":
        add_rows = table_writer(write, extension_of(output), ("content", "isomers"))
        add_rows((spelled(content), count) for content, count in problem.by_content().items())
    else:
        add_rows = table_writer(
            write, extension_of(output), ("content", "subgroup", "double cosets")
        )
        add_rows(
            (spelled(content), " x ".join(f"S{n}" for n in rung.factors), rung.double_cosets)
            for content, rungs in problem.ladders().items()
            for rung in rungs
        )
