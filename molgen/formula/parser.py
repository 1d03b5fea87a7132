"""Reading a formula, as people type it, into atom counts and a net charge.

    formula    = term {term} [charge]
    term       = atom [count | range] | "(" term {term} ")" [count]
    atom       = symbol {"[" attribute {"," attribute} "]"}

Round and square brackets are alike, and spaces and bond signs between terms mean nothing. The
exception is an ion as mass spectrometry writes it, such as [C6H6O-H]-, where - takes atoms away.
"""

import re
from typing import NoReturn

from molgen.atoms.compositions import Ranges
from molgen.atoms.types import HYDROGEN, MAX_CHARGE, AtomType
from molgen.formula.symbols import ALIASES, has_proper_case, symbols_at
from molgen.utilities.errors import FormulaError, InputError

MAX_LENGTH = 1000
MAX_NESTING = 20
MAX_COUNT = 1_000_000
MAX_TYPES = 32

# One character for one, so that positions in the plain text are positions in the typed one.
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋−–‐‑⁺⁻≡\ufeff\u200b", "0123456789-----+-#  ")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789")

_CHARGE = re.compile(
    rf"""(?: \^\{{? (?P<caret>[0-9]*) | (?P<raised>[{_SUPERSCRIPTS}]+)
           | (?<=[\s\]]) (?P<apart>[0-9]+) )?
         (?P<signs>\++|-+) (?P<after>[0-9{_SUPERSCRIPTS}]*) \}}? \s* \Z""",
    re.VERBOSE,
)
_FILLER = re.compile(r"(?:\s|[-=#](?=\s*[A-Za-z(\[]))*")
_COUNT = re.compile(
    r"\s*_?(?P<open>[\[{])?(?P<low>[0-9]+)(?:-(?P<high>[0-9]+))?(?(open)[\]}])(?P<part>[.,][0-9])?"
)
_LABELLED = re.compile(
    rf"\[(?P<mass>[0-9]+)(?P<symbol>[A-Z][a-z]?)\]|(?P<raised>[{_SUPERSCRIPTS}]+)"
)
_ATTRIBUTES = re.compile(r"[\[(](?=\s*(?:[a-z]{3,}|VAL|CHG|RAD|ISO|Val|Chg|Rad|Iso)\s*=)")
_ATTRIBUTE = re.compile(r"\s*(?P<name>[A-Za-z]+)\s*=\s*(?P<value>[+-]?[0-9]+)\s*")
_ATTRIBUTE_NAMES = {"val": "valence", "chg": "charge", "rad": "radical", "iso": "isotope"}
_CLOSERS = {"(": ")", "[": "]"}


