"""Whether a plan is small enough to be run to its end. It counts work, and reads no clock."""

from molgen import _kernel
from molgen._kernel import Format
from molgen.generation.kernel_input import within_limits
from molgen.generation.plan import Plan

_BREADTH, _SAMPLE_WORK = 60, 3e6
_TRUSTED = 1e5  # a search that ends within this much work is simply run


def is_within(plan: Plan, most_work: float, work_per_structure: float) -> bool:
    """By estimate, which may be off by a factor of a few."""
    left = most_work
    for search in plan.searches():
        task = search.task(plan.request, Format.COUNT, plan.method_for(search, is_listed=True))
        most_structures = left / work_per_structure
        with within_limits():
            survey = _kernel.survey_start(task, _TRUSTED, most_structures)
            if not survey.is_whole:
                survey = _kernel.survey_sample(task, _SAMPLE_WORK, _BREADTH, 0)
                # A sample that found nothing may have missed nearly everything.
                if not survey.structures and survey.work < left:
                    survey = _kernel.survey_start(task, left / 4, most_structures)
        left -= survey.work + work_per_structure * survey.structures
        if left < 0 or not survey.is_whole:
            return False
    return True
