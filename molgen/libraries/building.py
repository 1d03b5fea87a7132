"""`library`: the members of a Markush formula or of a reaction scheme."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, overload

from molgen.reading.settings import Source, read_settings
from molgen.smiles.canonical import canonical_smiles
from molgen.utilities.errors import InputError
from molgen.writing.molecules import Molecules, molecules_of_records
from molgen.writing.records import Records

VERSION = 1


@overload
def library(
    spec: Source, *, count: Literal[False] = False, limit: int | None = None
) -> Molecules: ...
@overload
def library(spec: Source, *, count: Literal[True]) -> int: ...
def library(spec: Source, *, count: bool = False, limit: int | None = None) -> Molecules | int:
    """Every member of a combinatorial library: a scaffold with R-groups, or a reaction scheme.

    Two members are the same when they are so for `canon`, and each is written as its canonical
    SMILES.

    Parameters
    ----------
    spec
        The path of a TOML file, or a dict that holds the same.
    count
        Return what `count_library` does.
    limit
        Stop after so many structures.

    Returns
    -------
    Molecules
        A lazy iterator of `Molecule`, or with `count` a number.

    Examples
    --------
    >>> groups = {"R1": ["H", "Me"], "R2": {"alkyl": "1-2"}}
    >>> list(library({"scaffold": "[R1]O[R2]", "groups": groups}).smiles())
    ['CO', 'CCO', 'COC', 'CCOC']

    Notes
    -----
    See Gugisch et al. (2007), sections 3 and 6.2.
    """
    prepared = Library(spec)
    return prepared.count() if count else molecules_of_records(lambda: prepared.records(limit))


def count_library(spec: Source) -> int:
    """The number of members that `library` gives.

    Parameters
    ----------
    spec
        The path of a TOML file, or a dict that holds the same.

    Returns
    -------
    int
        The number of distinct members.

    Examples
    --------
    >>> count_library({"scaffold": "[R1]O[R2]", "groups": {"R1": ["H", "Me"], "R2": ["Me", "Et"]}})
    4
    """
    return Library(spec).count()


class Library:
    def __init__(self, source: Source) -> None:
        from molgen.libraries.markush import Markush
        from molgen.libraries.reactions import Reactions

        spec = read_settings(source, VERSION)
        self._name = spec.name
        with self._naming_errors():
            if ("scaffold" in spec.data) == ("reactions" in spec.data):
                raise InputError("it needs either a scaffold or reactions, above any [table]")
            kind = Markush if "scaffold" in spec.data else Reactions
            self._structures = kind(spec).structures

    def members(self) -> Iterator[str]:
        seen = set()
        with self._naming_errors():
            for smiles in map(canonical_smiles, self._structures()):
                if smiles not in seen:
                    seen.add(smiles)
                    yield smiles

    def count(self) -> int:
        return sum(1 for _ in self.members())

    def records(self, limit: int | None) -> Records:
        return Records(self.members(), limit=limit, title="Members")

    @contextmanager
    def _naming_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from None
