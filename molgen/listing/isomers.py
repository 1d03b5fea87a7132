"""`isomers`: the lazy iterator over a formula's molecules."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import Unpack

from molgen.constraints.options import Constraints, documents_constraints
from molgen.formula.formula import Formula
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import Part, checked_request
from molgen.generation.stream import batches_of
from molgen.listing.saving import records_of, save_isomers
from molgen.writing.arrays import GraphArrays
from molgen.writing.destination import Destination
from molgen.writing.formats import StyleOptions
from molgen.writing.molecules import Molecules, Scheduler, Source, molecules_of


@documents_constraints
def isomers(
    formula: str | Formula,
    *,
    limit: int | None = None,
    jobs: int | None = None,
    part: Part | None = None,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    **constraints: Unpack[Constraints],
) -> Molecules:
    """Every molecule with this formula, each exactly once.

    These are its constitutional isomers, also called structural isomers. Two are the same if their
    graphs are isomorphic, with atom types and bond orders kept. So Kekulé forms count apart unless
    `merge_kekule` is given.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    limit
        Stop after so many structures.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    part
        One of several disjoint shares of the isomers: "2/8" or `(2, 8)` is the second of eight.
    stereo
        Take the stereoisomers of each constitutional isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Molecules
        A lazy iterator of `Molecule`. The arguments are checked at once, but nothing is generated
        until it is asked for.

    Examples
    --------
    >>> sorted(molecule.smiles for molecule in isomers("C2H6O"))
    ['CCO', 'COC']
    >>> [molecule.smiles for molecule in isomers("C7H8", require="c1ccccc1", merge_kekule=True)]
    ['c1(ccccc1)C']

    Notes
    -----
    The method is the homomorphism principle: Gugisch, Kerber, Laue, Meringer and Rücker, "History
    and progress of the generation of structural formulae in chemistry and its applications" (2007).
    """
    plan = Plan(
        checked_request(
            formula,
            limit=limit,
            jobs=jobs,
            part=part,
            stereo=stereo,
            merge_enantiomers=merge_enantiomers,
            constraints=constraints,
        )
    )
    plan.check_size()
    warn_of_misfit(plan)
    return molecules_of(_Isomers(plan))


class _Isomers(Source):
    def __init__(self, plan: Plan) -> None:
        super().__init__(partial(records_of, plan))
        self._plan = plan

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(self.batches())

    def batches(self) -> Iterator[list[str]]:
        return batches_of(self._plan)

    def arrays(self, size: int) -> Iterator[GraphArrays]:
        from molgen.generation.arrays import arrays_of

        return arrays_of(self._plan, size)

    def save(
        self, output: Destination, shards: int | None, scheduler: Scheduler, style: StyleOptions
    ) -> int:
        return save_isomers(self._plan, output, shards=shards, scheduler=scheduler, **style)

    def __str__(self) -> str:
        return f"Isomers of {self._plan.request.formula}"
