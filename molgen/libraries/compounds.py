"""A set of compounds that is given by single structures, by libraries, or by both."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator
from typing import TypeGuard

from molgen.libraries.building import Library
from molgen.libraries.specs import spec_of_structures
from molgen.reading.batch import Batch, Structures
from molgen.reading.structures import is_smiles
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.suffix import LABELS, markush_features, split_suffix
from molgen.utilities.errors import InputError

_QUICK_TO_LIST = 10_000  # combinations


def is_spec(structures: Structures) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(structures, str | os.PathLike) and os.fspath(structures).lower().endswith(
        ".toml"
    )


def identity(smiles: str, stereo: bool) -> str:
    """The canonical SMILES. A Markush structure has none, and stays as it is written."""
    if not (features := markush_features(smiles)):
        return canonical_smiles(smiles, stereo=stereo)
    text, suffix = split_suffix(smiles)
    if not is_smiles(text):
        raise InputError(f"cannot read {text[:100]!r} as SMILES")
    warnings.warn(
        f"a structure with {' and '.join(features)} is kept as it is written, so another spelling "
        "of it is not found",
        stacklevel=1,
    )
    return f"{text} {suffix}"


class Compounds:
    def __init__(
        self,
        structures: Structures,
        column: str | None,
        report: Callable[[str], object] | None,
        stereo: bool,
    ) -> None:
        self._stereo = stereo
        self._items: list[tuple[str | Library, str]] = []
        """Each a canonical SMILES or a library, with its name."""
        self.batch = Batch([] if is_spec(structures) else structures, column, report)
        if is_spec(structures):
            self._items.append((Library(structures), ""))
        self._items += (
            (own, entry.name) for entry, own in self.batch.map(self._read, reads_markush=True)
        )
        self._single = {own for own, _ in self._items if isinstance(own, str)}
        self._libraries = [own for own, _ in self._items if isinstance(own, Library)]
        self.combinations = sum(own.combinations for own in self._libraries)

    def __contains__(self, smiles: str) -> bool:
        if smiles in self._single:
            return True
        return not markush_features(smiles) and any(
            own.has(smiles, self._stereo) for own in self._libraries
        )

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Each compound once, with its first name."""
        seen = set()
        for item, name in self._items:
            for smiles in [item] if isinstance(item, str) else item.compounds(self._stereo):
                if smiles not in seen:
                    seen.add(smiles)
                    yield smiles, name

    def _read(self, smiles: str) -> str | Library:
        if set(markush_features(smiles)) - {LABELS}:
            try:
                return Library(spec_of_structures([smiles], "the Markush structure"))
            except InputError as error:
                # One polymer must not keep a catalogue from being compared.
                if all(markush_features(entry.smiles or "") for entry in self.batch.entries):
                    raise
                warnings.warn(f"{smiles[:100]} is not expanded: {error}", stacklevel=1)
        return identity(smiles, self._stereo)


def compared(
    first: Compounds, second: Compounds, *, difference: bool, names: bool
) -> Iterator[str]:
    """In the order of the first, unless that is a large library and the second is a smaller one."""
    if not difference and first.combinations > max(_QUICK_TO_LIST, second.combinations):
        first, second = second, first
    for smiles, name in first:
        if (smiles in second) != difference:
            yield f"{smiles}\t{name}" if names else smiles
