"""What `molgen enumerate` does once its arguments are read. It needs no Click."""

import sys
from collections.abc import Callable
from typing import Any

from molgen.cli.progress import progress_line
from molgen.generation.request import Request
from molgen.listing.saving import save_isomers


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
