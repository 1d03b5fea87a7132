"""What `molgen enumerate` does, and a short way there for the main job.

Importing Click takes as long as listing a million isomers. So the plainest command lines are read
here, and all others, right or wrong, are left to Click.
"""

import sys
from collections.abc import Callable
from typing import Any

from molgen.cli.progress import progress_line
from molgen.generation.request import Request
from molgen.listing.saving import save_isomers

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
    list_isomers(Request(**arguments), output)


def list_isomers(request: Request, output: str | None, **saving: Any) -> None:
    request.check_size()

    def find_total(poll: Callable[[], object]) -> int | None:
        from molgen.counting.choice import count_if_in_reach

        total = count_if_in_reach(request, poll)
        return min((n for n in (total, request.limit) if n is not None), default=None)

    with progress_line(str(request.formula), find_total, listing_to=output or "-") as progress:
        total = save_isomers(request, output, progress=progress, **saving)
    explain_if_none(request, total)


def explain_if_none(request: Request, total: int) -> None:
    """Says on standard error why there was no isomer."""
    if total > 0 or request.limit == 0:
        return
    index, parts = request.part
    if parts > 1 and not request.misfit():
        print(f"molgen: part {index}/{parts} of {request.formula} has no isomers", file=sys.stderr)
    else:
        print(f"molgen: {request.formula} has no isomers: {request.why_empty()}", file=sys.stderr)
