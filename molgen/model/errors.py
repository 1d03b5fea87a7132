"""The errors that bad input raises."""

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
        start = max(0, self.position - _CONTEXT)
        excerpt = self.text[start : self.position + _CONTEXT]
        shown = "".join(char if char.isprintable() else " " for char in excerpt)
        return f"{self.cause}\n  {shown}\n  {' ' * (self.position - start)}^"
