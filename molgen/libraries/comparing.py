"""`canon` and `overlap`: collections without duplicates, and what two have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, overload

from molgen.libraries.building import Library
from molgen.libraries.compounds import Compounds, compared, identity, is_spec
from molgen.reading.batch import Batch, Structures
from molgen.writing.molecules import Molecules, molecules_of_records
from molgen.writing.records import Records


def canon(
    structures: Structures,
    *,
    ignore_stereo: bool = False,
    names: bool = False,
    column: str | None = None,
    jobs: int | None = None,
) -> Molecules:
    """Each compound of a collection once, as its canonical SMILES.

    Two structures are the same if their graphs are isomorphic, with stereo marks kept and with the
    bonds that RDKit finds aromatic alike.

    Parameters
    ----------
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    ignore_stereo
        Drop stereo marks, so that stereoisomers are the same compound.
    names
        Add the first name of each compound to what is written.
    column
        The column of a table that holds the structures, if it is not found by itself.
    jobs
        The number of processes, by default one for each core. The result does not depend on it.

    Returns
    -------
    Molecules
        An iterator of `Molecule`, in the order of first occurrence.

    Examples
    --------
    >>> list(canon(["OC1=CC=CC=C1", "c1ccccc1O", "C[C@H](C)O"]).smiles())
    ['Oc1ccccc1', 'CC(C)O']
    """
    return _kept(distinct(collection(structures, column, jobs=jobs), ignore_stereo, names))


@overload
def overlap(
    first: Structures,
    second: Structures,
    *,
    difference: bool = False,
    count: Literal[False] = False,
    ignore_stereo: bool = False,
    names: bool = False,
    column: str | None = None,
) -> Molecules: ...
@overload
def overlap(
    first: Structures,
    second: Structures,
    *,
    difference: bool = False,
    count: Literal[True],
    ignore_stereo: bool = False,
    column: str | None = None,
) -> int: ...
def overlap(
    first: Structures,
    second: Structures,
    *,
    difference: bool = False,
    count: bool = False,
    ignore_stereo: bool = False,
    names: bool = False,
    column: str | None = None,
) -> Molecules | int:
    """The compounds of `first` that are also in `second`.

    Two structures are the same when they are so for `canon`.

    Parameters
    ----------
    first
        The path of a file or of a library's spec, or an iterable of SMILES and molecules. A
        Markush structure stands for its members, which need not be listed.
    second
        The other collection, in any of the same forms.
    difference
        Take the compounds of `first` that are not in `second`.
    count
        Return what `count_overlap` does.
    ignore_stereo
        Drop stereo marks, so that stereoisomers are the same compound.
    names
        Add the name of each structure to what is written.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    Molecules
        An iterator of `Molecule`, or with `count` a number.

    Examples
    --------
    >>> list(overlap(["OCC", "COC"], ["C(C)O", "CCN"]).smiles())
    ['CCO']

    Notes
    -----
    This is the search for overlap between patents of Gugisch et al. (2007), section 6.2.
    """
    both = (Compounds(own, column, None, not ignore_stereo) for own in (first, second))
    lines = compared(*both, difference=difference, names=names)
    return sum(1 for _ in lines) if count else _kept(lines)


def count_overlap(
    first: Structures,
    second: Structures,
    *,
    difference: bool = False,
    ignore_stereo: bool = False,
    column: str | None = None,
) -> int:
    """The number of compounds that `overlap` gives.

    Parameters
    ----------
    first
        The path of a file or of a library's spec, or an iterable of SMILES and molecules. A
        Markush structure stands for its members, which need not be listed.
    second
        The other collection, in any of the same forms.
    difference
        Take the compounds of `first` that are not in `second`.
    ignore_stereo
        Drop stereo marks, so that stereoisomers are the same compound.
    column
        The column of a table that holds the structures, if it is not found by itself.

    Returns
    -------
    int
        The number of distinct compounds.

    Examples
    --------
    >>> count_overlap(["OCC", "COC"], ["C(C)O", "CCN"])
    1
    """
    return overlap(
        first, second, difference=difference, count=True, ignore_stereo=ignore_stereo, column=column
    )


def collection(
    structures: Structures,
    column: str | None,
    report: Callable[[str], object] | None = None,
    jobs: int | None = 1,
) -> Batch:
    return Batch(
        Library(structures).members() if is_spec(structures) else structures,
        column,
        report,
        jobs=jobs,
    )


def distinct(batch: Batch, ignore_stereo: bool, names: bool) -> Iterator[str]:
    """Lines, in the order of first occurrence."""
    seen = set()
    for entry, smiles in batch.map(partial(identity, stereo=not ignore_stereo), reads_markush=True):
        if smiles not in seen:
            seen.add(smiles)
            yield f"{smiles}\t{entry.name}" if names else smiles


def _kept(lines: Iterator[str]) -> Molecules:
    kept = list(lines)
    return molecules_of_records(lambda: Records(iter(kept), {"name": str}, total=kept.__len__))
