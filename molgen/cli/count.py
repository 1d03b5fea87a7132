"""`molgen count`."""

import re
from collections.abc import Iterable
from functools import partial

import click

from molgen.cli import common
from molgen.cli.constraints import constraint_options, given
from molgen.cli.expecting import expected_total, noticing_hours
from molgen.cli.listing import explain_if_none, print_method
from molgen.cli.progress import progress_line
from molgen.cli.stalling import noticing_stalls
from molgen.counting.choice import METHODS, check_goes_with_estimate, count_isomers, plan_count
from molgen.counting.estimate import Estimate
from molgen.counting.estimating import estimate_isomers
from molgen.formula.formula import Formula
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.utilities.errors import InputError
from molgen.writing.destination import extension_of, opened
from molgen.writing.tables import table_writer

_HEADINGS = [
    re.compile(r"formula", re.I),
    re.compile(r"((mol\w*|chem\w*|sum|empirical)[\s._-]*)?formula[es]?|mf", re.I),
    re.compile(r".*formula.*", re.I),
]


@click.command("count")
@click.argument("formula", nargs=-1, metavar="[FORMULA]", callback=common.join_words)
@click.option("--input", "source", metavar="FILE", help="Count each formula in a list or a table.")
@common.column_option
@click.option("--by-formula", is_flag=True, help="One row for each formula within the ranges.")
@click.option(
    "--estimate", is_flag=True, help="Give an estimate and its 95% interval, in about 5 s."
)
@click.option("--seed", type=int, default=0, metavar="S", help="The seed of an estimate.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="Count by formula, building nothing, or by walking.  [default: the faster]",
)
@common.output_option
@common.jobs_option
@common.part_option
@common.scheduler_option
@common.explain_option
@common.stereo_option
@common.merge_enantiomers_option
@constraint_options
def command(
    formula: str,
    source: str | None,
    column: str | None,
    by_formula: bool,
    estimate: bool,
    seed: int,
    method: str,
    output: str | None,
    jobs: int | None,
    part: str | None,
    scheduler: str | None,
    explain: bool,
    stereo: bool,
    merge_enantiomers: bool,
    **constraints: object,
) -> None:
    """Print the number of isomers of FORMULA.

    \b
    Examples:
      molgen count C8H10N4O2
      molgen count C1-6H4-8Cl2 --by-formula
      molgen count C20H30O2 --plausible --estimate
      molgen count --input metabolites.csv -o counts.csv
    """
    if bool(formula) == (source is not None):
        raise click.UsageError("Give either a FORMULA or --input FILE.")
    if column and source is None:
        raise click.UsageError("--column goes with --input.")

    if estimate:
        check_goes_with_estimate(by_formula, method, scheduler)
    columns = ("formula", *(Estimate._fields if estimate else ["isomers"]))

    # Constraints are read once, so that a bad one is one error and not one for each row.
    template = Plan(
        checked_request(
            formula or "C",
            jobs=jobs,
            part=part,
            stereo=stereo,
            merge_enantiomers=merge_enantiomers,
            constraints=given(constraints),
        )
    )

    def rows_for(text: str) -> Iterable[tuple[object, ...]]:
        plan = template.varied(formula=Formula(text))
        if estimate:
            found = estimate_isomers(plan, seed, lambda: None)
            explain_if_none(plan, found.high)
            return [(str(plan.request.formula), *found)]
        chosen = method
        if explain and plan_count(plan, method) is plan:
            chosen = "walk"
            print_method(plan, is_listed=False)
        elif explain:
            chosen = "formula"
            reason = "by formula, which builds no structure, since none needs to be seen"
            click.echo(f"{plan.request.formula}: {reason}", err=True)
        find_total = partial(expected_total, plan, is_being_counted=True)
        with (
            progress_line(str(plan.request.formula), find_total) as progress,
            noticing_stalls(plan),
            noticing_hours(plan),
        ):
            counts = count_isomers(plan, chosen, by_formula, progress, scheduler)
        explain_if_none(plan, total := sum(counts.values()))
        return counts.items() if by_formula else [(str(plan.request.formula), total)]

    if source is None:
        with opened(output) as write:
            rows = rows_for(formula)
            if by_formula:
                table_writer(write, extension_of(output), columns)(rows)
            else:
                write("".join("\t".join(map(str, row[1:])) + "\n" for row in rows).encode())
        return

    from molgen.cli import batches
    from molgen.reading.batch import Failures
    from molgen.reading.columns import read_column
    from molgen.reading.layouts import Subject
    from molgen.reading.sheets import read_content

    formulas = Subject(_HEADINGS, _is_formula, may_have_spaces=True)
    cells = read_column(source, read_content(source), formulas, column).cells
    if not cells:
        raise InputError(f"{source} has a header but no formulas")
    failures = Failures(source, batches.complain)
    with opened(output) as write:
        add_rows = table_writer(write, extension_of(output), columns)
        for line, text, _ in cells:
            try:
                add_rows(rows_for(text))
            except InputError as error:
                failures.add(line, error)
    batches.exit_if_any(failures, len(cells))


def _is_formula(text: str) -> bool:
    try:
        Formula(text)
    except InputError:
        return False
    return True
