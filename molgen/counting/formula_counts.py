"""The count by formula that answers a plan."""

from itertools import chain

from molgen.counting.by_formula import FormulaCount
from molgen.generation.plan import Plan


def formula_count(plan: Plan) -> FormulaCount:
    compositions = plan.request.compositions()
    if plan.request.has_higher_valences:
        from molgen.formula.higher_valences import contracted_formulas

        compositions = chain.from_iterable(map(contracted_formulas, compositions))
    request = plan.request
    limits = [constraint.limit for constraint in request.constraints if constraint.limit]
    return FormulaCount(
        compositions,
        request.name_of,
        limits=limits,
        stereo=request.stereo,
        merge_enantiomers=request.merge_enantiomers,
    )
