"""NMR data as every reader gives them: signals, and the cross peaks between them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import NamedTuple

from molgen.spectra.lsd_statements import LsdStatements
from molgen.utilities.errors import InputError

COSY, HMBC = "COSY", "HMBC"
BONDS_TO_PROTONS = {COSY: 2, HMBC: 1}
"""What a coupling spans beyond the path between the two heavy atoms."""
USUAL_COUPLING = 3
"""The most bonds that a correlation spans unless it is stretched."""

NO_HYDROGEN = frozenset({0})
MAX_SIGNALS, MAX_PEAKS = 200, 2000
CARBON_SHIFTS, PROTON_SHIFTS = (-60, 320), (-10, 25)

# A shift names any signal within the first of these. Another that is at most the second farther
# off makes the peak ambiguous.
_CARBON_TOLERANCE, _PROTON_TOLERANCE = (0.6, 0.1), (0.05, 0.012)
_HIGHEST_PROTON = 13  # ppm


class Signal(NamedTuple):
    """Of carbons with their protons, or of protons on heteroatoms. In LSD's language, an atom."""

    label: str
    shift: float | None
    """Of 13C."""
    hydrogens: frozenset[int] | None = None
    """How many each of its atoms may have. None if that is unknown."""
    atoms: int = 1
    """How many give it, at least."""
    may_have_more: bool = True
    proton_shifts: tuple[float, ...] = ()


class CrossPeak(NamedTuple):
    """The protons of one of the sources correlate with one of the targets, or with its protons."""

    experiment: str
    sources: tuple[int, ...]
    targets: tuple[int, ...]
    """Both are indices of signals. There are several if the peak is ambiguous."""
    bonds: tuple[int, int | None] | None = None
    """The least and the most that the coupling spans, if the file says."""


class NmrData(NamedTuple):
    name: str
    signals: Sequence[Signal]
    peaks: Sequence[CrossPeak] = ()
    formula: str | None = None
    """If the file has one."""
    lsd: LsdStatements | None = None

    def checked(self) -> NmrData:
        for things, noun, most in (
            (self.signals, "signals", MAX_SIGNALS),
            (self.peaks, "cross peaks", MAX_PEAKS),
        ):
            if len(things) > most:
                raise InputError(
                    f"{self.name} has {len(things):,} {noun}, and the limit is {most:,}"
                )
        if not self.lsd and all(signal.shift is None for signal in self.signals):
            raise InputError(f"{self.name} has no 13C shift")
        shifts = [signal.shift for signal in self.signals if signal.shift is not None]
        if len(shifts) > 1 and all(0 <= shift < _HIGHEST_PROTON for shift in shifts):
            warnings.warn(
                f"the shifts in {self.name} look like those of 1H, and are read as 13C",
                stacklevel=1,
            )
        return self

    def describe(self, peak: CrossPeak) -> str:
        """Such as "HMBC 13→1"."""
        sources, targets = (
            "/".join(self.signals[s].label for s in end) for end in (peak.sources, peak.targets)
        )
        return f"{peak.experiment} {sources}{'→' if peak.experiment == HMBC else '–'}{targets}"


def signals_at(signals: Sequence[Signal], shift: float, *, of_protons: bool) -> tuple[int, ...]:
    """Those that a cross peak at this shift may belong to."""
    tolerance, doubt = _PROTON_TOLERANCE if of_protons else _CARBON_TOLERANCE
    apart = {
        i: min(abs(own - shift) for own in shifts)
        for i, signal in enumerate(signals)
        if (
            shifts := signal.proton_shifts
            if of_protons
            else [signal.shift]
            if signal.shift is not None
            else []
        )
    }
    limit = min(tolerance, min(apart.values(), default=0) + doubt) + 1e-6
    return tuple(i for i, distance in apart.items() if distance <= limit)
