"""Annealing schedules, as plateaus of a temperature and a number of steps."""

import math
import re
from dataclasses import dataclass

from molgen.utilities.errors import InputError, whole_number

MAX_STEPS = 10**12

_MOST_PLATEAUS = 1000  # of one cycle
_GEOMETRIC_PLATEAUS = 60
_GEOMETRIC_SPAN = 1000  # the first temperature over the last


@dataclass(frozen=True)
class Schedule:
    """`name` is "geometric", or one of Faulon's linear schedules f0, f1, f2, f4 and so on."""

    name: str
    steps: int
    cycles: int
    temperature: float | None
    final_temperature: float | None
    cooling: float | None

    def __post_init__(self) -> None:
        whole_number("steps", self.steps, 1, MAX_STEPS)
        whole_number("reheats", self.cycles - 1, 0, min(self.steps, _MOST_PLATEAUS) - 1)
        if not re.fullmatch("geometric|f[0-9]{1,4}", self.name):
            raise InputError(
                f"unknown schedule {self.name!r}; choose geometric, or f0, f1, f8, ..."
            )
        if self.name != "geometric" and (self.final_temperature, self.cooling) != (None, None):
            raise InputError("--final-temperature and --cooling go with the geometric schedule")
        if self.temperature is not None and not 0 <= self.temperature < math.inf:
            raise InputError("the temperature must be finite, and 0 or more")
        last = self.final_temperature
        if last is not None and not 0 < last <= (
            math.inf if self.temperature is None else self.temperature
        ):
            raise InputError("the final temperature must be above 0, and at most the first")
        if self.cooling is not None and not 0 < self.cooling < 1:
            raise InputError("the cooling factor must lie between 0 and 1")

    def plateaus(self, spread: float) -> list[tuple[float, int]]:
        """`spread`, that of the cost in a random walk, stands in for a missing temperature."""
        first = spread if self.temperature is None else self.temperature
        most = min(self.steps // self.cycles, _MOST_PLATEAUS)
        if self.name != "geometric":
            speed = int(self.name[1:])
            temperatures = [first * max(0, 1 - speed * i / most) for i in range(most)]
        else:
            ratio = (
                min(1, self.final_temperature / first)
                if self.final_temperature and first
                else 1 / _GEOMETRIC_SPAN
            )
            wanted = 1 + int(math.log(ratio, self.cooling)) if self.cooling else _GEOMETRIC_PLATEAUS
            count = min(most, wanted)
            factor = (
                self.cooling
                if self.cooling and count == wanted
                else ratio ** (1 / max(1, count - 1))
            )
            temperatures = [first * factor**i for i in range(count)]
        each, more = divmod(self.steps, len(temperatures) * self.cycles)
        return [(t, each + (i < more)) for i, t in enumerate(temperatures * self.cycles)]
