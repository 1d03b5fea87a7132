"""`molgen formulas`."""

from typing import Any

import click

from molgen.cli import common
from molgen.utilities.errors import InputError
from molgen.writing.destination import opened
from molgen.writing.formats import choose_style, write_records
from molgen.writing.records import Records

_FIELDS = {
    "ppm": float,
    "unsaturation": int,
    "score": float,
    "explained": int,
    "isomers": int,
    "spectrum": str,
}


@click.command("formulas")
@click.argument("mz", required=False)
@click.option(
    "--adduct",
    metavar="ION",
    help="Such as [M-H]- or [M+Na]+, or M for a neutral mass.  "
    "[default: the spectrum's, else [M+H]+]",
)
@click.option("--ppm", type=float, metavar="T", help="The tolerance.  [default: 5]")
@click.option("--da", type=float, metavar="T", help="The tolerance in daltons instead.")
@click.option(
    "--elements",
    metavar="RANGES",
    help="Such as C1-40H0-80O0-10, or CHNO.  [default: CHNOPS and halogens]",
)
@click.option("--spectrum", metavar="FILE", help="Use its isotope pattern and its fragments.")
@click.option(
    "--top", type=int, default=20, metavar="N", help="Give the N best; 0 gives all.  [default: 20]"
)
@click.option("--count", is_flag=True, help="Count the isomers of each.")
@common.output_option
@click.option(
    "--format",
    metavar="NAME",
    help="csv, tsv, jsonl or parquet.  [default: by the file's extension]",
)
def command(mz: str | None, output: str | None, format: str | None, **options: Any) -> None:
    """List the neutral formulas for a measured m/z, best first.

    Each line has a formula, its error in ppm, its degree of unsaturation and its score. Then come,
    where they apply, the fragment peaks that it explains, its isomers, and the spectrum's name.
    Without MZ, each spectrum's precursor is taken.

    \b
    Examples:
      molgen formulas 195.0877
      molgen formulas 179.0561 --adduct '[M-H]-' --elements CHNO --count
      molgen formulas --spectrum pesticides.mgf --top 3
    """
    from molgen.masses.formulas import formulas

    style = choose_style(output, format)
    if style.format.is_picture or style.format.name == "sdf":
        raise InputError(
            f"formulas cannot be written as {style.format.name}; choose csv, tsv, jsonl or parquet"
        )
    with opened(output) as write:
        found = formulas(mz, **options)
        is_shown = {
            "explained": options["spectrum"],
            "isomers": options["count"],
            "spectrum": any(m.spectrum for m in found),
        }
        fields = {name: kind for name, kind in _FIELDS.items() if is_shown.get(name, True)}
        lines = (
            "\t".join([m.formula, *(_cell(getattr(m, name)) for name in fields)]) for m in found
        )
        write_records(Records(lines, fields, first_heading="formula"), write, style)


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)
