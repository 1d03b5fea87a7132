"""A short way to the main job.

Importing Click takes as long as listing millions of isomers. So the plainest command lines of
`enumerate` are read here, and all others, right or wrong, are left to Click.
"""

from typing import Any

from molgen.cli.listing import list_isomers
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request

_NUMBERS = {"-j": "jobs", "--jobs": "jobs", "--limit": "limit"}
_TEXTS = {"-o": "output", "--output": "output", "--part": "part"}


def read_plain(words: list[str]) -> dict[str, Any] | None:
    """The values that Click would give for the words after `enumerate`, if they are plain."""
    found: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        flag, value = word, ""
        if word.startswith("--") and "=" in word:
            flag, value = word.split("=", 1)
        elif word.startswith("-j") and word != "-j":
            flag, value = "-j", word[2:]
        elif word.startswith("-"):
            value = next(rest, "")
        if flag in _NUMBERS and value.isdecimal() and len(value) < 20:
            found[_NUMBERS[flag]] = int(value)
        elif flag in _TEXTS and value:
            found[_TEXTS[flag]] = value
        elif word.startswith("-") or "formula" in found:
            return None
        else:
            found["formula"] = word
    return found if "formula" in found else None


def list_plainly(output: str | None = None, **arguments: Any) -> None:
    list_isomers(Plan(checked_request(**arguments)), output)
