"""From the value of each keyword in options.py to the constraints that it stands for.

A function `read_KEYWORD` gets the value and all the keywords, and yields `Constraint`s. It is
called only if the keyword is set. RDKit is imported only for patterns.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from molgen.constraints import structural
from molgen.constraints.constraint import Check, Constraint, Demand, Fixed, Limit, Span
from molgen.constraints.options import OPTION_OF, OPTIONS, each
from molgen.constraints.query_graph import UNBOUNDED
from molgen.constraints.selection import Selection
from molgen.molecules.molecule import trusted_molecule
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.ranges import Range, read_range

Keywords = Mapping[str, Any]
Found = Iterator[Constraint | Selection]
"""A `Selection` chooses among exact formulas, and a `Constraint` among their structures."""


def read_constraints(keywords: Keywords) -> tuple[Selection, list[Constraint]]:
    if unknown := keywords.keys() - OPTION_OF.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    selection, constraints = Selection(), []
    for option in OPTIONS:
        reader: Callable[[Any, Keywords], Found] = globals()[f"read_{option.keyword}"]
        value = keywords.get(option.keyword)
        is_set = bool(value) if option.value == "" else bool(each(value))
        for found in reader(value, keywords) if is_set else ():
            if isinstance(found, Selection):
                selection |= found
            else:
                constraints.append(found)
    return selection, constraints


def read_mass(mass: float, keywords: Keywords) -> Found:
    yield Selection(mass, keywords.get("ppm"))


def read_ppm(_: float, keywords: Keywords) -> Found:
    """`read_mass` takes its value."""
    if keywords.get("mass") is None:
        raise InputError("--ppm goes with --mass")
    yield from ()


def read_valences(value: object, _: Keywords) -> Found:
    yield Selection(valences=_valences(value))


def read_higher_valences(_: bool, keywords: Keywords) -> Found:
    from molgen.constraints.higher_valences import HIGHER_VALENCES

    if each(keywords.get("valences")):
        raise InputError("give --valences or --higher-valences, not both")
    yield from (Selection(has_higher_valences=True), HIGHER_VALENCES)


def read_rings(value: Range, _: Keywords) -> Found:
    label, span = _span("--rings", value)
    yield Fixed(label, demands=Demand(rings=span), limit=Limit(0, span))


def read_ring_sizes(value: Range, _: Keywords) -> Found:
    yield structural.ring_sizes(*_span("--ring-sizes", value))


def read_cycles(value: object, _: Keywords) -> Found:
    absent = set()
    for label, length, span in _pairs("cycles", value):
        constraint = structural.cycles(label, length, span)
        if span.high == 0:
            absent.add(int(length))
        else:
            yield constraint
    if absent:
        yield structural.no_cycles(absent)


def read_bonds(value: object, _: Keywords) -> Found:
    yield from (structural.bonds(*pair) for pair in _pairs("bonds", value))


def read_hydrogens(value: object, _: Keywords) -> Found:
    yield from (structural.hydrogens(*pair) for pair in _pairs("hydrogens", value))


def read_hybridization(value: object, _: Keywords) -> Found:
    yield from (structural.hybridization(*pair) for pair in _pairs("hybridization", value))


def read_avoid(value: object, keywords: Keywords) -> Found:
    found = structural.avoiding(word for names in each(value) for word in _words(str(names)))
    yield from () if keywords.get("plausible") else found


def read_plausible(_: bool, _keywords: Keywords) -> Found:
    yield from structural.avoiding(structural.FAMILIES)
    yield structural.PLANAR


def read_planar(_: bool, keywords: Keywords) -> Found:
    if not keywords.get("plausible"):
        yield structural.PLANAR


def read_max_coordination(value: int, _: Keywords) -> Found:
    most = whole_number("--max-coordination", value, 1, 100)
    yield structural.max_coordination(f"--max-coordination {most}", most)


def read_c13_signals(value: Range, _: Keywords) -> Found:
    yield structural.CarbonSignals(*_span("--c13-signals", value))


def read_fragment(value: object, _: Keywords) -> Found:
    yield _substructure("--fragment", each(value), Span(1))


def read_require(value: object, _: Keywords) -> Found:
    yield from (_substructure("--require", [pattern], Span(1)) for pattern in each(value))


def read_goodlist(value: object, _: Keywords) -> Found:
    yield from _listed("the goodlist's", value, Span(1))


def read_forbid(value: object, _: Keywords) -> Found:
    yield from (_substructure("--forbid", [pattern], Span(0, 0)) for pattern in each(value))


def read_badlist(value: object, _: Keywords) -> Found:
    yield from _listed("the badlist's", value, Span(0, 0))


def read_matches(value: Any, _: Keywords) -> Found:
    if isinstance(value, Mapping):
        value = [(count, smarts) for smarts, count in value.items()]
    elif len(value) == 2 and not isinstance(value[1], tuple | list):
        value = [value]
    for pair in value:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise TypeError(f"matches takes pairs of a range and a pattern, not {pair!r}")
        label, span = _span("--matches", pair[0])
        yield _substructure(label, [pair[1]], span)


def read_merge_kekule(_: bool, _keywords: Keywords) -> Found:
    yield structural.ONE_KEKULE_FORM


def read_buildable(_: bool, keywords: Keywords) -> Found:
    yield Fixed("--buildable", function=buildable_check(True, keywords.get("tolerance")))


def read_tolerance(tolerance: float, keywords: Keywords) -> Found:
    """`read_buildable` takes its value."""
    buildable_check(bool(keywords.get("buildable")), tolerance)
    yield from ()


def read_predicate(value: object, _: Keywords) -> Found:
    yield from map(_predicate, each(value))


def buildable_check(buildable: bool, tolerance: float | None) -> Check | None:
    if not buildable and tolerance is None:
        return None
    if not buildable:
        raise InputError("--tolerance goes with --buildable")
    from molgen.geometry.building import check_within

    return check_within(tolerance)


def _substructure(label: str, patterns: list[Any], span: Span) -> Constraint:
    from molgen.constraints.pattern import read_pattern
    from molgen.constraints.substructures import substructure

    return substructure(label, list(map(read_pattern, patterns)), span)


def _listed(label: str, paths: object, span: Span) -> Iterator[Constraint]:
    from molgen.constraints.lists import read_list
    from molgen.constraints.substructures import substructure

    return (substructure(label, [p], span) for path in each(paths) for p in read_list(path))


def _predicate(function: Any) -> Constraint:
    if not callable(function):
        raise TypeError(f"a predicate is a function of a Molecule, not {type(function).__name__}")
    return Fixed("the predicate", function=lambda smiles: bool(function(trusted_molecule(smiles))))


def _pairs(keyword: str, value: object) -> Iterator[tuple[str, str, Span]]:
    """For each KEY=RANGE: how a message would quote it, the key, and the range."""
    for key, given in _assignments(keyword, value):
        label, span = _span(f"--{keyword} {key}", given, "=")
        yield label, key, span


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
