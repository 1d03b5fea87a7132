"""`--explain`: which method the plan has chosen, and why."""

from collections.abc import Iterator
from itertools import islice

from molgen.atoms.compositions import Composition, spell
from molgen.generation.kernel_input import kernel_types
from molgen.generation.plan import MacroatomSearch, Plan

_MOST_FORMULAS = 10


def explain(plan: Plan) -> Iterator[str]:
    """Lines, for each of the first exact formulas."""
    compositions = plan.request.compositions()
    for composition in islice(compositions, _MOST_FORMULAS):
        first, *details = _method(plan, composition)
        yield f"{spell(composition)}: {first}"
        yield from (f"  {line}" for line in details)
    if next(compositions, None):
        yield "and further formulas"


def _method(plan: Plan, composition: Composition) -> Iterator[str]:
    searches = plan.macroatom_searches(composition)
    usable = [compiled for compiled, _ in plan.recipes_for(composition)]
    if not plan.request.constraints:
        yield "the six stages, unconstrained"
    elif not usable:
        budget = plan.compiled_for(kernel_types(composition))[0].budget
        yield f"no search, since {budget.skeletons_for(composition)}"
    elif isinstance(searches, str):
        vertices = sum(n for atom, n in composition.items() if atom.valence >= 2)
        if seed := usable[0].seed_for(vertices):
            yield f"skeletons grown from {len(seed)} required atoms, which few skeletons hold"
        else:
            yield "the six stages, pruned by the constraints"
        yield f"no macroatoms, since {searches}"
    elif not searches:
        yield "no search, since no number of the required substituents meets the constraints"
    else:
        yield "macroatoms, since a required pattern can only be a whole substituent"
        yield from (_spelled(search, plan.request.merges_kekule) for search in searches)


def _spelled(search: MacroatomSearch, aromatic: bool) -> str:
    from molgen.generation.macroatoms import spellings

    composition, _, macroatoms = search.contracted
    rest = {atom: n for atom, n in composition.items() if atom not in macroatoms}
    parts = [f"{composition[a]} of *{spellings(s, aromatic)[0]}" for a, s in macroatoms.items()]
    return f"{spell(rest)} with {', '.join(parts)}"
