"""`sample`: independent, uniform draws from the isomers of a formula."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from random import Random
from typing import Unpack

from molgen import _kernel
from molgen.atoms.compositions import Composition, spell
from molgen.constraints.options import Constraints, documents_constraints
from molgen.counting.by_formula import FormulaCount
from molgen.counting.family import Family
from molgen.counting.random_trees import MAX_DRAWN_ATOMS, TreeSampler, Urn
from molgen.formula.formula import Formula
from molgen.generation.emptiness import misfit, warn_of_misfit
from molgen.generation.kernel_input import (
    kernel_composition,
    kernel_kind,
    kernel_types,
    within_limits,
)
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.generation.stream import batches_of, count_by_walking, lines_at
from molgen.molecules.molecule import trusted_molecule
from molgen.search.membership import Membership
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.seeds import seeded
from molgen.writing.molecules import Molecules, molecules_of_records
from molgen.writing.records import Progress, Records

MAX_DRAWS = 10_000_000
MAX_TABLE_SECONDS = 6  # as estimated for counting
MAX_WALK_SECONDS = 60

_LISTED = 20_000  # isomers of one exact formula that are simply kept in a list
_WALKED = 200_000_000  # isomers, before any constraint, for which a walk is known to be quick
_LEAST_CONNECTED = 2e-5  # of the sampler's draws
_PILOT, _LEAST_ACCEPTED = 3000, 3

_Draw = Callable[[Random], str]


class _OutOfReach(Exception):
    """Says why isomers cannot be drawn without listing them."""


@documents_constraints
def sample(
    formula: str | Formula,
    n: int = 1,
    *,
    seed: int | None = None,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Molecules:
    """Isomers drawn at random.

    Each isomer that `isomers` would list is equally likely, however symmetric it is. The draws are
    independent, so they may repeat.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    n
        The number of draws.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Molecules
        An iterator of `n` molecules.

    Examples
    --------
    >>> {molecule.formula for molecule in sample("C40H82", 3, seed=1)}
    {'C40H82'}

    Notes
    -----
    The methods are those of Dixon and Wilf, and for trees of Nijenhuis and Wilf.
    """
    plan = Plan(checked_request(formula, jobs=jobs, constraints=constraints))
    if not (lines := draw_lines(plan, n, seed)):
        warn_of_misfit(plan)
    return molecules_of_records(lambda: Records(iter(lines), title=str(plan.request.formula)))


def draw_lines(plan: Plan, n: int, seed: int | None, progress: Progress | None = None) -> list[str]:
    """Which way is taken depends on the arguments alone, never on the clock."""
    n, random = whole_number("n", n, 0, MAX_DRAWS), seeded(seed)
    if plan.request.constraints:
        plan.check_size()
    if misfit(plan):
        return []
    report = progress or (lambda _: None)
    try:
        lines = []
        for line in islice(_draws(plan, random, lambda: report(0)), n):
            lines.append(line)
            report(len(lines))
        return lines
    except _OutOfReach as reason:
        return _from_listing(plan, n, random, str(reason), lambda: report(0))


def _draws(plan: Plan, random: Random, poll: Callable[[], object]) -> Iterator[str]:
    if (by_formula := FormulaCount(plan.request.compositions())).obstacle:
        raise _OutOfReach(by_formula.obstacle)
    counts = by_formula.run(plan.request.jobs, poll)
    if not any(counts.values()):
        return
    if plan.request.constraints and sum(counts.values()) <= _WALKED:
        raise _OutOfReach("the constraints are slow to check")
    by_name = {spell(composition): composition for composition in plan.request.compositions()}
    urn = Urn(counts.items())
    drawer = cache(lambda name: _drawer(by_name[name], counts[name], poll))
    if not plan.request.constraints:
        while True:
            yield drawer(urn.draw(random))(random)
    membership, tries, accepted = Membership(plan), 0, 0
    while accepted >= _LEAST_ACCEPTED or tries < _PILOT:
        tries += 1
        poll()
        forms = membership.forms(molecule := trusted_molecule(drawer(urn.draw(random))(random)))
        # A set of Kekulé forms must not be likelier for having several.
        if (
            forms
            and forms[0] is molecule
            and (len(forms) == 1 or not random.randrange(len(set(forms))))
        ):
            accepted += 1
            yield membership.spelled(molecule).smiles
    raise _OutOfReach(f"only {accepted} of {tries:,} draws met the constraints")


def _drawer(composition: Composition, count: int, poll: Callable[[], object]) -> _Draw:
    name, types = spell(composition), kernel_types(composition)
    exact = Plan(checked_request(name, jobs=1))
    if count <= _LISTED and exact.request.walkable:
        lines = [line for lines in batches_of(exact) for line in lines]
        return lambda random: random.choice(lines)
    family = Family([composition])
    if family.members[0].unsaturation == 0:
        if family.vertices > MAX_DRAWN_ATOMS:
            raise _OutOfReach(
                f"the limit for an acyclic formula is {MAX_DRAWN_ATOMS} skeleton atoms"
            )
        return TreeSampler(composition, poll).draw
    if not exact.request.walkable or FormulaCount([composition]).seconds > MAX_TABLE_SECONDS:
        raise _OutOfReach(f"the tables for {name} would be past their limit")
    with within_limits():
        kinds = [kernel_kind(atom, False) for atom in types]
        sampler = _kernel.Sampler(kinds, kernel_composition(composition, types), poll)
    if count < _LEAST_CONNECTED * sampler.multigraphs():
        odds = sampler.multigraphs() / count
        raise _OutOfReach(f"{name} is so nearly saturated that 1 draw in {odds:,.0f} is connected")
    return lambda random: sampler.draw(random.getrandbits(64))


def _from_listing(
    plan: Plan, n: int, random: Random, reason: str, poll: Callable[[], object]
) -> list[str]:
    deadline = time.monotonic() + MAX_WALK_SECONDS

    def watch(done: int) -> None:
        poll()
        if done > 20 * _WALKED or time.monotonic() > deadline:
            raise InputError(
                f"cannot draw from {plan.request.formula}: {reason}, and there is too much to "
                "list; give a smaller formula, or constraints that narrow the search, such as "
                "--fragment"
            )

    if not plan.request.walkable:
        raise InputError(f"cannot draw from {plan.request.formula}: {reason}")
    total = count_by_walking(plan, watch)
    return lines_at(plan, [random.randrange(total) for _ in range(n if total else 0)], poll)
