"""The tables of twigs and raises give the lines that the search gives without them."""

import math

import pytest

import molgen
from molgen import _kernel
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize(
    "formula",
    ["C15H32", "C9H4", "C9H10", "N9H3", "Si8H6", "C6H13NO2", "C6H11Cl3", "S[val=6]6H26", "O7H2"],
)
def test_the_same_lines(formula):
    # A survey enters no work unit, and so uses no table.
    plan = Plan(checked_request(formula))
    (search,) = plan.searches()
    task = search.task(plan.request, _kernel.Format.SMILES, None)
    survey = _kernel.survey_output(task, math.inf, math.inf, 0, 10**6, None)
    assert (
        sorted(molgen.isomers(formula).smiles()) == sorted(line for line, _ in survey.lines) != []
    )


def test_the_same_order(in_empty_folder):
    # The writer of SDF takes no batch.
    isomers = molgen.isomers("C8H4")
    isomers.write("a.sdf")
    with open("a.sdf") as file:
        titles = [record.split("\n", 1)[0] for record in file.read().split("$$$$\n")[:-1]]
    assert titles == list(isomers.smiles())
