"""`anneal`: simulated annealing over the isomers of a formula."""

from __future__ import annotations

import math
import os
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from random import Random
from typing import Unpack

from molgen import _kernel
from molgen._pickles import pickled_as
from molgen.constraints.options import Constraints, documents_constraints
from molgen.formula.formula import Formula
from molgen.generation.emptiness import warn_of_misfit
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.generation.threads import in_threads
from molgen.molecules.molecule import Molecule, molecule_of_graph, parsed, trusted_molecule
from molgen.search import thermodynamics
from molgen.search.goals import Goal, Property, Target
from molgen.search.membership import Membership, Space
from molgen.search.schedules import Schedule
from molgen.search.starts import frozen_pairs, start_for
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.seeds import seeded
from molgen.writing.destination import opened
from molgen.writing.plots import picture_format
from molgen.writing.ranking import Ranking, Scored

METHODS = ("faulon", "kvasnicka", "matrix")
MAX_HEAVY_ATOMS = 500
MAX_FORMULAS = 200
MAX_RUNS = 1000
MAX_TOP = 100_000

_Outcome = tuple[list[Scored], list[thermodynamics.AnnealingStatistics]]


@pickled_as("Ensemble")
class Ensemble(Ranking):
    """The best distinct structures, best first. `statistics` has those of the first run."""

    statistics: list[thermodynamics.AnnealingStatistics]


