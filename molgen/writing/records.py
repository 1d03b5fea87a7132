"""Structures that come as lines: a SMILES, and perhaps further fields after tabs."""

import sys
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from molgen.utilities.errors import whole_number

COLUMNS = {"formula": str, "canonical_smiles": str, "inchikey": str, "symmetry": int, "name": str}
"""What can be added to any list, and the type of each. identifiers.py works them out."""

Progress = Callable[[int], object]
"""Is told the number of structures so far."""


class Records(NamedTuple):
    lines: Iterator[str]
    fields: Mapping[str, type] = {}
    """The names and types of what may follow the SMILES. The first line shows how many do."""
    limit: int | None = None
    title: str = ""
    total: Callable[[], int | None] | None = None
    """The number of lines, limit aside, if it can be had soon."""
    core: str = ""
    """The SMILES of what all have in common, for pictures."""

    first_heading: str = "smiles"
    """For lines that start with something else."""
    jobs: int | None = None
    """For the columns and the drawings."""

    def most(self) -> int:
        if self.limit is None:
            return sys.maxsize
        return min(whole_number("limit", self.limit, 0), sys.maxsize)
