"""Cutting the letters of a formula into element symbols, whatever their case."""

import re
from collections.abc import Iterator
from itertools import islice

from molgen.atoms.elements import ATOMIC_NUMBER, default_valence
from molgen.utilities.errors import FormulaError

# Symbols that stand for an atom type. The four with an x or y are Surge's.
ALIASES: dict[str, tuple[str, dict[str, int]]] = {
    "D": ("H", {"isotope": 2}),
    "T": ("H", {"isotope": 3}),
    "Nx": ("N", {"valence": 5}),
    "Px": ("P", {"valence": 5}),
    "Sx": ("S", {"valence": 4}),
    "Sy": ("S", {"valence": 6}),
}
_SYMBOLS = frozenset({*ATOMIC_NUMBER, *ALIASES})
# When the case is no guide, "co2" is not cobalt and "hcnh" has no nihonium.
_LIKELY = frozenset({*ALIASES, *(symbol for symbol in ATOMIC_NUMBER if default_valence(symbol))})

_LETTERS = re.compile("[A-Za-z]+")
_AS_WRITTEN = re.compile("[A-Z][a-z]?|[a-z]")


def has_proper_case(letters: str) -> bool:
    """Whether all letters form symbols just as they are written."""
    return all(symbol in _SYMBOLS for symbol in _AS_WRITTEN.findall(letters))


def symbols_at(text: str, start: int, *, any_case: bool) -> list[str]:
    """The symbols that the run of letters at `start` stands for.

    With `any_case`, a run in a single case is read in the only way that it can be. A run in mixed
    case is always taken as written, so that an abbreviation like Ph is not read as P and H.
    """
    match = _LETTERS.match(text, start)
    assert match
    letters = match.group()
    if any_case and (letters.islower() or letters.isupper()):
        for known in (_LIKELY, _SYMBOLS):
            readings = list(islice(_readings(letters, known), 2))
            if len(readings) == 2:
                raise _ambiguity(text, start, *readings)
            if readings:
                return readings[0]
    for symbol in _AS_WRITTEN.finditer(text, start, match.end()):
        if symbol.group() not in _SYMBOLS:
            raise FormulaError(f"unknown element {symbol.group()}", text, symbol.start())
    return _AS_WRITTEN.findall(letters)


def _readings(letters: str, known: frozenset[str]) -> Iterator[list[str]]:
    """All ways to cut the letters into known symbols, longer symbols first."""
    end = len(letters)
    onward: dict[int, list[str]] = {end: []}  # by position, the symbols that lead on to the end
    for at in reversed(range(end)):
        symbols = [letters[at : at + n].capitalize() for n in (2, 1) if at + n in onward]
        if symbols := [symbol for symbol in symbols if symbol in known]:
            onward[at] = symbols
    stack: list[tuple[int, list[str]]] = [(0, [])] if 0 in onward else []
    while stack:
        at, reading = stack.pop()
        if at == end:
            yield reading
        stack += [(at + len(symbol), [*reading, symbol]) for symbol in reversed(onward[at])]


def _ambiguity(text: str, start: int, first: list[str], second: list[str]) -> FormulaError:
    while first[0] == second[0]:
        start += len(first[0])
        first, second = first[1:], second[1:]
    while first[-1] == second[-1]:
        first, second = first[:-1], second[:-1]
    typed = text[start : start + sum(map(len, first))]
    return FormulaError(
        f"{typed} could be {' and '.join(first)}, or {' and '.join(second)}; "
        f"write {''.join(first)} or {''.join(second)}",
        text,
        start,
    )
