"""`--explain`: which method the plan has chosen, and why."""

from collections.abc import Iterator
from itertools import islice

from molgen.atoms.compositions import Composition, spell, vertices_of
from molgen.generation.kernel_input import kernel_types
from molgen.generation.plan import MacroatomSearch, Plan
from molgen.generation.search import Search

_MOST_FORMULAS = 10


def explain(plan: Plan, is_listed: bool) -> Iterator[str]:
    """Lines, for each of the first exact formulas."""
    compositions = plan.request.compositions()
    for composition in islice(compositions, _MOST_FORMULAS):
        first, *details = _method(plan, composition, is_listed)
        yield f"{spell(composition)}: {first}"
        yield from (f"  {line}" for line in details)
    if next(compositions, None):
        yield "and further formulas"


def _method(plan: Plan, composition: Composition, is_listed: bool) -> Iterator[str]:
    contracted = plan.macroatom_searches(composition)
    if plan.request.constraints and not list(plan.recipes_for(composition)):
        budget = plan.compiled_for(kernel_types(composition))[0].budget
        yield f"no search, since {budget.skeletons_for(composition)}"
    elif isinstance(contracted, str):
        yield _engine(plan, next(plan.searches([composition])), is_listed)
        if plan.request.constraints and not plan.request.can_contract_groups:
            yield f"no macroatoms, since {contracted}"
    elif not contracted:
        yield "no search, since no number of the required substituents meets the constraints"
    else:
        yield "macroatoms, since a required pattern can only be a whole substituent"
        for each in contracted:
            if search := next(each.searches(), None):
                spelled = _spelled(each, plan.request.merges_kekule)
                yield f"{spelled}: {_engine(plan, search, is_listed)}"


def _engine(plan: Plan, search: Search, is_listed: bool) -> str:
    method = plan.method_for(search, is_listed)
    if method and method.is_atoms_first:
        return f"atoms first, since {method.reason}"
    if search.has_groups:
        return "the six stages, with each group of --higher-valences as one atom"
    if not search.compiled or not search.compiled.narrows_search:
        return "the six stages, unconstrained"
    stages = "the six stages, pruned by the constraints"
    if seed := search.compiled.seed_for(vertices_of(search.compositions[0])):
        stages = f"skeletons grown from {len(seed)} required atoms, which few skeletons hold"
    return f"{stages}; {method.reason}" if method else stages


def _spelled(search: MacroatomSearch, aromatic: bool) -> str:
    from molgen.generation.macroatoms import spellings

    composition, _, macroatoms = search.contracted
    rest = {atom: n for atom, n in composition.items() if atom not in macroatoms}
    parts = [f"{composition[a]} of *{spellings(s, aromatic)[0]}" for a, s in macroatoms.items()]
    return f"{spell(rest)} with {', '.join(parts)}"
