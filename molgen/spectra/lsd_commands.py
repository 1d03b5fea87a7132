"""The words of LSD's language: a file as a list of commands, and their typed parameters."""

import re
from typing import NamedTuple

from molgen.atoms.types import AtomType
from molgen.utilities.errors import InputError

MAX_COMMANDS = 10_000

_TOKEN = re.compile(r';[^\n]*|"[^"]*"|\([^()]*\)|\n|[^\s;"(]+|\S')
_VALENCES = {"N5": 5, "S4": 4, "S6": 6, "P5": 5}
_ELEMENTS = {"C", "N", "O", "S", "F", "Cl", "Br", "I", "P", "Si", "B"}


class Command(NamedTuple):
    file: str
    line: int
    name: str
    words: list[str]

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {self.name}: {cause}")

    def takes(self, least: int, most: int | None = None) -> None:
        if not least <= len(self.words) <= (most or least):
            raise self.error(
                f"it takes {least}{f' to {most}' if most else ''} parameters, not {len(self.words)}"
            )

    def _matching(self, index: int, pattern: str, expected: str) -> str:
        if not (match := re.fullmatch(pattern, self.words[index], re.S)):
            raise self.error(f"expected {expected}, not {self.words[index][:40]!r}")
        return match[1]

    def integer(self, index: int) -> int:
        return int(self._matching(index, r"([-+]?[0-9]{1,6})", "a whole number"))

    def integers(self, index: int) -> list[int]:
        """One, or several in brackets."""
        pattern = r"([0-9]{1,6}|\(\s*(?:[0-9]{1,6}\b\s*)+\))"
        return list(
            map(
                int,
                self._matching(index, pattern, "a number, or several in brackets")
                .strip("()")
                .split(),
            )
        )

    def real(self, index: int) -> float:
        return float(self._matching(index, r"([-+]?[0-9]{1,4}(?:\.[0-9]*)?)", "a number"))

    def reference(self, index: int, letter: str) -> int:
        """Such as L1."""
        return int(
            self._matching(index, rf"{letter}([0-9]{{1,6}})", f"a reference such as {letter}1")
        )

    def text(self, index: int) -> str:
        return self._matching(index, r'"(.*)"', "a text in double quotes")

    def atom_type(self, index: int, charge: int = 0) -> AtomType:
        symbol = self.words[index]
        if symbol not in _ELEMENTS and (symbol not in _VALENCES or charge):
            raise self.error(
                f"molgen lacks the atom symbol {symbol[:40]!r}" + " with a charge" * bool(charge)
            )
        try:
            return AtomType(symbol.rstrip("456"), valence=_VALENCES.get(symbol), charge=charge)
        except InputError as error:
            raise self.error(str(error)) from None

    def raises(self, index: int) -> frozenset[int]:
        """For sp3, sp2 and sp: 0, 1 and 2 bond orders beyond the first."""
        if not {1, 2, 3}.issuperset(states := self.integers(index)):
            raise self.error("a hybridization is 1, 2 or 3")
        return frozenset(3 - state for state in states)


def commands_in(text: str, file: str) -> list[Command]:
    """Up to EXIT. A command may share its line with others, or run on to the next."""
    commands: list[Command] = []
    line, starts_line = 1, True
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word == "EXIT":
            break
        if word != "\n" and not word.startswith(";"):
            if (
                not commands
                or re.fullmatch(r"[A-Z]{4}|SP[23]?|CH[23]?", word)
                or (starts_line and re.fullmatch(r"[A-Za-z]{3}\w*", word))
            ):
                commands.append(Command(file, line, word[:40], []))
            else:
                commands[-1].words.append(word)
        if len(commands) > MAX_COMMANDS:
            raise InputError(f"{file} has more commands than the limit of {MAX_COMMANDS:,}")
        line, starts_line = line + word.count("\n"), word == "\n"
    return commands
