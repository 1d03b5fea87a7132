"""Hypothesis formulas, as (atoms, hydrogens) in the oracle's terms."""

import os

from hypothesis import settings
from hypothesis import strategies as st

C, N, O, S = ("C", 4, 0, 0), ("N", 3, 0, 0), ("O", 2, 0, 0), ("S", 2, 0, 0)  # noqa: E741
ORDINARY = [C, N, O, S, ("F", 1, 0, 0), ("Cl", 1, 0, 0), ("B", 3, 0, 0)]
UNUSUAL = [
    ("S", 4, 0, 0),
    ("S", 6, 0, 0),
    ("P", 5, 0, 0),
    ("N", 5, 0, 0),
    ("Cl", 3, 0, 0),
    ("Si", 4, 0, 0),
    ("Se", 2, 0, 0),
    ("Al", 3, 0, 0),
    ("Fe", 2, 2, 0),
    ("Na", 1, 0, 0),
    ("N", 4, 1, 0),
    ("O", 1, -1, 0),
    ("C", 3, -1, 0),
    ("C", 3, 0, 0),
    ("C", 2, 0, 0),
    ("O", 1, 0, 0),
    ("C", 4, 0, 13),
    ("H", 1, 0, 2),
]


def examples(number):
    """Times MOLGEN_TEST_DEPTH: 0.5 by default, to keep the tests within ten minutes."""
    return settings(max_examples=round(number * float(os.environ.get("MOLGEN_TEST_DEPTH", "0.5"))))


@st.composite
def formulas(draw, most_atoms=6):
    """Mostly ones that have isomers: the hydrogens suit the valences, where any number can."""
    backbone = draw(st.sampled_from([C, C, C, N, O, ("Si", 4, 0, 0), ("S", 6, 0, 0)]))
    palette = draw(st.lists(st.sampled_from(2 * ORDINARY + UNUSUAL), max_size=3))
    size = draw(st.sampled_from([*range(2, most_atoms + 1), most_atoms, most_atoms][::-1]))
    atoms = [backbone] + [draw(st.sampled_from([*palette, backbone])) for _ in range(size - 1)]
    saturated = max(0, 2 + sum(atom[1] - 2 for atom in atoms))
    return atoms, saturated - 2 * draw(st.integers(0, min(saturated // 2, 5)))
