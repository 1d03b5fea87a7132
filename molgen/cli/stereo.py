"""`molgen stereo`."""

import os
import re
from collections.abc import Iterator
from itertools import islice

import click

from molgen.cli import common
from molgen.cli.progress import progress_line
from molgen.formats.destination import opened
from molgen.formats.records import Records, save_records
from molgen.formats.structures import Entry, read_structures
from molgen.formats.style import StyleOptions, choose_style
from molgen.formats.tables import table_writer
from molgen.model.errors import InputError
from molgen.model.molecule import Molecule
from molgen.stereo.structure import Structure

_LIKE_A_FILE = re.compile(r"\.(smi|smiles|txt|csv|tsv|sdf?|mol|gz)$", re.IGNORECASE)


@click.command("stereo")
@click.argument("source", metavar="SMILES_OR_FILE")
@click.option("--count", is_flag=True, help="Print only the number of stereoisomers.")
@click.option("--formal", is_flag=True, help="Keep inside-out bridgeheads.")
@common.merge_enantiomers_option
@click.option("--chirality", is_flag=True, help="Add 'chiral' or 'achiral', and the mirror image.")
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
      molgen stereo candidates.smi --count
    """
    is_file = source == "-" or bool(_LIKE_A_FILE.search(source))
    is_file = is_file or (os.path.exists(source) and not os.path.isdir(source))
    entries = read_structures(source, column) if is_file else [Entry(0, source, "")]
    failures = common.Failures(source, raising=not is_file)

    def structures() -> Iterator[tuple[Entry, Structure]]:
        for entry in entries:
            with failures.at(entry.line):
                if entry.smiles is None:
                    raise InputError("cannot read the drawing that starts here")
                molecule = Molecule._as_typed(entry.smiles)
                structure = Structure(molecule, formal=formal, merge_enantiomers=merge_enantiomers)
                if not any(islice(structure.smiles(), 1)):
                    reason = "its marks turn a bridgehead inside out; --formal allows that"
                    click.echo(f"molgen: {entry.smiles} has no stereoisomers: {reason}", err=True)
                yield entry, structure

    def lines() -> Iterator[str]:
        for entry, structure in structures():
            name = f"\t{entry.name or entry.smiles}" if is_file else ""
            for smiles in structure.smiles():
                yield smiles + name + (_chirality(smiles) if chirality else "")

    def total_of_one() -> int:
        return next(structures())[1].count()

    if count:
        with opened(output) as write:
            add_rows = table_writer(write, output, ("smiles", "stereoisomers")) if is_file else None
            for entry, structure in structures():
                with failures.at(entry.line):
                    total = structure.count()
                    add_rows([(entry.smiles, total)]) if add_rows else write(b"%d\n" % total)
    else:
        fields = ["source"] * is_file + ["chirality", "mirror image"]
        with progress_line("stereo", listing_to=output or "-") as progress:
            records = Records(
                lines(), fields, limit, "Stereoisomers", None if is_file else total_of_one
            )
            save_records(records, output, choose_style(output, **style), progress)
    failures.exit_if_any(len(entries))


def _chirality(smiles: str) -> str:
    molecule = Molecule._of_line(smiles)
    image = molecule.mirror_image()
    return f"\t{'achiral' if image is molecule else 'chiral'}\t{image.smiles}"
