"""A checked request for isomers. It says what is asked, and `plan.py` says how to find it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from molgen.atoms.compositions import Composition, heavy_atoms, spell, unsaturation_of
from molgen.atoms.elements import default_valence
from molgen.formula.formula import Formula, compositions, most_heavy_atoms
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.jobs import checked_jobs

if TYPE_CHECKING:
    from molgen.constraints.constraint import Constraint
    from molgen.constraints.options import Constraints

MAX_HEAVY_ATOMS = 64
MAX_PARTS = 1_000_000
WHOLE = 1, 1
"""The part that is everything."""

Part = str | tuple[int, int]


class Request(NamedTuple):
    """Made by `checked_request`, and never changed."""

    formula: Formula
    jobs: int
    jobs_given: int | None
    part: tuple[int, int]
    limit: int | None
    stereo: bool
    merge_enantiomers: bool
    keywords: tuple[tuple[str, Any], ...]
    """The constraints as the user gave them."""
    constraints: tuple[Constraint, ...]
    """What those ask of each structure."""
    select: Callable[[Formula], Iterator[Composition]]
    """The exact formulas that those leave."""

    def compositions(self) -> Iterator[Composition]:
        """The exact formulas, in a fixed order. Ranges are unrolled only as needed."""
        return self.select(self.formula)

    def arguments(self) -> dict[str, Any]:
        """Those that choose the isomers, as data from which another process can make the same."""
        from molgen.constraints.portable import portable

        return {
            "formula": str(self.formula),
            "stereo": self.stereo,
            "merge_enantiomers": self.merge_enantiomers,
            "constraints": portable(cast("Constraints", dict(self.keywords))),
        }

    @property
    def merges_kekule(self) -> bool:
        return bool(dict(self.keywords).get("merge_kekule"))

    @property
    def has_higher_valences(self) -> bool:
        return bool(dict(self.keywords).get("higher_valences"))

    @property
    def can_contract_groups(self) -> bool:
        """Whether it has higher valences, and nothing that must see the atoms of their groups."""
        allowed = all(constraint.allows_contracted_groups for constraint in self.constraints)
        return self.has_higher_valences and allowed and not self.stereo

    def name_of(self, composition: Composition) -> str:
        """That of the formula under which its isomers are counted."""
        if not self.has_higher_valences:
            return spell(composition)
        from molgen.formula.higher_valences import plain_formula

        return spell(plain_formula(composition))

    @property
    def has_mass(self) -> bool:
        return bool(dict(self.keywords).get("mass"))

    def most_heavy_atoms(self) -> int:
        if not self.has_mass:
            return most_heavy_atoms(self.formula)
        return max(map(heavy_atoms, self.compositions()), default=0)

    @property
    def walkable(self) -> bool:
        return self.most_heavy_atoms() <= MAX_HEAVY_ATOMS

    @property
    def needs_walking(self) -> str | None:
        """What keeps the isomers from being counted by formula, if anything does."""
        if self.stereo:
            if self.constraints:
                return "stereoisomers with constraints"
            if not all(map(_is_plain_and_saturated, self.compositions())):
                return "stereoisomers with rings, multiple bonds, charges or other valences"
        elif self.has_higher_valences and len(self.constraints) == 1:
            from molgen.formula.higher_valences import plain_formula

            # A count by formula cannot keep multiple bonds off these groups.
            hypervalent = (
                c
                for c in self.compositions()
                if any(a.valence > 3 and a.element in ("S", "P") for a in c)
            )
            if any(unsaturation_of(plain_formula(c)) for c in hypervalent):
                return "unsaturated isomers with S=O or P=O"
        elif not all(constraint.limit for constraint in self.constraints):
            return "isomers with constraints other than --rings, --bonds and --hydrogens"
        return "a part" if self.part != WHOLE else None


def checked_request(
    formula: str | Formula,
    *,
    jobs: int | None = None,
    part: Part | None = None,
    limit: int | None = None,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    constraints: Constraints | None = None,
) -> Request:
    """Raises `InputError` at once if any argument is bad."""
    formula = formula if isinstance(formula, Formula) else Formula(formula)
    threads = checked_jobs(jobs)
    part = WHOLE if part is None else _parse_part(part)
    limit = None if limit is None else whole_number("limit", limit, 0)
    if merge_enantiomers and not stereo:
        raise InputError("--merge-enantiomers goes with --stereo")
    # An iterator could be read only once.
    keywords = {
        k: list(v) if isinstance(v, Iterator) else v for k, v in (constraints or {}).items()
    }
    request = Request(
        formula,
        threads,
        jobs,
        part,
        limit,
        stereo,
        merge_enantiomers,
        tuple(keywords.items()),
        (),
        compositions,
    )
    if keywords:
        from molgen.constraints.readers import read_constraints

        selection, found = read_constraints(keywords)
        request = request._replace(constraints=tuple(found), select=selection.compositions)
    request.compositions()  # the ranges have limits of their own
    return request


def _is_plain_and_saturated(composition: Composition) -> bool:
    is_plain = all(
        not atom.charge and atom.valence == default_valence(atom.element) for atom in composition
    )
    return is_plain and not unsaturation_of(composition)


def _parse_part(part: Part) -> tuple[int, int]:
    if isinstance(part, str) and (
        match := re.fullmatch(r"\s*(\d{1,18})\s*/\s*(\d{1,18})\s*", part)
    ):
        part = int(match[1]), int(match[2])
    if not isinstance(part, tuple | list) or len(part) != 2:
        raise InputError(f"a part is written I/N, as in 1/4, not {part!r}")
    parts = whole_number("the N of part I/N", part[1], 1, MAX_PARTS)
    return whole_number("the I of part I/N", part[0], 1, parts), parts
