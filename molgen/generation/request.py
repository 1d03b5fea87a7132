"""A checked request for isomers, and the kernel tasks that answer it."""

import os
import re
from collections.abc import Iterator
from itertools import islice

from molgen import _kernel
from molgen.formats.spelling import sdf_atom, sdf_properties, smiles_atom
from molgen.model.atoms import HYDROGEN, AtomType, hill_order
from molgen.model.counts import Composition
from molgen.model.errors import InputError, whole_number
from molgen.model.formula import Formula, compositions, most_heavy_atoms

MAX_HEAVY_ATOMS = 64
MAX_JOBS = 256
MAX_PARTS = 1_000_000

Part = str | tuple[int, int]

_COMPOSITIONS_PER_TASK = 128
_Amounts = list[tuple[int, int]]


class Request:
    """Raises `InputError` at once if any argument is bad."""

    def __init__(
        self,
        formula: str | Formula,
        *,
        jobs: int | None = None,
        part: Part | None = None,
        limit: int | None = None,
    ) -> None:
        self.formula = formula if isinstance(formula, Formula) else Formula(formula)
        compositions(self.formula)
        self.jobs = (
            min(_usable_cores(), MAX_JOBS)
            if jobs is None
            else whole_number("jobs", jobs, 1, MAX_JOBS)
        )
        self.part = (1, 1) if part is None else _parse_part(part)
        self.limit = None if limit is None else whole_number("limit", limit, 0)

    @property
    def walkable(self) -> bool:
        return most_heavy_atoms(self.formula) <= MAX_HEAVY_ATOMS

    @property
    def needs_walking(self) -> str | None:
        """What keeps the isomers from being counted by formula, if anything does."""
        return "a part" if self.part != (1, 1) else None

    def check_size(self) -> None:
        """To be called before a walk."""
        if not self.walkable:
            raise InputError(
                f"{self.formula} has up to {most_heavy_atoms(self.formula):,} heavy atoms, and the "
                f"limit is {MAX_HEAVY_ATOMS}; give a smaller formula"
            )

    def tasks(
        self, output: _kernel.Format, only: Composition | None = None
    ) -> Iterator[_kernel.Task]:
        """Their outputs, one after another, make the whole. Ranges are unrolled only as needed."""
        index, parts = self.part
        pending = iter([only]) if only else compositions(self.formula)
        while batch := list(islice(pending, _COMPOSITIONS_PER_TASK)):
            types = hill_order({atom for composition in batch for atom in composition})
            numbers = {atom: number for number, atom in enumerate(types)}
            roles = [_roles(composition, numbers) for composition in batch]
            yield _kernel.Task(list(map(_kind, types)), roles, output, index - 1, parts, self.jobs)


def _kind(atom: AtomType) -> _kernel.Kind:
    spellings = [smiles_atom(atom, hydrogens) for hydrogens in range(atom.valence + 1)]
    return _kernel.Kind(atom.valence, spellings, sdf_atom(atom), sdf_properties(atom))


def _roles(
    composition: Composition, numbers: dict[AtomType, int]
) -> tuple[_Amounts, _Amounts, int]:
    """The vertices, the ligands and the number of implicit hydrogens."""
    rest = dict(composition)
    vertices = {atom: rest.pop(atom) for atom in composition if atom.valence >= 2}
    if not vertices:  # a lone atom or a pair like HCl, where one must serve as the vertex
        centre = min(rest, key=lambda atom: (atom.element == "H", numbers[atom]))
        vertices[centre] = 1
        rest[centre] -= 1
    # In SMILES, hydrogen cannot be implicit on hydrogen.
    hydrogens = rest.pop(HYDROGEN, 0) if any(atom.element != "H" for atom in vertices) else 0

    def amounts(counts: Composition) -> _Amounts:
        return sorted((numbers[atom], count) for atom, count in counts.items() if count)

    return amounts(vertices), amounts(rest), hydrogens


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _parse_part(part: Part) -> tuple[int, int]:
    if isinstance(part, str) and (
        match := re.fullmatch(r"\s*(\d{1,18})\s*/\s*(\d{1,18})\s*", part)
    ):
        part = int(match[1]), int(match[2])
    if not isinstance(part, tuple | list) or len(part) != 2:
        raise InputError(f"a part is written I/N, as in 1/4, not {part!r}")
    parts = whole_number("the N of part I/N", part[1], 1, MAX_PARTS)
    return whole_number("the I of part I/N", part[0], 1, parts), parts
