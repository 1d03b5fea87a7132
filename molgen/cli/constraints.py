"""The flags for constraints, which several commands share."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

import click

from molgen.constraints.options import OPTION_OF, OPTIONS, Constraints

_Command = TypeVar("_Command", bound=Callable[..., None])


class Decorator(Protocol):
    def __call__(self, command: _Command, /) -> _Command: ...


def flag_of(keyword: str) -> Decorator:
    option = OPTION_OF[keyword]
    if not option.value:
        return click.option(option.flag, is_flag=True, help=option.help)
    return click.option(
        option.flag,
        metavar=option.value,
        nargs=len(option.value.split()),
        type=option.kind,
        multiple=option.repeats,
        help=option.help,
    )


def constraint_options(command: _Command) -> _Command:
    for option in reversed(OPTIONS):
        if option.value is not None:
            command = flag_of(option.keyword)(command)
    return command


def given(values: dict[str, Any]) -> Constraints:
    """Those that the user has set."""
    chosen = {k: v for k, v in values.items() if v is not None and v is not False and v != ()}
    for name in chosen.keys() & {"goodlist", "badlist"}:
        from molgen.constraints.lists import PatternFile

        chosen[name] = list(map(PatternFile.of, chosen[name]))
    return cast(Constraints, chosen)
