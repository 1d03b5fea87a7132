"""`library`: the members of a Markush formula or of a reaction scheme."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Literal, overload

from molgen.libraries.specs import read_spec
from molgen.reading.settings import Settings, Source
from molgen.smiles.canonical import canonical_smiles
from molgen.utilities.errors import InputError
from molgen.writing.molecules import Molecules, molecules_of_records
from molgen.writing.records import Records

if TYPE_CHECKING:
    from molgen.libraries.grammar import Grammar
    from molgen.libraries.matching import Membership

_FEW = 300  # combinations, which are listed in no time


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
        The path of a TOML file, or a dict that holds the same; or a Markush structure, as a
        CXSMILES or the path of a file.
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
    if count:
        return prepared.count()
    prepared.members(limit)  # refuses what is too large, before anything is read
    return molecules_of_records(lambda: prepared.records(limit))


def count_library(spec: Source) -> int:
    """The number of members that `library` gives. A Markush formula is not listed for it.

    Parameters
    ----------
    spec
        The path of a TOML file, or a dict that holds the same; or a Markush structure, as a
        CXSMILES or the path of a file.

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
    def __init__(self, source: Source | Settings) -> None:
        from molgen.libraries.markush import Markush
        from molgen.libraries.reactions import Reactions

        spec = source if isinstance(source, Settings) else read_spec(source)
        self._name = spec.name
        with self._naming_errors():
            if ("scaffold" in spec.data) == ("reactions" in spec.data):
                raise InputError("it needs either a scaffold or reactions, above any [table]")
            self._markush = Markush(spec) if "scaffold" in spec.data else None
            self._structures = (self._markush or Reactions(spec)).structures
        self.combinations = self._markush.combinations if self._markush else 0
        """Of the choices of a Markush formula."""
        self._listed: dict[bool, set[str]] = {}

    def members(self, limit: int | None = None) -> Iterator[str]:
        """If there is a limit, it must be kept to."""
        if self._markush:
            with self._naming_errors():
                self._markush.check_listable(limit)
        return self._distinct()

    def compounds(self, stereo: bool) -> Iterator[str]:
        """The members. Without `stereo` their marks are dropped, and so some may repeat."""
        members = self.members()
        return members if stereo else (canonical_smiles(own, stereo=False) for own in members)

    def count(self) -> int:
        from molgen.libraries.counting import count_members

        if self.combinations > _FEW:
            with self._without_listing():
                return count_members(self._grammar)
        return sum(1 for _ in self.members())

    def has(self, smiles: str, stereo: bool) -> bool:
        """For a canonical SMILES. Without `stereo`, the members' marks are dropped."""
        if self.combinations > _FEW and stereo not in self._listed:
            with self._without_listing():
                return self._membership(smiles, stereo)
        if stereo not in self._listed:
            self._listed[stereo] = set(self.compounds(stereo))
        return smiles in self._listed[stereo]

    def records(self, limit: int | None) -> Records:
        return Records(self.members(limit), limit=limit, title="Members")

    def _distinct(self) -> Iterator[str]:
        seen = set()
        with self._naming_errors():
            for smiles in map(canonical_smiles, self._structures()):
                if smiles not in seen:
                    seen.add(smiles)
                    yield smiles

    @cached_property
    def _grammar(self) -> Grammar:
        from molgen.libraries.grammar import Grammar

        assert self._markush
        return Grammar(self._markush.scaffolds, self._markush.choices)

    @cached_property
    def _membership(self) -> Membership:
        from molgen.libraries.matching import Membership

        return Membership(self._grammar)

    @contextmanager
    def _without_listing(self) -> Iterator[None]:
        """Goes on after a failure, if the members can be listed."""
        from molgen.libraries.blocks import OutOfReach

        assert self._markush
        with self._naming_errors():
            try:
                yield
            except OutOfReach as reason:
                try:
                    self._markush.check_listable()
                except InputError as error:
                    raise InputError(f"it must be listed, since {reason}; but {error}") from None

    @contextmanager
    def _naming_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from None