@documents_constraints
def anneal(
    formula: str | Formula,
    *,
    minimize: Property | None = None,
    maximize: Property | None = None,
    target: Target | None = None,
    method: str = "faulon",
    top: int = 1,
    seed: int | None = None,
    runs: int = 4,
    steps: int | None = None,
    schedule: str = "geometric",
    reheats: int = 0,
    temperature: float | None = None,
    final_temperature: float | None = None,
    cooling: float | None = None,
    start: str | Molecule | None = None,
    freeze: str | Sequence[str] = (),
    statistics: str | os.PathLike[str] | None = None,
    plot: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    **constraints: Unpack[Constraints],
) -> Ensemble:
    """The best isomers that simulated annealing finds.

    Unlike `best`, it proves nothing, but it reaches formulas far too large to list.

    Parameters
    ----------
    formula
        A molecular formula such as "C6H6". It may have ranges, atom types and a charge.
    minimize
        The property to make as low as possible: a name, a sum such as "2*wiener-randic", or any
        function of a `Molecule`. Give one of `minimize`, `maximize` and `target`.
    maximize
        The property to make as high as possible.
    target
        A property and the value to come near: "wiener=80" or `(property, 80)`.
    method
        The moves: "faulon", "kvasnicka" or "matrix".
    top
        How many of the best to give.
    seed
        The seed of the random numbers. The same seed gives the same result within a release.
    runs
        The number of runs, each from its own start.
    steps
        The steps of each run. The default depends on the formula's size and on the goal.
    schedule
        How the temperature falls: "geometric", or Faulon's "f0", "f1", "f2", "f4", "f8" and so on.
    reheats
        Go through the schedule so many more times, within the same number of steps.
    temperature
        The first temperature, by default the spread of the cost in a short random walk.
    final_temperature
        The last temperature of a geometric schedule, by default a thousandth of the first.
    cooling
        The factor from one temperature of a geometric schedule to the next.
    start
        The structure at which every run begins.
    freeze
        SMARTS patterns. The bonds that they match in `start` are kept.
    statistics
        A CSV file to write, with the behaviour of the cost at each temperature.
    plot
        A .png, .svg or .pdf file in which to draw those statistics.
    jobs
        The number of threads, by default one for each core. The result does not depend on it.
    **constraints
        Any of `Constraints`.

    Returns
    -------
    Ensemble
        The `top` best distinct isomers, each with its value, best first.

    Examples
    --------
    >>> anneal("C20H42", maximize="wiener", seed=1)[0].value
    1330.0

    Notes
    -----
    The methods are those of Faulon (1996), and of Kvasnička and Pospíchal (1996).
    """
    plan = Plan(checked_request(formula, jobs=jobs, constraints=constraints))
    goal = Goal(minimize, maximize, target)
    if (heavy := plan.request.most_heavy_atoms()) > MAX_HEAVY_ATOMS:
        raise InputError(
            f"{plan.request.formula} has {heavy:,} heavy atoms, and the limit is {MAX_HEAVY_ATOMS}"
        )
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose {', '.join(METHODS)}")
    runs = whole_number("runs", runs, 1, MAX_RUNS)
    membership = Membership(plan, MAX_FORMULAS) if start is None else Membership(plan)
    spaces, first, frozen = _setting(
        membership, start, [freeze] if isinstance(freeze, str) else freeze
    )
    if frozen and method != "faulon":
        raise InputError("--freeze goes with the method faulon")
    in_python = not goal.is_built_in or any(space.has_checks for space in spaces)
    if steps is None:
        steps = 100 if goal.is_slow else 2000 if in_python else min(400_000, 2000 + 500 * heavy**2)
    cycles = 1 + whole_number("reheats", reheats, 0)
    timetable = Schedule(schedule, steps, cycles, temperature, final_temperature, cooling)
    # Room for Kekulé forms that the kernel takes for different.
    kept = whole_number("top", top, 1, MAX_TOP) * (4 if membership.merges else 1)
    random = seeded(seed)
    judging = threading.Lock()  # the spaces' judges keep scratch space

    def run(space: Space, own_seed: int, poll: Callable[[], object]) -> _Outcome:
        own = Random(own_seed)
        with judging:
            molecule = first or start_for(membership, space, own, poll)
        if molecule is None:
            return [], []
        graph = space.plain(parsed(molecule).graph)
        walk = partial(
            _kernel.anneal, space.kinds, graph, _moves(method, graph), frozen, space.rulebooks
        )
        check = (
            (lambda smiles: space.accepts(trusted_molecule(smiles))) if space.has_checks else None
        )
        value = None if goal.is_built_in else lambda smiles: goal.value(trusted_molecule(smiles))
        walk = partial(walk, check, goal.kernel, value)
        spread = 0.0
        if temperature is None:
            _, (moments,), _ = walk(
                [(math.inf, min(500, 10 + timetable.steps // 10))], 1, own.getrandbits(64), poll
            )
            spread = math.sqrt(moments[2]) or 1
        plateaus = timetable.plateaus(spread)
        found, every_moments, _ = walk(plateaus, kept, own.getrandbits(64), poll)
        rows = [
            thermodynamics.statistics_of(t, m)
            for (t, _), m in zip(plateaus, every_moments, strict=True)
        ]
        return [Scored(trusted_molecule(smiles), value) for smiles, value in found], rows

    tasks = [partial(run, space, random.getrandbits(64)) for space in spaces for _ in range(runs)]
    reports = [(statistics, thermodynamics.write_table), (plot, thermodynamics.write_plot)]
    if plot is not None:
        picture_format(os.fspath(plot))
    with ExitStack() as stack:
        files = [
            (w, stack.enter_context(opened(name)), os.fspath(name))
            for name, w in reports
            if name is not None
        ]
        # A user's function gains nothing from threads, and may not be fit for them.
        outcomes = (
            [task(list) for task in tasks]
            if in_python
            else in_threads(tasks, plan.request.jobs, list)
        )
        ensemble = Ensemble(
            best_distinct(membership, goal, (s for found, _ in outcomes for s in found), top)
        )
        ensemble.statistics = next((rows for _, rows in outcomes if rows), [])
        for report, write, name in files:
            report(ensemble.statistics, write, name)
    if not ensemble:
        warn_of_misfit(plan)
    return ensemble


def _setting(
    membership: Membership, start: str | Molecule | None, freeze: Sequence[str]
) -> tuple[list[Space], Molecule | None, list[tuple[int, int]]]:
    """The formulas to search, any given start, and its frozen pairs of atoms."""
    if start is None:
        if freeze:
            raise InputError("--freeze needs a --start")
        spaces = map(membership.space, membership.compositions.values())
        return [space for space in spaces if space and not space.is_empty], None, []
    first = molecule_of_graph(parsed(Molecule(start) if isinstance(start, str) else start).graph)
    space = membership.space(parsed(first).graph.composition())
    if not space or not space.accepts(first):
        cause = "does not meet the constraints" if space else f"has the formula {first.formula}"
        raise InputError(f"the start, {start}, {cause}")
    return [space], first, frozen_pairs(first, freeze)


def _moves(method: str, graph: tuple[list[int], list[tuple[int, int, int]]]) -> _kernel.Method:
    is_tree = sum(order for *_, order in graph[1]) < len(graph[0])
    if method == "faulon":
        return _kernel.Method.EXCHANGE
    return _kernel.Method.TREE_CODE if method == "kvasnicka" and is_tree else _kernel.Method.MATRIX


def best_distinct(
    membership: Membership, goal: Goal, found: Iterable[Scored], top: int
) -> list[Scored]:
    chosen: dict[object, Scored] = {}
    for molecule, value in sorted(found, key=goal.cost):
        identity = membership.identity(molecule) if membership.merges else molecule
        if identity not in chosen:
            chosen[identity] = Scored(membership.spelled(molecule), value)
        if len(chosen) == top:
            break
    return list(chosen.values())
