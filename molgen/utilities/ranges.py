"""A RANGE, as options take it: 3, 1-4 or 2-."""

import re

from molgen.utilities.errors import InputError

Range = str | int | range | tuple[int, int | None]
"""A tuple includes both its ends."""

_RANGE = re.compile(r"\s*([0-9]{1,9})\s*(?:([-–])\s*([0-9]{0,9})\s*)?")


def read_range(value: Range, what: str) -> tuple[int, int | None]:
    """The least number, and the greatest if there is one."""
    if isinstance(value, range) and value.step == 1:
        value = value.start, value.stop - 1
    if isinstance(value, tuple | list) and len(value) == 2:
        value = f"{value[0]}-{'' if value[1] is None else value[1]}"
    match = _RANGE.fullmatch(str(value))
    if not match:
        raise InputError(f"{what} must be a range such as 3, 1-4 or 2-, not {value!r}")
    low = int(match[1])
    high = int(match[3]) if match[3] else None if match[2] else low
    if high is not None and high < low:
        raise InputError(f"the range for {what} is empty; write {high}-{low}")
    return low, high
