"""What `molgen enumerate` does once its arguments are read. It needs no Click."""

import sys
from collections.abc import Callable
from typing import Any

from molgen.cli.progress import progress_line
from molgen.cli.stalling import noticing_stalls
from molgen.generation.emptiness import misfit, why_empty
from molgen.generation.plan import Plan
from molgen.listing.saving import save_isomers


def list_isomers(plan: Plan, output: str | None, **saving: Any) -> None:
    plan.check_size()

    def find_total(poll: Callable[[], object]) -> int | None:
        from molgen.cli.expecting import expected_total

        return expected_total(plan, poll)

    with (
        progress_line(str(plan.request.formula), find_total, listing_to=output or "-") as progress,
        noticing_stalls(plan),
    ):
        total = save_isomers(plan, output, progress=progress, **saving)
    explain_if_none(plan, total)


def print_method(plan: Plan, is_listed: bool = True) -> None:
    from molgen.generation.explanation import explain

    for line in explain(plan, is_listed):
        print(line, file=sys.stderr)


def explain_if_none(plan: Plan, total: int) -> None:
    """Says on standard error why there was no isomer."""
    if total > 0 or plan.request.limit == 0:
        return
    index, parts = plan.request.part
    if parts > 1 and not misfit(plan):
        print(
            f"molgen: part {index}/{parts} of {plan.request.formula} has no isomers",
            file=sys.stderr,
        )
    else:
        print(f"molgen: {plan.request.formula} has no isomers: {why_empty(plan)}", file=sys.stderr)
