"""Pólya's theory for SymPy's permutation groups. There is no chemistry here.

Points and labels are numbered from 0. A *labelling* gives each point a label, and its *content*
says how often each label is used. Bad arguments, and work past a limit, raise `ValueError`.
"""

from molgen.groups.cosets import double_cosets, orbit_representatives
from molgen.groups.labellings import (
    Rung,
    count_by_content,
    count_content,
    count_orbits,
    cycle_index,
    ladder,
    transversal,
)

__all__ = [
    "Rung",
    "count_by_content",
    "count_content",
    "count_orbits",
    "cycle_index",
    "double_cosets",
    "ladder",
    "orbit_representatives",
    "transversal",
]
