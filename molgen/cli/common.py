"""Arguments and messages that several commands share."""

import os
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from molgen.cli.constraints import flag_of
from molgen.writing.formats import FORMAT_NAMES, StyleOptions
from molgen.writing.records import COLUMNS


def join_words(_context: click.Context, _parameter: click.Parameter, words: list[str]) -> str:
    """A formula with spaces may be typed without quotes."""
    return " ".join(words)


formula_argument = click.argument(
    "formula", nargs=-1, required=True, metavar="FORMULA", callback=join_words
)
seed_option = click.option("--seed", type=int, metavar="S", help="Makes the output repeatable.")
column_option = click.option(
    "--column", metavar="NAME|N", help="The column of the input table to read."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Share the work among this Dask scheduler's workers."
)
stereo_option = click.option("--stereo", is_flag=True, help="Tell stereoisomers apart.")
merge_enantiomers_option = click.option(
    "--merge-enantiomers", is_flag=True, help="Keep one of each pair of mirror images."
)
buildable_option = flag_of("buildable")
tolerance_option = flag_of("tolerance")
explain_option = click.option(
    "--explain", is_flag=True, help="First say on standard error which method is used, and why."
)
limit_option = click.option("--limit", type=int, metavar="N", help="Stop after N isomers.")
output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write here, not to standard output; .gz or .zst compresses.",
)
jobs_option = click.option(
    "-j", "--jobs", type=int, metavar="N", help="Cores to use.  [default: all usable cores]"
)
part_option = click.option(
    "--part", metavar="I/N", help="Do only share I of N disjoint shares; I runs from 1."
)


def style_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command gets their values together, as `style`."""

    @click.option(
        "--format",
        metavar="NAME",
        help=f"{FORMAT_NAMES}.  [default: by the file's extension, else smiles]",
    )
    @click.option("--columns", metavar="A,B", multiple=True, help=f"Add {', '.join(COLUMNS)}.")
    @click.option("--coordinates", is_flag=True, help="Lay out each structure of an SDF in 2D.")
    @wraps(command)
    def gathered(**values: Any) -> None:
        style = {name: values.pop(name) for name in StyleOptions.__annotations__}
        command(style=style, **values)

    return gathered


def check_only_counting(style: StyleOptions, limit: int | None) -> None:
    if limit is not None or any(style.values()):
        raise click.UsageError(
            "--limit, --format, --columns and --coordinates go with a list, not a count."
        )


def check_distinct(flags: str, *names: str | None) -> None:
    files = [os.path.realpath(name) for name in names if name and name != "-"]
    if len(set(files)) < len(files):
        raise click.UsageError(f"{flags} each need a file of their own.")
