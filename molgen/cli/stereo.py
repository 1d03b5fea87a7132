"""`molgen stereo`."""

from collections.abc import Iterator
from itertools import chain, islice

import click

from molgen.cli import batches, common
from molgen.configurations.polyhedra import checked_polyhedra
from molgen.constraints.readers import buildable_check
from molgen.molecules.molecule import parsed
from molgen.reading.batch import Batch
from molgen.stereo.complexes import is_complex, stereo_problem
from molgen.stereo.listing import as_compound, further_cells, further_fields
from molgen.stereo.problem import StereoProblem
from molgen.writing.destination import extension_of, opened
from molgen.writing.formats import StyleOptions
from molgen.writing.records import Records
from molgen.writing.tables import table_writer


@click.command("stereo")
@click.argument("source", metavar="SMILES_OR_FILE")
@click.option("--count", is_flag=True, help="Print only the number of stereoisomers.")
@click.option("--formal", is_flag=True, help="Keep inside-out bridgeheads and folded pincers.")
@common.merge_enantiomers_option
@click.option("--chirality", is_flag=True, help="Add 'chiral' or 'achiral', and the mirror image.")
@click.option("--shape", multiple=True, help="That of an unmarked metal, such as tetrahedral.")
@common.buildable_option
@common.tolerance_option
@common.column_option
@common.output_option
@common.style_options
@common.limit_option
def command(
    source: str,
    count: bool,
    formal: bool,
    merge_enantiomers: bool,
    chirality: bool,
    shape: tuple[str, ...],
    buildable: bool,
    tolerance: float | None,
    column: str | None,
    output: str | None,
    style: StyleOptions,
    limit: int | None,
) -> None:
    """List the stereoisomers of a structure, or of each in a file. Its marks stay fixed.

    \b
    Examples:
      molgen stereo 'OC(=O)C(O)C(O)C(=O)O' --chirality
      molgen stereo 'CC=C=CC'
      molgen stereo 'Cl[Pt](Cl)([NH3])[NH3]'
      molgen stereo candidates.smi --count
    """
    check, shapes = buildable_check(buildable, tolerance), checked_polyhedra(shape)
    batch = Batch(source, column, batches.complain)
    is_file = bool(batch.failures.source)

    def prepared(smiles: str) -> StereoProblem:
        structure = stereo_problem(
            parsed(as_compound(smiles)),
            formal=formal,
            merge_enantiomers=merge_enantiomers,
            check=check,
            shapes=shapes,
        )
        for sentence in structure.shapes_taken():
            click.echo(f"molgen: {f'in {smiles[:100]}, ' * is_file}{sentence}", err=True)
        structure.warn_of_what_is_left_out()
        if not any(islice(structure.smiles(), 1)):
            reason = "its marks turn a bridgehead inside out; --formal allows that"
            reason = "none was found to be buildable" if check else reason
            click.echo(f"molgen: {smiles} has no stereoisomers: {reason}", err=True)
        return structure

    def lines(structure: StereoProblem, name: str = "") -> Iterator[str]:
        return (s + name + further_cells(s, chirality, labels) for s in structure.smiles())

    if count:
        common.check_only_counting(style, limit)
        with opened(output) as write:
            add_rows = (
                table_writer(write, extension_of(output), ("smiles", "stereoisomers"))
                if is_file
                else None
            )
            for entry, total in batch.map(lambda smiles: prepared(smiles).count()):
                add_rows([(entry.smiles, total)]) if add_rows else write(b"%d\n" % total)
    else:
        save = batches.saver(output, style)
        labels = any(is_complex(entry.smiles or "", shapes) for entry in batch.entries)
        fields = dict.fromkeys(["source"] * is_file, str) | further_fields(chirality, labels)
        if is_file:
            each = (lines(s, f"\t{e.name or e.smiles}") for e, s in batch.map(prepared))
            save(Records(chain.from_iterable(each), fields, limit, "Stereoisomers"))
        else:
            structure = prepared(source)
            save(Records(lines(structure), fields, limit, "Stereoisomers", structure.count))
    batches.exit_if_any(batch.failures, len(batch.entries))
