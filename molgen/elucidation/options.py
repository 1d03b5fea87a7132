"""The options of `elucidate`, checked."""

from __future__ import annotations

import math
import os
from importlib.util import find_spec
from typing import NamedTuple

from molgen.formula.formula import Formula
from molgen.reading.batch import Structures
from molgen.utilities.errors import InputError, whole_number
from molgen.utilities.extras import need_extra

MAX_TOP = 200_000
PREDICTORS = "increments", "learned", "csp5"

_MAX_STRETCH = 100


class Options(NamedTuple):
    formula: str | Formula | None
    top: int
    shifts: str | os.PathLike[str] | None
    predictor: str | None
    library: str | os.PathLike[str] | None
    likelihood: bool
    candidates: Structures | None
    stretch: int | None
    shift_ranges: bool
    time_limit: float | None
    seed: int
    jobs: int | None

    def checked(self) -> Options:
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(
                f"--time-limit takes a positive number of seconds, not {self.time_limit}"
            )
        if self.predictor not in (None, *PREDICTORS):
            raise InputError(
                f"unknown predictor {self.predictor!r}; choose from {', '.join(PREDICTORS)}"
            )
        if self.predictor == "csp5":
            need_extra("nmr", "That predictor")
        elif self.predictor and (self.predictor == "learned") != (self.shifts is not None):
            raise InputError(
                "the predictor `learned` needs --shifts, and `increments` has no use for it"
            )
        default = (
            "csp5" if find_spec("csp5") else "increments" if self.shifts is None else "learned"
        )
        return self._replace(
            top=whole_number("top", self.top, 0, MAX_TOP),
            predictor=self.predictor or default,
            stretch=None
            if self.stretch is None
            else whole_number("stretch", self.stretch, 0, _MAX_STRETCH),
            seed=whole_number("seed", self.seed, 0),
        )

    def check_against(self, has_nmr: bool, has_masses: bool) -> None:
        """Before `checked`, which fills in the predictor."""
        for_nmr = {
            "shifts": self.shifts,
            "predictor": self.predictor,
            "stretch": self.stretch,
            "no-shift-ranges": None if self.shift_ranges else True,
        }
        if not has_nmr and (
            given := [flag for flag, value in for_nmr.items() if value is not None]
        ):
            raise InputError(f"--{given[0]} goes with NMR data, and there is only a mass spectrum")
        if not has_masses and self.library is not None:
            raise InputError(
                "--library goes with a mass spectrum; for assigned 13C spectra, see --shifts"
            )
