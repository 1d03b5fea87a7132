"""Why a request has no isomers."""

import warnings
from itertools import chain

from molgen.atoms.compositions import spell
from molgen.formula import formula
from molgen.generation.kernel_input import kernel_types
from molgen.generation.plan import Plan
from molgen.utilities.errors import InputError, in_callers_terms


def misfit(plan: Plan) -> str | None:
    """Why the constraints plainly leave nothing of the formula, if they do. It needs no search."""
    if (reason := _misfit(plan)) and (wider := with_higher_valences(plan)) and not _misfit(wider):
        return f"{reason}; for groups such as nitro, S=O and P=O, add --higher-valences"
    return reason


def with_higher_valences(plan: Plan) -> Plan | None:
    """The same with that flag, unless it has the flag already or cannot take it."""
    if plan.request.has_higher_valences:
        return None
    from molgen.constraints.higher_valences import HIGHER_VALENCES
    from molgen.formula.higher_valences import check_is_plain, typed_formulas

    request = plan.request
    try:
        check_is_plain(request.formula)
    except InputError:
        return None
    if dict(request.keywords).get("valences"):
        return None
    return plan.varied(
        keywords=(*request.keywords, ("higher_valences", True)),
        constraints=(*request.constraints, HIGHER_VALENCES),
        select=lambda given: chain.from_iterable(map(typed_formulas, request.select(given))),
    )


def _misfit(plan: Plan) -> str | None:
    request = plan.request
    if not request.constraints and not request.has_mass:
        return None
    reason = None
    for composition in request.compositions():
        budgets = (compiled.budget for compiled in plan.compiled_for(kernel_types(composition)))
        found = [budget.skeletons_for(composition) for budget in budgets]
        if not found or not all(isinstance(one, str) for one in found):
            return None
        is_exact = spell(composition) == str(request.formula)
        if reason and request.has_higher_valences:
            continue  # the plain formula, which comes first, is the one to quote
        reason = str(found[0]) if is_exact else f"in {spell(composition)}, say, {found[0]}"
    if reason is None and request.has_mass:
        return "no formula with a structure has that mass"
    return reason


def warn_of_misfit(plan: Plan) -> None:
    if reason := misfit(plan):
        message = f"{plan.request.formula} has no such isomers: {reason}"
        warnings.warn(in_callers_terms(message), stacklevel=3)


def why_empty(plan: Plan, otherwise: str | None = None) -> str:
    """The reason that there are no isomers, given that there are none, or `otherwise`."""
    if reason := misfit(plan):
        return reason
    if (otherwise or plan.request.constraints) and any(plan.request.compositions()):
        return otherwise or "none meets all the constraints"
    return formula.why_empty(plan.request.formula)
