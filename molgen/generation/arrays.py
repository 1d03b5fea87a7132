"""A plan's structures as NumPy arrays."""

import sys
from collections.abc import Iterator

from molgen import _kernel
from molgen.generation.kernel_input import within_limits
from molgen.generation.plan import Plan
from molgen.generation.stream import smiles_batches
from molgen.utilities.errors import InputError
from molgen.writing.array_batches import from_columns, from_smiles, in_batches
from molgen.writing.arrays import GraphArrays


def arrays_of(plan: Plan, size: int) -> Iterator[GraphArrays]:
    if plan.request.stereo:
        raise InputError("arrays have no place for stereo marks; leave out --stereo")
    return in_batches(
        _pieces(plan), size, sys.maxsize if plan.request.limit is None else plan.request.limit
    )


def _pieces(plan: Plan) -> Iterator[GraphArrays]:
    scratch = _kernel.GraphColumns()
    for task in plan.tasks():
        if task.check or not task.types:
            yield from map(from_smiles, filter(None, smiles_batches([task])))
            continue
        with within_limits():
            stream = _kernel.Stream(task.for_kernel(_kernel.Format.GRAPHS))
            while (columns := stream.read_graphs(scratch)) is not None:
                yield from_columns(columns, task.types)
