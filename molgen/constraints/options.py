"""The table of constraints: the keyword and the flag of each, its help, and what implements it.

The command's flags and the functions' docstrings are made from the table. It imports little, since
every command that takes constraints loads it.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, TypeVar

from molgen.utilities.lazy import LazyModule
from molgen.utilities.ranges import Range

if TYPE_CHECKING:
    from rdkit import Chem

    import molgen
else:
    Chem, molgen = LazyModule("rdkit.Chem"), LazyModule("molgen")

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
_Pairs = str | Sequence[str] | Mapping[Any, Range]


class Option(NamedTuple):
    """It is implemented by the function `read_KEYWORD` in readers.py."""

    keyword: str
    value: str | None
    """How its value is shown in the help. Empty for a switch, and None if there is no flag."""
    help: str
    kind: type = str
    repeats: bool = False
    """Whether it may be given more than once."""

    @property
    def flag(self) -> str:
        return "--" + self.keyword.replace("_", "-")


# In the order in which they are tried on a structure, so the cheapest come first.
OPTIONS = (
    Option("mass", "M", "The monoisotopic mass, for a formula with ranges.", float),
    Option("ppm", "T", "The tolerance of the mass, by default 5.", float),
    Option("valences", "S=2,4,6", "Take every mix of these valences.", repeats=True),
    Option("higher_valences", "", "Add nitro groups, N-oxides, S=O, P=O, azides and their like."),
    Option("rings", "RANGE", "The number of independent rings: the cyclomatic number."),
    Option("ring_sizes", "RANGE", "The sizes of all chordless cycles."),
    Option("cycles", "LENGTH=RANGE", "Cycles of that length, chords allowed.", repeats=True),
    Option("bonds", "ORDER=RANGE", "Bonds of that order between heavy atoms.", repeats=True),
    Option("hydrogens", "CH3=2,OH=1", "Atoms by their numbers of hydrogens.", repeats=True),
    Option("hybridization", "Csp2=4", "Atoms by their bond orders.", repeats=True),
    Option("avoid", "FAMILY", "Leave out a strained family, by name or as B1 to B9.", repeats=True),
    Option(
        "plausible",
        "",
        "Keep planar graphs free of all nine strained families, as Surge does. "
        "That drops isocyanates and ketenes too; see molgen likely.",
    ),
    Option("planar", "", "Keep planar graphs."),
    Option("max_coordination", "N", "Neighbours of an atom, hydrogens included.", int),
    Option("c13_signals", "RANGE", "Signals in a 13C NMR spectrum: symmetry classes of carbon."),
    Option("fragment", "SMARTS", "Keep those with all fragments on disjoint atoms.", repeats=True),
    Option("require", "SMARTS", "Keep structures that contain this substructure.", repeats=True),
    Option("goodlist", "FILE", "Require each pattern in a file.", repeats=True),
    Option("forbid", "SMARTS", "Keep those that do not contain this substructure.", repeats=True),
    Option("badlist", "FILE", "Forbid each pattern in a file.", repeats=True),
    Option("matches", "RANGE SMARTS", "Keep those with that many matches.", repeats=True),
    Option("merge_kekule", "", "Keep one of each set of Kekulé forms, and write aromatic SMILES."),
    Option("buildable", "", "Keep those for which an ordinary 3D model is found. A heuristic."),
    Option(
        "tolerance", "DEGREES", "How far the angles of that model may be off, by default 15.", float
    ),
    Option(
        "predicate", None, "A function of a Molecule that says whether to keep it.", repeats=True
    ),
)
OPTION_OF = {option.keyword: option for option in OPTIONS}


class Constraints(TypedDict, total=False):
    """The keywords that narrow down the isomers of a formula, and the types of their values.

    None stands for no constraint. A range is a number, a text such as "1-4" or "2-", a pair, or a
    `range`. Where a flag may be repeated, its keyword takes a list.
    """

    require: str | Chem.Mol | Sequence[str | Chem.Mol] | None
    goodlist: _Files | None
    fragment: str | Chem.Mol | Sequence[str | Chem.Mol] | None
    forbid: str | Chem.Mol | Sequence[str | Chem.Mol] | None
    badlist: _Files | None
    matches: tuple[Range, str] | Sequence[tuple[Range, str]] | Mapping[str, Range] | None
    rings: Range | None
    cycles: _Pairs | None
    ring_sizes: Range | None
    bonds: _Pairs | None
    hydrogens: _Pairs | None
    hybridization: _Pairs | None
    c13_signals: Range | None
    max_coordination: int | None
    planar: bool
    plausible: bool
    avoid: str | Sequence[str] | None
    mass: float | None
    ppm: float | None
    valences: str | Sequence[str] | Mapping[str, Sequence[int]] | None
    higher_valences: bool
    buildable: bool
    tolerance: float | None
    merge_kekule: bool
    predicate: (
        Callable[[molgen.Molecule], object] | Sequence[Callable[[molgen.Molecule], object]] | None
    )


def documents_constraints(function: _Function) -> _Function:
    """Lists the keywords in the docstring, in place of the line that stands for them."""
    entries = []
    for option in OPTIONS:
        value = "True" if option.value == "" else option.value or "FUNCTION"
        entries += [f"        {option.keyword}: {value}", f"            {option.help}"]
    if function.__doc__:  # python -OO drops it
        pointer = "Any of `Constraints`."
        function.__doc__ = function.__doc__.replace(pointer, "\n".join([pointer, "", *entries]))
    return function


def each(value: object) -> list[Any]:
    """One value, or several."""
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple | set | frozenset | Iterator) else [value]