def parse(text: str) -> tuple[Ranges, int | None]:
    """The counts, and the charge if a trailing sign gives one."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"a formula may have {MAX_LENGTH} characters at most", text, MAX_LENGTH)
    try:
        return _Parser(text.translate(_PLAIN)).formula()
    except FormulaError as error:
        raise FormulaError(error.cause, text, error.position) from None


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.any_case = not has_proper_case(re.sub(r"(?i)(val|chg|rad|iso)\w*\s*=", " ", text))
        self.charge: int | None = None

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise FormulaError(cause, self.text, self.at if at is None else at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.at)
        if match:
            self.at = match.end()
        return match

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def formula(self) -> tuple[Ranges, int | None]:
        adduct = None
        if not self.text.isalnum():  # a plain formula is spared the time to compile their patterns
            from molgen.formula.adducts import read_adduct
            from molgen.formula.isotope_labels import refuse_labels_as_counts

            refuse_labels_as_counts(self.text)
            adduct = read_adduct(self.text, self.part)
        if adduct:
            ranges, self.at = adduct
            self.take(_FILLER)
            if self.peek() and not self.trailing_charge():
                self.fail("cannot read this charge; write one like + or ^2-")
            if any(high > MAX_COUNT for _, high in ranges.values()):
                self.fail(f"a count may be {MAX_COUNT:,} at most", 0)
        else:
            ranges = self.terms(0)
        if self.peek():
            self.fail(f"this {self.peek()} closes no bracket")
        ranges = {atom: span for atom, span in ranges.items() if span[1] > 0}
        if not ranges:
            self.fail("the formula has no atoms; write one like C6H6", 0)
        return ranges, self.charge

    def part(self, start: int, end: int) -> Ranges:
        """The atoms of a stretch of the text, read by itself."""
        inner = _Parser(self.text[:end])
        inner.at, inner.any_case = start, self.any_case
        ranges = inner.terms(1)
        if inner.peek():
            self.fail(f"this {inner.peek()} closes no bracket", inner.at)
        return ranges

    def terms(self, depth: int) -> Ranges:
        """Reads up to a closing bracket or the end."""
        total: Ranges = {}
        while self.take(_FILLER) and self.peek() not in ("", ")", "]"):
            start = self.at
            if depth == 0 and total and self.trailing_charge():
                break
            for atom, (low, high) in self.term(depth):
                low_before, high_before = total.get(atom, (0, 0))
                total[atom] = low_before + low, high_before + high
                if total[atom][1] > MAX_COUNT:
                    self.fail(f"a count may be {MAX_COUNT:,} at most", start)
            if len(total.keys() - {HYDROGEN}) > MAX_TYPES:
                self.fail(f"a formula may have {MAX_TYPES} atom types at most", start)
        return total

    def term(self, depth: int) -> list[tuple[AtomType, tuple[int, int]]]:
        start = self.at
        given: dict[str, int] = {}
        if labelled := self.take(_LABELLED):
            given["isotope"] = int(labelled["mass"] or labelled["raised"].translate(_LOWERED))
            if labelled["symbol"]:
                return [(self.atom(labelled["symbol"], start, given), self.count())]
        elif self.peek() in _CLOSERS:
            return self.group(depth)
        if not (self.peek().isascii() and self.peek().isalpha()):
            self.at = start
            self.fail(_misplaced(self.peek()))
        terms = []
        for symbol in symbols_at(self.text, self.at, any_case=self.any_case):
            self.at += len(symbol)
            terms.append((self.atom(symbol, self.at - len(symbol), given), self.count()))
            given = {}
        return terms

    def group(self, depth: int) -> list[tuple[AtomType, tuple[int, int]]]:
        start = self.at
        if _ATTRIBUTES.match(self.text, start):
            self.fail("attributes go right after the element, as in S[val=6]2")
        if depth == MAX_NESTING:
            self.fail(f"brackets may be nested {MAX_NESTING} deep at most")
        if _CLOSERS[self.peek()] not in self.text[start:]:
            self.fail("unclosed bracket")
        self.at += 1
        inside = self.terms(depth + 1)
        self.close(start)
        if not inside:
            self.fail("empty brackets", start)
        after = self.at
        # In [SO4]2- the number belongs to the charge.
        if _CHARGE.match(self.text, after):
            return list(inside.items())
        times, most = self.count()
        if times != most:
            self.fail("a range can follow an atom, but not a group", after)
        return [(atom, (low * times, high * times)) for atom, (low, high) in inside.items()]

    def close(self, opener: int) -> None:
        if self.peek() != _CLOSERS[self.text[opener]]:
            self.fail("unclosed bracket", opener)
        self.at += 1

    def atom(self, symbol: str, start: int, given: dict[str, int]) -> AtomType:
        """Reads any attributes that follow the symbol."""
        element, implied = ALIASES.get(symbol, (symbol, {}))
        attributes = implied | given
        while opener := self.take(_ATTRIBUTES):
            self.attribute(attributes)
            while self.peek() == ",":
                self.at += 1
                self.attribute(attributes)
            self.close(opener.start())
        try:
            return AtomType(element, **attributes)
        except InputError as error:
            self.fail(str(error), start)

    def attribute(self, attributes: dict[str, int]) -> None:
        match = self.take(_ATTRIBUTE)
        if not match:
            self.fail("expected an attribute with a whole number, as in val=4 or chg=+1")
        name = _ATTRIBUTE_NAMES.get(match["name"].lower(), match["name"].lower())
        if name not in _ATTRIBUTE_NAMES.values():
            self.fail(f"unknown attribute {name}; use val, chg, rad or iso", match.start("name"))
        if name in attributes:
            self.fail(f"the {name} is given twice", match.start("name"))
        if self.peek() == ".":
            self.fail("not a whole number", match.start("value"))
        attributes[name] = int(match["value"])

    def count(self) -> tuple[int, int]:
        match = _COUNT.match(self.text, self.at)
        # In "Ca 2+" the number belongs to the charge.
        if not match or (self.peek().isspace() and _CHARGE.match(self.text, match.start("low"))):
            return 1, 1
        self.at = match.end()
        start = match.start("low")
        if match["part"]:
            self.fail("not a whole number; atoms are counted in whole numbers", start)
        if len(match["low"]) > 1 and match["low"].startswith("0"):
            self.fail("a count starts with a zero; for oxygen, write the letter O", start)
        low, high = int(match["low"]), int(match["high"] or match["low"])
        # PubChem writes oxalate as C2O4-2. A range must rise, so this is a charge.
        sign = match.end("low")
        is_last = not match["open"] and not self.text[self.at :].strip()
        if match["high"] and is_last and low >= high and 0 < high <= MAX_CHARGE:
            self.at = sign
            return low, low
        if low > high:
            self.fail(f"empty range; write {high}-{low}, or for a charge {low}^{high}-", start)
        return low, high

    def trailing_charge(self) -> bool:
        start = self.at
        match = self.take(_CHARGE)
        if not match:
            return False
        before = match["caret"] or match["raised"] or match["apart"] or ""
        number = (before or match["after"]).translate(_LOWERED)
        if (before and match["after"]) or (number and len(match["signs"]) > 1):
            self.fail("cannot read this charge; write one like + or ^2-", start)
        size = int(number) if number else len(match["signs"])
        if not 1 <= size <= MAX_CHARGE:
            self.fail(f"a trailing charge must be from 1 to {MAX_CHARGE} in size", start)
        self.charge = size if match["signs"][0] == "+" else -size
        return True


def _misplaced(char: str) -> str:
    if char in "0123456789":
        return "a number must follow an element or a group"
    if char in "+-":
        return "a sign must end the formula, and a range needs both ends"
    if char in ".·•*":
        return "give the formula of one molecule, not of a salt or a hydrate"
    return f"unexpected character {char!r}"
