"""`molgen qspr fit` and `molgen qspr predict`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from molgen.cli import batches, common, models
from molgen.properties import qspr
from molgen.properties.learning import METHODS
from molgen.reading.batch import Batch
from molgen.writing.formats import StyleOptions
from molgen.writing.ranking import records_of_rows


@click.group("qspr")
def command() -> None:
    """Fit a model of a property, or predict with one.

    \b
    Examples:
      molgen qspr fit decanes.csv --property bp --size 1-5 -o bp.json
      molgen qspr predict bp.json candidates.smi
    """


@command.command("fit")
@click.argument("file")
@models.property_option
@batches.descriptors_option
@click.option(
    "--method", default="mlr", metavar="NAME", help=f"{', '.join(METHODS)}.  [default: mlr]"
)
@click.option("--size", metavar="RANGE", help="Find the best subsets of so many descriptors.")
@click.option(
    "--selection", default="exhaustive", metavar="HOW", help="exhaustive (the default) or step-up."
)
@click.option("--neighbours", "--neighbors", type=int, metavar="K", help="For knn.  [default: 3]")
@click.option("--leaf-size", type=int, metavar="N", help="For tree.  [default: 3]")
@click.option("--hidden", type=int, metavar="N", help="Neurons, for network.  [default: 4]")
@click.option("--cost", type=float, metavar="C", help="For svm.  [default: 10]")
@click.option("--components", type=int, metavar="N", help="For pls and pcr.  [default: 3]")
@click.option("--plot", metavar="FILE", help="Draw predicted against measured: PNG, SVG or PDF.")
@models.seed_option
@common.column_option
@models.model_option
def fit(file: str, output: str | None, **options: Any) -> None:
    """Fit the measured values in FILE to descriptors of its structures.

    \b
    Examples:
      molgen qspr fit decanes.csv --property bp --size 3 --plot bp.png -o bp.json
      molgen qspr fit solubility.sdf --property logS --descriptors rdkit --method pls -o s.json
    """
    common.check_distinct("-o and --plot", output, options["plot"])
    model = qspr.fit(file, **options)
    model.save(output)
    for name, reason in model.dropped.items():
        click.echo(f"molgen: {name} {reason}, and is left out", err=True)
    models.report(_rows(model), output)


def _rows(model: qspr.Model) -> Iterator[Sequence[object]]:
    folds, structures = model._document["folds"], model._document["structures"]
    left_out = "cv" if folds == structures else f"cv{folds}"
    yield "size", "R2", f"R2_{left_out}", "S", f"S_{left_out}", "F", "descriptors"
    for names, *figures in model.candidates:
        yield len(names), *figures, ",".join(names)
    yield [f"\nsaved: {model.equation() or repr(model).strip('<>')}"]


@command.command("predict")
@click.argument("model")
@click.argument("file")
@common.column_option
@common.output_option
@common.style_options
def predict(
    model: str, file: str, column: str | None, output: str | None, style: StyleOptions
) -> None:
    """Write the value that MODEL predicts for each structure in FILE, as CSV.

    \b
    Example:
      molgen enumerate C10H22 | molgen qspr predict bp.json -
    """
    save, loaded = batches.saver(output, style, "csv"), qspr.load(model)
    batch = Batch(file, column, batches.complain, others=True)
    save(records_of_rows(*qspr.predicted(loaded, batch)))
    batches.exit_if_any(batch.failures, len(batch.entries))
