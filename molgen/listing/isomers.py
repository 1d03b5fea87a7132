"""`isomers`: the lazy iterator over a formula's molecules."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, Unpack, cast

from molgen import _kernel
from molgen.formats.destination import Destination
from molgen.formats.style import StyleOptions
from molgen.generation.request import Part, Request
from molgen.generation.walking import batches_of
from molgen.listing.saving import records_of, save_isomers
from molgen.model.formula import Formula
from molgen.model.molecule import Molecule

if TYPE_CHECKING:
    from molgen.cluster.workers import Scheduler
    from molgen.constraints.options import Options


def isomers(
    formula: str | Formula,
    *,
    limit: int | None = None,
    jobs: int | None = None,
    part: Part | None = None,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    **constraints: Unpack[Options],
) -> Isomers:
    """Every molecule with this formula, each exactly once.

    Two molecules are the same if their graphs are isomorphic, with atom types and bond orders
    kept. So Kekulé forms count apart, and stereoisomers only with `stereo`.

    `limit` stops after so many. `jobs` is the number of threads, by default one for each core,
    and has no effect on the order. `part="2/8"` or `(2, 8)` gives the second of eight disjoint
    shares. The arguments are checked at once, but nothing is generated until it is asked for.

    The other keywords are constraints, named as the command's flags are. `predicate` is a function
    that gets each `Molecule` and says whether to keep it.

    >>> sorted(molecule.smiles for molecule in isomers("C2H6O"))
    ['CCO', 'COC']
    >>> [molecule.smiles for molecule in isomers("C7H8", require="c1ccccc1", merge_kekule=True)]
    ['c1(ccccc1)C']

    The method is the homomorphism principle: Gugisch, Kerber, Laue, Meringer and Rücker, "History
    and progress of the generation of structural formulae in chemistry and its applications" (2007).
    """
    request = Request(
        formula,
        limit=limit,
        jobs=jobs,
        part=part,
        stereo=stereo,
        merge_enantiomers=merge_enantiomers,
        constraints=constraints,
    )
    request.check_size()
    request.warn_of_misfit()
    result = cast(Isomers, Isomers.from_iterable(map(_molecules, batches_of(request))))
    result._request = request
    return result


class Isomers(chain[Molecule]):
    """An iterator of `Molecule`, as `isomers` returns it.

    Its methods are faster ways through the same isomers. Each starts from the first of them,
    however far the iterator has come.
    """

    # Being a chain, it steps from one molecule to the next without running Python code.
    _request: Request

    def smiles(self) -> Iterator[str]:
        """A lazy iterator of the SMILES alone."""
        return chain.from_iterable(batches_of(self._request))

    def write(
        self,
        output: Destination = None,
        *,
        shards: int | None = None,
        scheduler: Scheduler = None,
        **style: Unpack[StyleOptions],
    ) -> int:
        """Writes to a file, a folder or standard output, and returns the number written.

        The extension chooses the format unless `format` does, and `.gz` compresses. `columns`
        adds identifiers, and `coordinates` lays out SDF. A file appears only when it is whole.

        A folder, as in "run/", gets `shards` files and a manifest, and a second call completes it.
        With `scheduler`, a Dask `Client` or its address, the workers write them.
        """
        return save_isomers(self._request, output, shards=shards, scheduler=scheduler, **style)

    def _repr_svg_(self) -> str:
        from molgen.formats.pictures import notebook_svg

        return notebook_svg(records_of(self._request))

    def __repr__(self) -> str:
        return f"<Isomers of {self._request.formula}>"


def _molecules(lines: list[str]) -> list[Molecule]:
    """The kernel's SMILES need no check, and a Python call for each would halve the speed."""
    return _kernel.wrap_each(lines, Molecule, "smiles")
