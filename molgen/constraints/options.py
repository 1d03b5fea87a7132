"""The keywords that `isomers` and `count` take for constraints, and what each becomes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from molgen import _kernel
from molgen.constraints import structural
from molgen.constraints.constraint import Check, Constraint, Demand, Fixed, Span
from molgen.constraints.selection import Selection
from molgen.constraints.shape import UNBOUNDED
from molgen.model.errors import InputError, whole_number
from molgen.model.molecule import Molecule
from molgen.model.ranges import Range, read_range

if TYPE_CHECKING:
    from rdkit import Chem

    _Patterns: TypeAlias = str | Chem.Mol | Sequence[str | Chem.Mol]
    _Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
    _Table = str | Sequence[str] | Mapping[Any, Range]


class Options(TypedDict, total=False):
    """See docs/constraints.md. None stands for no constraint."""

    require: _Patterns | None
    goodlist: _Files | None
    fragment: _Patterns | None
    forbid: _Patterns | None
    badlist: _Files | None
    matches: tuple[Range, str] | Sequence[tuple[Range, str]] | Mapping[str, Range] | None
    rings: Range | None
    cycles: _Table | None
    ring_sizes: Range | None
    bonds: _Table | None
    hydrogens: _Table | None
    hybridization: _Table | None
    c13_signals: Range | None
    max_coordination: int | None
    planar: bool
    plausible: bool
    avoid: str | Sequence[str] | None
    mass: float | None
    ppm: float | None
    valences: str | Sequence[str] | Mapping[str, Sequence[int]] | None
    buildable: bool
    tolerance: float | None
    merge_kekule: bool
    predicate: Callable[[Molecule], object] | Sequence[Callable[[Molecule], object]] | None


MERGING = Fixed("--merge-kekule", [_kernel.one_kekule_form()])

_TABLES = {
    "cycles": structural.cycles,
    "bonds": structural.bonds,
    "hydrogens": structural.hydrogens,
    "hybridization": structural.hybridization,
}
_BY_SMARTS = ("require", "goodlist", "fragment", "forbid", "badlist", "matches")


def read_options(options: Options) -> tuple[Selection, list[Constraint]]:
    """The constraints come cheapest first."""
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    selection = Selection(
        options.get("mass"), options.get("ppm"), _valences(options.get("valences"))
    )
    constraints = list(_structural(options))
    if any(each(options.get(name)) for name in _BY_SMARTS):
        constraints += _by_smarts(options)
    if options.get("merge_kekule"):
        constraints.append(MERGING)
    if check := buildable_check(bool(options.get("buildable")), options.get("tolerance")):
        constraints.append(Fixed("--buildable", function=check))
    return selection, constraints + list(map(_predicate, each(options.get("predicate"))))


def buildable_check(buildable: bool, tolerance: float | None) -> Check | None:
    if not buildable and tolerance is None:
        return None
    if not buildable:
        raise InputError("--tolerance goes with --buildable")
    from molgen.geometry.building import check_within

    return check_within(tolerance)


def _structural(options: Options) -> Iterator[Constraint]:
    if (rings := options.get("rings")) is not None:
        label, span = _span("--rings", rings)
        yield Fixed(label, demands=Demand(rings=span))
    if (sizes := options.get("ring_sizes")) is not None:
        yield structural.ring_sizes(*_span("--ring-sizes", sizes))
    absent = set()
    for name, make in _TABLES.items():
        for key, value in _assignments(name, options.get(name)):
            label, span = _span(f"--{name} {key}", value, "=")
            constraint = make(label, key, span)
            if name == "cycles" and span.high == 0:
                absent.add(int(key))
            else:
                yield constraint
    if absent:
        yield structural.no_cycles(absent)
    families = [word for names in each(options.get("avoid")) for word in _words(str(names))]
    yield from structural.avoiding(
        [*families, *structural.FAMILIES] if options.get("plausible") else families
    )
    if options.get("planar") or options.get("plausible"):
        yield Fixed("--planar", [_kernel.planar()])
    if (most := options.get("max_coordination")) is not None:
        most = whole_number("max-coordination", most, 1, 100)
        yield structural.max_coordination(f"--max-coordination {most}", most)
    if (signals := options.get("c13_signals")) is not None:
        yield structural.CarbonSignals(*_span("--c13-signals", signals))


def _by_smarts(options: Options) -> Iterator[Constraint]:
    from molgen.constraints.lists import read_list
    from molgen.constraints.pattern import read_pattern
    from molgen.constraints.substructures import substructure

    if fragments := list(map(read_pattern, each(options.get("fragment")))):
        yield substructure("--fragment", fragments, Span(1))
    for single, listed, span in (
        ("require", "goodlist", Span(1)),
        ("forbid", "badlist", Span(0, 0)),
    ):
        for pattern in map(read_pattern, each(options.get(single))):
            yield substructure(f"--{single}", [pattern], span)
        for path in each(options.get(listed)):
            yield from (substructure(f"the {listed}'s", [p], span) for p in read_list(path))

    matches: Any = options.get("matches") or ()
    if isinstance(matches, Mapping):
        matches = [(count, smarts) for smarts, count in matches.items()]
    elif len(matches) == 2 and not isinstance(matches[1], tuple | list):
        matches = [matches]
    for pair in matches:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError(f"matches takes pairs of a range and a pattern, not {pair!r}")
        label, span = _span("--matches", pair[0])
        yield substructure(label, [read_pattern(pair[1])], span)


def _predicate(function: Callable[[Molecule], object]) -> Constraint:
    if not callable(function):
        raise TypeError(f"a predicate is a function of a Molecule, not {type(function).__name__}")
    return Fixed("the predicate", function=lambda smiles: bool(function(Molecule._of_line(smiles))))


def each(value: object) -> list[Any]:
    """One value, or several."""
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple | set | frozenset | Iterator) else [value]


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", text)) if word]


def _span(option: str, value: Range, separator: str = " ") -> tuple[str, Span]:
    """The option as a message would quote it, and the range."""
    low, high = read_range(value, option)
    spelled = str(low) if low == high else f"{low}-{high or ''}"
    return option + separator + spelled, Span(low, UNBOUNDED if high is None else high)


def _assignments(name: str, value: object) -> Iterator[tuple[str, Range]]:
    if isinstance(value, Mapping):
        yield from ((str(key), given) for key, given in value.items())
        return
    for word in (word for text in each(value) for word in _words(str(text)) or [""]):
        key, equals, given = word.partition("=")
        if not equals:
            example = {"hydrogens": "CH3=2", "hybridization": "Csp2=4"}.get(name, "3=0")
            raise InputError(f"--{name} takes pairs such as {example}, not {word!r}")
        yield key, given


def _valences(value: object) -> dict[str, list[int]]:
    if isinstance(value, Mapping):
        value = [f"{key}={','.join(map(str, each(given)))}" for key, given in value.items()]
    found: dict[str, list[int]] = {}
    for text in each(value):
        element = None
        for word in _words(str(text)) or [""]:
            match = re.fullmatch(r"(?:([A-Z][a-z]?)=)?([0-9])", word)
            if not match or not (element := match[1] or element):
                raise InputError(f"--valences takes lists such as S=2,4,6, not {text!r}")
            found.setdefault(element, []).append(int(match[2]))
    return found
