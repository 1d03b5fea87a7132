"""Context managers that overrule the plan's choice of an engine."""

from contextlib import contextmanager
from unittest.mock import patch

from molgen import _kernel
from molgen.generation import plan
from molgen.generation.method import Method
from molgen.generation.search import suits_atoms_first

_OPENINGS_WORK = 1e5


def stages():
    return patch.object(plan, "is_worth_surveying", lambda *_: False)


@contextmanager
def atoms_first():
    """For every formula that it can take, and with openings."""

    def choose_method(search, _is_listed):
        openings = _kernel.find_openings(search.surveyed(True), _OPENINGS_WORK)
        return Method(True, "a test asks for it", None, openings)

    with (
        patch.object(plan, "is_worth_surveying", lambda formula, _: suits_atoms_first(formula)),
        patch.object(plan.Search, "choose_method", choose_method),
    ):
        yield


ENGINES = {"stages": stages, "atoms first": atoms_first}
