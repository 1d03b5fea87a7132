"""`molgen trend fit` and `molgen trend rank`."""

from typing import Any

import click

from molgen.cli import batches, common, models
from molgen.properties import trend
from molgen.reading.batch import Batch
from molgen.writing.formats import StyleOptions
from molgen.writing.ranking import records_of_rows


@click.group("trend")
def command() -> None:
    """Find the atom pairs that go with activity, or rank by them.

    \b
    Examples:
      molgen trend fit screen.csv --property active -o trend.json
      molgen trend rank trend.json catalogue.smi --top 100
    """


@command.command("fit")
@click.argument("file")
@models.property_option
@click.option(
    "--trials", type=int, default=100, metavar="N", help="Shuffles for the test.  [default: 100]"
)
@click.option(
    "--top",
    type=click.IntRange(0),
    default=5,
    metavar="N",
    help="Name the N highest and lowest pairs.  [default: 5]",
)
@models.seed_option
@common.column_option
@models.model_option
def fit(file: str, top: int, output: str | None, **options: Any) -> None:
    """Compute the trend vector of the activities in FILE, and test it against shuffled ones.

    \b
    Example:
      molgen trend fit screen.csv --property active -o trend.json
    """
    model = trend.fit(file, **options)
    model.save(output)
    test = [("pairs", len(model.scores)), *model.randomisation._asdict().items()]
    models.report([*test, *[()] * bool(top), *model.explain(top)], output)


@command.command("rank")
@click.argument("model")
@click.argument("file")
@click.option("--top", type=int, metavar="N", help="Give the N best.  [default: all]")
@click.option("--minimum", type=float, default=0.0, metavar="R", help="The least relative rank.")
@click.option(
    "--max-unseen", type=float, default=1.0, metavar="U", help="The greatest share of unseen pairs."
)
@common.column_option
@common.output_option
@common.style_options
def rank(
    model: str,
    file: str,
    column: str | None,
    output: str | None,
    style: StyleOptions,
    **limits: Any,
) -> None:
    """Rank the structures in FILE by the trend vector in MODEL, best first, as CSV.

    \b
    Example:
      molgen trend rank trend.json catalogue.smi --max-unseen 0.05 --top 100
    """
    save, loaded = batches.saver(output, style, "csv"), trend.load(model)
    batch = Batch(file, column, batches.complain)
    save(records_of_rows(*trend.ranked(loaded, batch, **limits)))
    batches.exit_if_any(batch.failures, len(batch.entries))
