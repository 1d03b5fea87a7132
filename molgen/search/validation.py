"""`validate`: another generator's output against the true set."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from itertools import chain, pairwise
from math import comb
from typing import Unpack

from rdkit import Chem, rdBase

from molgen._pickles import pickled_as
from molgen.constraints.options import Constraints, documents_constraints
from molgen.counting.choice import count_isomers
from molgen.formula.formula import Formula
from molgen.generation.emptiness import with_higher_valences
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.generation.stream import batches_of
from molgen.graphs.ylides import other_spellings
from molgen.molecules.molecule import molecule_of_graph, trusted_molecule
from molgen.reading.batch import Batch, Structures
from molgen.reading.structures import Entry, is_smiles
from molgen.search.membership import Membership
from molgen.smiles.rdkit_bridge import read_smiles
from molgen.smiles.stereo_reader import has_marks
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, opened
from molgen.writing.formats import choose_style, write_records
from molgen.writing.records import Records

MAX_FOR_MISSING = 5_000_000

_MAX_LENGTH = 20_000  # of a SMILES; anything longer is invalid
_MOST_SUSPECTS = 1000
_FEW_PAIRS = 50  # expected pairs of equal draws, below which chi-squared is a poor guide


@pickled_as("Validation")
@dataclass(frozen=True)
class Validation:
    total: int
    """The size of the true set."""
    read: int
    invalid: int
    """Records that are no molecule."""
    outside: int
    """Molecules that are not in the set."""
    unique: int
    """Distinct members found."""
    coverage: float
    uniformity: float | None
    """A p-value: the chance that uniform draws would repeat as much. None if unknown."""
    invalid_lines: tuple[int, ...]
    outside_lines: tuple[int, ...]
    _hints: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def validity(self) -> float | None:
        """The share of the records that are molecules."""
        return (self.read - self.invalid) / self.read if self.read else None

    @property
    def uniqueness(self) -> float | None:
        """The distinct members over all records that are members."""
        return self.unique / (self.read - self.invalid - self.outside) if self.unique else None


@documents_constraints
def validate(
    structures: Structures,
    formula: str | Formula,
    *,
    missing: Destination = None,
    column: str | None = None,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Validation:
    """Scores the output of another generator against the isomers of a formula.

    Stereo marks are ignored. An aromatic SMILES counts as one Kekulé form, so for a generator that
    writes those, give `merge_kekule=True`.

    Parameters
    ----------
    structures
        The path of a file, one structure, or an iterable of SMILES and molecules.
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    missing
        A file to write, with the isomers that were not found.
    column
        The column of a table that holds the structures, if it is not found by itself.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Validation
        The numbers of valid, distinct and foreign structures, and the coverage.

    Examples
    --------
    >>> report = validate(["CCO", "OCC", "CC=O", "C(("], "C2H6O")
    >>> report.unique, report.outside, report.invalid, report.coverage
    (1, 1, 1, 0.5)
    """
    plan = Plan(checked_request(formula, jobs=jobs, constraints=constraints))
    membership = Membership(plan)
    entries = Batch(structures, column).entries
    total = sum(count_isomers(plan, "auto", False).values())
    if missing is not None:
        plan.check_size()
        if total > MAX_FOR_MISSING:
            raise InputError(
                f"there are {total:,} isomers, and the limit for --missing is {MAX_FOR_MISSING:,}"
            )
    output = None if missing is None else choose_style(missing)

    with opened(missing) if output else nullcontext() as write:
        found = Counter[Hashable]()
        invalid, outside = list[int](), list[int]()
        for line, smiles, *_ in entries:
            if identity := _identity(membership, smiles):
                found[identity] += 1
            else:
                (outside if _is_molecule(smiles) else invalid).append(line)
        if output and write:
            lines = chain.from_iterable(batches_of(plan))
            left = (s for s in lines if _identity(membership, s) not in found)
            write_records(
                Records(left, title=f"Missing from {plan.request.formula}"), write, output
            )
    coverage = len(found) / total if total else 0.0
    counts = total, len(entries), len(invalid), len(outside), len(found)
    return Validation(
        *counts,
        coverage,
        _uniformity(list(found.values()), total),
        tuple(invalid),
        tuple(outside),
        (*_hints(entries, membership.merges), *_hint_of_groups(plan, entries, set(outside))),
    )


def _hints(entries: list[Entry], merges: bool) -> Iterator[str]:
    """Where the figures may not mean what the user takes them to."""
    steps = [after.line - before.line for before, after in pairwise(entries)]
    if 1 in steps and (passed := sum(steps) - len(steps)):  # the records of an SDF are longer
        yield f"{passed:,} blank or comment lines among the records were not counted"
    smiles, name = (entries[0].smiles, entries[0].name) if entries else ("", "")
    if " " in name and is_smiles(f"{smiles}{name}".replace(" ", "")):
        yield "what follows a space is taken for a name; if these are tokens, take the spaces out"
    if not merges and any(re.search(r"(?<![A-Z])[cn]\d", entry.smiles or "") for entry in entries):
        yield "an aromatic SMILES counts as only one Kekulé form; you may want --merge-kekule"


def _hint_of_groups(plan: Plan, entries: list[Entry], outside: set[int]) -> Iterator[str]:
    suspects = [
        e.smiles
        for e in entries
        if e.line in outside and re.search("[+SPsp]|N.*=.*=", e.smiles or "")
    ]
    if suspects and (wider := with_higher_valences(plan)):
        with suppress(InputError):  # the flag may take the formula past a limit
            membership = Membership(wider)
            if any(_identity(membership, smiles) for smiles in suspects[:_MOST_SUSPECTS]):
                yield "some are outside for a group such as nitro or S=O; add --higher-valences"


def _identity(membership: Membership, smiles: str | None) -> Hashable | None:
    if not smiles or len(smiles) > _MAX_LENGTH:
        return None
    try:
        graph = read_smiles(smiles)
    except InputError:
        return None
    # A nitro group may be spelled with charges where the formula has N[val=5], or the reverse.
    others = (g for g in other_spellings(graph) if membership.space(g.composition()))
    as_given = molecule_of_graph(graph) if has_marks(smiles) else trusted_molecule(smiles, graph)
    spellings = chain([as_given], map(molecule_of_graph, others))
    return next(filter(None, map(membership.identity, spellings)), None)


def _is_molecule(smiles: str | None) -> bool:
    """Outside the set, RDKit's valence rules decide."""
    if not smiles or not smiles.isascii() or len(smiles) > _MAX_LENGTH:
        return False
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(smiles) is not None


def _uniformity(repeats: list[int], total: int) -> float | None:
    """Pearson's test over all members, found or not. It rests on the pairs of equal draws."""
    draws = sum(repeats)
    if draws < 2 or total < 2:
        return None
    from scipy import special

    pairs, expected = sum(comb(count, 2) for count in repeats), comb(draws, 2) / total
    if expected < _FEW_PAIRS and total > draws:
        return float(special.pdtrc(pairs - 1, expected)) if pairs else 1.0
    return float(special.chdtrc(total - 1, total * (2 * pairs + draws) / draws - draws))
