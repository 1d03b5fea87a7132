"""The errors that molgen raises."""

import operator
from typing import SupportsIndex

_CONTEXT = 36  # characters shown on either side of the caret


class InputError(ValueError):
    """An argument is malformed or past a limit. The message names the cause and the mend."""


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
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if number < least or (most is not None and number > most):
        allowed = f"{least} or more" if most is None else f"from {least} to {most:,}"
        raise InputError(f"{name} must be {allowed}, not {number}")
    return number
