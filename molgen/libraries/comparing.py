"""`canon` and `overlap`: collections without duplicates, and what two have in common."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, overload

from molgen.formats.batch import Batch, Structures
from molgen.formats.canonical import canonical_smiles
from molgen.formats.records import Listing, Records
from molgen.libraries.building import Library


def canon(
    structures: Structures,
    *,
    ignore_stereo: bool = False,
    names: bool = False,
    column: str | None = None,
) -> Listing:
    """The canonical SMILES of a file's structures, or of any iterable, each compound once.

    Two structures are the same if their graphs are isomorphic, with stereo marks kept and with the
    bonds that RDKit finds aromatic alike. `names` adds the first name of each to what is written.

    >>> list(canon(["OC1=CC=CC=C1", "c1ccccc1O", "C[C@H](C)O"]).smiles())
    ['Oc1ccccc1', 'CC(C)O']
    """
    return _kept(distinct(collection(structures, column), ignore_stereo, names))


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
) -> Listing: ...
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
) -> Listing | int:
    """The compounds of `first` that are also in `second`; with `difference`, those that are not.

    They are the same when they are so for `canon`. Either may be the path of a library's spec.

    >>> list(overlap(["OCC", "COC"], ["C(C)O", "CCN"]).smiles())
    ['CCO']

    This is the search for overlap between patents of Gugisch et al. (2007), section 6.2.
    """
    both = collection(first, column), collection(second, column)
    lines = compared(*both, difference, ignore_stereo, names)
    return sum(1 for _ in lines) if count else _kept(lines)


def collection(
    structures: Structures, column: str | None, report: Callable[[str], object] | None = None
) -> Batch:
    if isinstance(structures, str | os.PathLike) and os.fspath(structures).lower().endswith(
        ".toml"
    ):
        structures = Library(structures).members()
    return Batch(structures, column, report)


def distinct(batch: Batch, ignore_stereo: bool, names: bool) -> Iterator[str]:
    """Lines, in the order of first occurrence."""
    seen = set()
    for entry, smiles in batch.map(partial(canonical_smiles, stereo=not ignore_stereo)):
        if smiles not in seen:
            seen.add(smiles)
            yield f"{smiles}\t{entry.name}" if names else smiles


def compared(
    first: Batch, second: Batch, difference: bool, ignore_stereo: bool, names: bool
) -> Iterator[str]:
    others = set(distinct(second, ignore_stereo, False))
    for line in distinct(first, ignore_stereo, names):
        if (line.partition("\t")[0] in others) != difference:
            yield line


def _kept(lines: Iterator[str]) -> Listing:
    kept = list(lines)
    return Listing(lambda: Records(iter(kept), {"name": str}, total=kept.__len__))
