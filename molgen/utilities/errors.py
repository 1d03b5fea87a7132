"""The errors that molgen raises."""

import operator
import re
from typing import SupportsIndex

from molgen._pickles import pickled_as

_CONTEXT = 36  # characters shown on either side of the caret
# An option, and any value that a message gives it. `--list` has no keyword.
_FLAG = (
    r"(?<![\w'\"-])--(?!list\b)(?P<name>[a-z][a-z0-9]*(?:-[a-z0-9]+)*)"
    r"(?: (?P<word>walk|step-up|chains|knn|tree|network|svm)\b| (?P<number>\d+)(?=$|[:,;]))?"
)

_is_command = False


def name_flags() -> None:
    """For the command, whose user knows the options as flags."""
    global _is_command
    _is_command = True


def in_callers_terms(message: str) -> str:
    """Messages are written with flags, such as --merge-kekule. In Python they name keywords."""
    if _is_command or "--" not in message:
        return message

    def keyword(flag: re.Match[str]) -> str:
        name = flag["name"].replace("-", "_")
        value = f'"{flag["word"]}"' if flag["word"] else flag["number"]
        return f"`{name}={value}`" if value else f"`{name}`"

    # Further lines quote the user's own text, above a caret.
    first, end, rest = message.partition("\n")
    return re.sub(_FLAG, keyword, first) + end + rest


@pickled_as("InputError")
class InputError(ValueError):
    """An argument is malformed or past a limit. The message names the cause and the mend."""

    def __init__(self, *arguments: object) -> None:
        if len(arguments) == 1 and isinstance(arguments[0], str):
            arguments = (in_callers_terms(arguments[0]),)
        super().__init__(*arguments)


@pickled_as("FormulaError")
class FormulaError(InputError):
    """A formula cannot be read.

    `position` is the index in `text` of the first bad character. The message draws a caret there.
    """

    def __init__(self, cause: str, text: str, position: int) -> None:
        super().__init__(cause, text, position)
        self.cause = cause
        self.text = text
        self.position = position

    def __str__(self) -> str:
        return pointing(self.cause, self.text, self.position)


@pickled_as("RunError")
class RunError(RuntimeError):
    """A run has failed on sound input. The message names the cause."""


def pointing(cause: str, text: str, position: int) -> str:
    """A message that shows the text with a caret under one character."""
    start = max(0, position - _CONTEXT)
    excerpt = text[start : position + _CONTEXT]
    shown = "".join(char if char.isprintable() else " " for char in excerpt)
    return f"{cause}\n  {shown}\n  {' ' * (position - start)}^"


def whole_number(name: str, value: SupportsIndex, least: int, most: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(in_callers_terms(f"{name} must be a whole number, not {value!r}")) from None
    if number < least or (most is not None and number > most):
        allowed = f"{least} or more" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be {allowed}, not {number}")
    return number
