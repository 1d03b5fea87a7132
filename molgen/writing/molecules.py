"""`Molecules`: the one iterator class, which every function that lists structures returns."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any, Protocol, Unpack, cast

from molgen import _kernel
from molgen.molecules.molecule import Molecule
from molgen.utilities.errors import InputError, whole_number
from molgen.writing.arrays import GraphArrays
from molgen.writing.destination import Destination
from molgen.writing.formats import StyleOptions, choose_style, save_records
from molgen.writing.records import Records


class DaskClient(Protocol):
    """A `distributed.Client`, named without importing Dask."""

    def nthreads(self) -> Any: ...


Scheduler = str | DaskClient | None


class Source:
    """Where a `Molecules` gets its structures. A formula's isomers have a faster subclass."""

    def __init__(self, records: Callable[[], Records]) -> None:
        self.records = records
        """Each call starts from the first structure."""

    def lines(self) -> Iterator[str]:
        records = self.records()
        return islice(records.lines, records.most())

    def batches(self) -> Iterator[list[str]]:
        """Of SMILES. They come one by one, so that no work is done before it is asked for."""
        return ([line.partition("\t")[0]] for line in self.lines())

    def arrays(self, size: int) -> Iterator[GraphArrays]:
        from molgen.writing.array_batches import from_smiles, in_batches

        return in_batches(map(from_smiles, _grouped(self.batches())), size, sys.maxsize)

    def save(
        self, output: Destination, shards: int | None, scheduler: Scheduler, style: StyleOptions
    ) -> int:
        if shards is not None or scheduler is not None:
            raise InputError("--shards and --scheduler go with the isomers of a formula")
        return save_records(self.records(), output, choose_style(output, **style))

    def __str__(self) -> str:
        return "Molecules"


class Molecules(chain[Molecule]):
    """A lazy iterator of `Molecule`. `Isomers` is another name for this class.

    Its methods are faster ways through the same structures. Each starts from the first of them,
    however far the iterator has come.
    """

    # Being a chain, it steps from one molecule to the next without running Python code.
    _source: Source

    def smiles(self) -> Iterator[str]:
        """The SMILES alone.

        Returns
        -------
        Iterator[str]
            A lazy iterator, which makes no `Molecule`.
        """
        return chain.from_iterable(self._source.batches())

    def lines(self) -> Iterator[str]:
        """The lines that the command prints.

        Returns
        -------
        Iterator[str]
            A lazy iterator. Each line has a SMILES, and then any further fields after tabs.
        """
        return self._source.lines()

    def arrays(self, size: int = 16_384) -> Iterator[GraphArrays]:
        """The structures as batches of NumPy arrays, for machine learning.

        A formula's isomers come straight from the kernel, in the order of `smiles`.

        Parameters
        ----------
        size
            The number of molecules in each batch but the last.

        Returns
        -------
        Iterator[GraphArrays]
            A lazy iterator. Structures with stereo marks are refused.
        """
        return self._source.arrays(whole_number("size", size, 1))

    def write(
        self,
        output: Destination = None,
        *,
        shards: int | None = None,
        scheduler: Scheduler = None,
        **style: Unpack[StyleOptions],
    ) -> int:
        """Writes the structures to a file, a folder or standard output.

        A file appears only when it is whole.

        Parameters
        ----------
        output
            A path, or None for standard output. The isomers of a formula may also go to a folder,
            as in "run/", which gets shards and a manifest. A second call completes an unfinished
            one.
        shards
            The number of files in such a folder.
        scheduler
            A Dask `Client` or its address, whose workers then share the work.
        **style
            `format` is the name of a format, by default that of the path's extension. `columns`
            names further values to write for each structure. `coordinates=True` lays out an SDF in
            2D.

        Returns
        -------
        int
            The number of structures written.
        """
        return self._source.save(output, shards, scheduler, style)

    def _repr_svg_(self) -> str:
        from molgen.writing.pictures import notebook_svg

        return notebook_svg(self._source.records())

    def __repr__(self) -> str:
        return f"<{self._source}>"


Isomers = Molecules


def molecules_of(source: Source) -> Molecules:
    made = cast(Molecules, Molecules.from_iterable(map(_wrapped, source.batches())))
    made._source = source
    return made


def molecules_of_records(records: Callable[[], Records]) -> Molecules:
    return molecules_of(Source(records))


def _grouped(batches: Iterator[list[str]]) -> Iterator[list[str]]:
    smiles = chain.from_iterable(batches)
    return iter(lambda: list(islice(smiles, 256)), [])


def _wrapped(smiles: list[str]) -> list[Molecule]:
    """They need no check, and a Python call for each would halve the speed of a listing."""
    return _kernel.wrap_each(smiles, Molecule, "smiles")
