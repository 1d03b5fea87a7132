"""Many structures, from a file or from Python, of which some may be bad."""

from __future__ import annotations

import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from math import isnan
from typing import TypeAlias, TypeVar

from rdkit import Chem

from molgen.molecules.molecule import Molecule
from molgen.reading.structures import Entry, Values, is_smiles, read_structures
from molgen.smiles.suffix import markush_features, split_suffix, unread_features
from molgen.utilities.errors import InputError
from molgen.utilities.jobs import checked_jobs
from molgen.utilities.processes import in_processes

Structure: TypeAlias = str | Molecule | Chem.Mol
Structures: TypeAlias = os.PathLike[str] | Structure | Iterable[Structure | None]
"""A string is a file's name, unless it looks like none and is a SMILES."""

_Result = TypeVar("_Result")

_LIKE_A_FILE = re.compile(
    r"^-$|\.(smi|smiles|cxsmi|cxsmiles|txt|csv|tsv|sdf?|mol|rgf|gz|zst|xlsx?|jsonl|parquet)$",
    re.IGNORECASE,
)


class Failures:
    """Reports bad records, so that the good ones can go on. With no one to tell, it raises."""

    def __init__(self, source: str, report: Callable[[str], object] | None) -> None:
        self.source, self.count, self._report = source, 0, report
        self.kinds = Counter[type[InputError]]()

    def add(self, line: int, error: InputError, name: str = "") -> None:
        """Line 0 is that of a structure given by itself."""
        if not line:
            raise error
        place = f"{self.source}, line {line}" if self.source else f"structure {line}"
        message = f"{place}: {error}" + f" (in {name[:100]!r})" * bool(name)
        if not self._report:
            raise InputError(message) from None
        self.count += 1
        self.kinds[type(error)] += 1
        self._report(message)


class Batch:
    def __init__(
        self,
        structures: Structures,
        column: str | None = None,
        report: Callable[[str], object] | None = None,
        *,
        values: Values | None = None,
        others: bool = False,
        jobs: int | None = 1,
    ) -> None:
        self.jobs = checked_jobs(jobs)
        source = ""
        if isinstance(structures, os.PathLike) or (
            isinstance(structures, str) and names_a_file(structures)
        ):
            source = os.fspath(structures)
            self.entries = read_structures(source, column, values, others=others)
        elif isinstance(structures, str) or not isinstance(structures, Iterable):
            self.entries = [Entry(0, smiles_of(structures), "")]
        else:
            self.entries = [Entry(n, smiles_of(one), "") for n, one in enumerate(structures, 1)]
        self.failures = Failures(source, report)

    @property
    def has_names(self) -> bool:
        return any(entry.name for entry in self.entries)

    def map(
        self, function: Callable[[str], _Result], *, reads_markush: bool = False
    ) -> Iterator[tuple[Entry, _Result]]:
        """Of each SMILES. One for which it raises `InputError` is a failure.

        With several jobs the function must have no side effects.
        """

        def attempt(index: int) -> _Result | InputError:
            try:
                if (smiles := self.entries[index].smiles) is None:
                    raise InputError(self.entries[index].fault)
                if not (reads_markush and markush_features(smiles)):
                    warn_of_suffix(smiles)
                return function(smiles)
            except InputError as error:
                return error

        results = in_processes(attempt, range(len(self.entries)), self.jobs)
        for result, entry in zip(results, self.entries, strict=True):
            if isinstance(result, InputError):
                self.failures.add(entry.line, result, entry.name)
            else:
                yield entry, result


def smiles_of(structure: object) -> str | None:
    """None for RDKit's bad record, which is None, and for pandas' empty cell, which is NaN."""
    if structure is None or (isinstance(structure, float) and isnan(structure)):
        return None
    if isinstance(structure, str | Molecule):
        return str(structure).strip()
    from rdkit import Chem

    if not isinstance(structure, Chem.Mol):
        raise TypeError(f"expected a SMILES or a molecule, not {type(structure).__name__}")
    from molgen.smiles.rdkit_bridge import isomeric_smiles

    if structure.HasSubstructMatch(_dative_bond()):
        return isomeric_smiles(structure, canonical=True)
    with suppress(InputError):  # this keeps any Kekulé form, but takes only one piece
        return Molecule.from_rdkit(structure).smiles
    return isomeric_smiles(structure, canonical=True)


@cache
def _dative_bond() -> Chem.Mol:
    from rdkit import Chem

    return Chem.MolFromSmarts("*->*")


def warn_of_suffix(smiles: str) -> None:
    """Of what a CXSMILES says that is left out, such as the R-groups of a Markush structure."""
    if "|" in smiles and (features := unread_features(*split_suffix(smiles))):
        warnings.warn(
            f"the suffix of {smiles[:100]} has {' and '.join(features)}, which this command does "
            "not "
            "read; the structure is taken without them",
            stacklevel=1,
        )


def names_a_file(text: str) -> bool:
    if _LIKE_A_FILE.search(text) or (os.path.exists(text) and not os.path.isdir(text)):
        return True
    # A word that no SMILES could be, such as a mistyped name, is better reported as a file.
    return bool(
        re.fullmatch(r"[\w./ ~-]{1,255}", text) and re.search("[ad-kmqt-z_]", text)
    ) and not is_smiles(text)
