"""The likeliest isomers of a formula that is too large to score them all.

Each exact formula, with its own groups of `--higher-valences`, gets a short run. Longer runs follow
for those whose best isomer comes near the best of all.
"""

from collections.abc import Callable
from functools import partial
from itertools import chain
from random import Random

from molgen import _kernel
from molgen._kernel import Format
from molgen.atoms.compositions import Composition, heavy_atoms
from molgen.formula.higher_valences import N_MINUS, P5, S4, S6, has_groups
from molgen.generation.kernel_input import within_limits
from molgen.generation.plan import Plan
from molgen.generation.stream import batches_of
from molgen.generation.threads import in_threads
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import parsed, trusted_molecule
from molgen.search.annealing import best_distinct
from molgen.search.goals import Goal
from molgen.search.membership import Membership, Space
from molgen.search.starts import group_bonds, random_start
from molgen.writing.ranking import Scored

_MOST_FORMULAS = 60  # those with the fewest groups
# Steps, and steps times heavy atoms. Either takes ten or twenty seconds on one core.
_STEPS, _BUDGET = 9e5, 1.5e7
_FIRST_SHARE = 0.2  # of the steps, for the short runs
_LONG_RUNS = 24
_MARGIN = 3.0  # by which a formula's best may fall short of the list, and still get long runs
_HOTTEST, _COLDEST, _PLATEAUS = 0.85, 0.35, 12
_START_WORK = 2e7  # within which the generator must find an isomer that meets the constraints


def anneal_likely(
    plan: Plan, goal: Goal, top: int, seed: int, poll: Callable[[], object]
) -> list[Scored]:
    random, membership = Random(seed), Membership(plan)
    compositions = sorted(membership.compositions.values(), key=_groups_in)[:_MOST_FORMULAS]
    starts = [(membership.space(c), _start(membership.plan, c, random)) for c in compositions]
    spaces = [(space, graph) for space, graph in starts if space and graph]
    if not spaces:
        return []
    in_python = any(space.has_checks for space, _ in spaces)
    steps = min(_STEPS, _BUDGET / max(map(heavy_atoms, compositions))) / (300 if in_python else 1)

    def run_each(chosen: list[tuple[Space, Graph]], share: float) -> list[list[Scored]]:
        each = int(steps * share / len(chosen))
        tasks = [
            partial(_run, plan, space, graph, goal, each, top, random.getrandbits(64))
            for space, graph in chosen
        ]
        # A user's function gains nothing from threads, and may not be fit for them.
        return [t(poll) for t in tasks] if in_python else in_threads(tasks, plan.request.jobs, poll)

    first = run_each(spaces, _FIRST_SHARE)
    found = [scored for some in first for scored in some]
    bar = best_distinct(membership, goal, found, top)[-1].value - _MARGIN
    ranked = sorted(zip(first, spaces, strict=True), key=lambda pair: -pair[0][0].value)
    hopeful = [space for some, space in ranked if some[0].value >= bar]
    # The formula with the fewest groups gets a third of the runs, and the best one another third.
    chosen = [
        space
        for i in range(_LONG_RUNS // 3)
        for space in (spaces[0], hopeful[0], hopeful[(i + 1) % len(hopeful)])
    ]
    found += (scored for some in run_each(chosen, 1 - _FIRST_SHARE) for scored in some)
    return best_distinct(membership, goal, found, top)


def _groups_in(composition: Composition) -> int:
    return sum(count for atom, count in composition.items() if has_groups([atom]))


def _is_free(plan: Plan) -> bool:
    return {key for key, value in plan.request.keywords if value} <= {
        "higher_valences",
        "merge_kekule",
    }


def _start(plan: Plan, composition: Composition, random: Random) -> Graph | None:
    is_free = _is_free(plan) and plan.request.has_higher_valences
    if is_free and (graph := random_start(composition, random)):
        return graph
    with within_limits():
        tasks = (task.for_kernel(Format.COUNT) for task in plan.tasks([composition]))
        if not any(_kernel.survey_start(task, _START_WORK, 1).structures for task in tasks):
            return None
    line = next(chain.from_iterable(batches_of(plan, [composition])), None)
    return parsed(trusted_molecule(line)).graph if line else None


def _run(
    plan: Plan,
    space: Space,
    start: Graph,
    goal: Goal,
    steps: int,
    top: int,
    seed: int,
    poll: Callable[[], object],
) -> list[Scored]:
    frozen = group_bonds(start) if plan.request.has_higher_valences else []
    # The frozen bonds are all that there is to an N-oxide or an isocyanide.
    needs_rules = not _is_free(plan) or (
        frozen and not {N_MINUS, S4, S6, P5}.isdisjoint(space.types)
    )
    rulebooks = space.rulebooks if needs_rules else []
    check = (lambda smiles: space.accepts(trusted_molecule(smiles))) if space.has_checks else None
    cooling = (_COLDEST / _HOTTEST) ** (1 / (_PLATEAUS - 1))
    plateaus = [(_HOTTEST * cooling**i, 1 + steps // _PLATEAUS) for i in range(_PLATEAUS)]
    with within_limits():
        found, _, _ = _kernel.anneal(
            space.kinds,
            space.plain(start),
            _kernel.Method.EXCHANGE_OR_SWAP,
            frozen,
            rulebooks,
            check,
            goal.kernel,
            None,
            plateaus,
            4 * top,  # room for Kekulé forms, which the kernel takes for different
            seed,
            poll,
        )
    return [Scored(trusted_molecule(smiles), value) for smiles, value in found]
