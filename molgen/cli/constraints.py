"""The flags for constraints, which several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import click

if TYPE_CHECKING:
    from molgen.constraints.options import Options

_Command = TypeVar("_Command", bound=Callable[..., None])

BUILDABLE_HELP = "Keep those for which a quick search finds an ordinary 3D model. A heuristic."
TOLERANCE_HELP = "How far the angles may be from their standards, for --buildable.  [default: 15]"

# Those that may be given more than once.
_MANY = {
    "--require SMARTS": "Keep structures that contain it.",
    "--goodlist FILE": "The same for each pattern in a file.",
    "--fragment SMARTS": "Keep those that contain all fragments on disjoint atoms.",
    "--forbid SMARTS": "Keep those that do not contain it.",
    "--badlist FILE": "The same for each pattern in a file.",
    "--matches RANGE SMARTS": "Keep those with that many matches.",
    "--cycles LENGTH=RANGE": "Cycles of that length, chords allowed.",
    "--bonds ORDER=RANGE": "Bonds of that order between heavy atoms.",
    "--hydrogens CH3=2,OH=1": "Atoms by their numbers of hydrogens.",
    "--hybridization Csp2=4": "Atoms by their bond orders.",
    "--avoid FAMILY": "Leave out one strained family, by name or as B1 to B9.",
    "--valences S=2,4,6": "Take every mix of these valences.",
}
_ONCE: dict[str, tuple[str, type]] = {
    "--rings RANGE": ("The cyclomatic number.", str),
    "--ring-sizes RANGE": ("The sizes of all chordless cycles.", str),
    "--c13-signals RANGE": ("Signals in a 13C NMR spectrum: symmetry classes of carbon.", str),
    "--max-coordination N": ("Neighbours of an atom, hydrogens included.", int),
    "--mass M": ("The monoisotopic mass, for a formula with ranges.", float),
    "--ppm T": ("The tolerance of --mass.  [default: 5]", float),
    "--tolerance DEGREES": (TOLERANCE_HELP, float),
}
_FLAGS = {
    "--planar": "Keep planar graphs.",
    "--plausible": "Keep planar graphs free of all nine strained families.",
    "--buildable": BUILDABLE_HELP,
    "--merge-kekule": "Keep one of each set of Kekulé forms, and write aromatic SMILES.",
}


def constraint_options(command: _Command) -> _Command:
    options = []
    for usage, text in _MANY.items():
        name, *values = usage.split()
        metavar = " ".join(values)
        options.append(
            click.option(name, metavar=metavar, nargs=len(values), multiple=True, help=text)
        )
    for usage, (text, kind) in _ONCE.items():
        name, metavar = usage.split()
        options.append(click.option(name, metavar=metavar, type=kind, help=text))
    options += [click.option(name, is_flag=True, help=text) for name, text in _FLAGS.items()]
    for option in reversed(options):
        command = option(command)
    return command


def given(values: dict[str, Any]) -> Options:
    """Those that the user has set."""
    chosen = {k: v for k, v in values.items() if v is not None and v is not False and v != ()}
    for name in chosen.keys() & {"goodlist", "badlist"}:
        from molgen.constraints.lists import PatternFile

        chosen[name] = list(map(PatternFile.of, chosen[name]))
    return cast("Options", chosen)
