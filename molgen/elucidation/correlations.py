"""From cross peaks to bounds on the distances of atoms, and the price of exceeding each.

A price is the negative logarithm of the odds: 3 says that a correlation over four bonds is seen
about a twentieth as often as one over three.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from molgen import _kernel
from molgen.spectra.nmr_data import (
    BONDS_TO_PROTONS,
    COSY,
    HMBC,
    NO_HYDROGEN,
    USUAL_COUPLING,
    CrossPeak,
    NmrData,
    Signal,
)

UNLIMITED = _kernel.Correlation.UNLIMITED

# For one bond too many, for two, and for more. The last is a peak that has been misread.
_PRICES = 3.2, 5.5, 7.5
_PRICES_THROUGH_DOUBLE_BONDS = 2.4, 4.8, 7.5
_PRICE_IF_OVERLAPPED = 4.5
_UNSATURATED_FROM = 95  # ppm
_CARBON_OVERLAP, _PROTON_OVERLAP = 0.3, 0.03

# Of the carbons within three bonds of a proton, this many make a full row of HMBC.
_FULL_ROW = 4.5
_PRICE_OF_ABSENT_COSY = 1.0


class Correlation(NamedTuple):
    """The cross peaks that say the same, such as H-1→C-2 and H-2→C-1."""

    peaks: list[CrossPeak]
    name: str
    shortest: int
    longest: int
    longest_stretched: int
    """These three are in bonds between the heavy atoms."""

    def coupling(self, length: int) -> int:
        return length + BONDS_TO_PROTONS[self.peaks[0].experiment]


def correlations_of(data: NmrData, extra_carbons: int) -> list[Correlation]:
    merged: dict[tuple[str, frozenset[tuple[int, ...]]], list[CrossPeak]] = {}
    for peak in dict.fromkeys(data.peaks):
        if data.lsd or not _may_be_within_a_group(peak, data.signals, extra_carbons):
            merged.setdefault(
                (peak.experiment, frozenset((peak.sources, peak.targets))), []
            ).append(peak)

    def is_implied(peak: CrossPeak) -> bool:
        """Whether it is ambiguous, and one of its readings has been seen for certain."""
        readings = [frozenset(((a,), (b,))) for a in peak.sources for b in peak.targets]
        return (
            len(readings) > 1
            and not peak.bonds
            and any((peak.experiment, own) in merged for own in readings)
        )

    return [
        Correlation(peaks, _name_of(peaks, data), *_lengths_of(peaks, data))
        for peaks in merged.values()
        if not all(map(is_implied, peaks))
    ]


def _name_of(peaks: list[CrossPeak], data: NmrData) -> str:
    first, *others = dict.fromkeys(map(data.describe, peaks))
    return first + "".join(f" and {name.partition(' ')[2]}" for name in others if "→" in name)


def _lengths_of(peaks: list[CrossPeak], data: NmrData) -> tuple[int, int, int]:
    experiment = peaks[0].experiment
    beyond = BONDS_TO_PROTONS[experiment]
    if not data.lsd:
        return 1, USUAL_COUPLING - beyond, UNLIMITED
    # LSD holds a COSY correlation to three bonds unless told, but then takes four as usual.
    bounds = [peak.bonds or (0, USUAL_COUPLING if experiment == COSY else None) for peak in peaks]
    least = max(1, *(low - beyond for low, _ in bounds))
    most = min(UNLIMITED if high is None else high - beyond for _, high in bounds)
    by_elim = UNLIMITED if data.lsd.longest_coupling is None else data.lsd.longest_coupling - 1
    return least, min(most, 2), min(most, max(by_elim, 2))


def _may_be_within_a_group(peak: CrossPeak, signals: Sequence[Signal], extra_carbons: int) -> bool:
    """Such a peak says nothing, unless it is HMBC between two equivalent carbons."""
    return any(
        peak.experiment == COSY or (own.atoms == 1 and not (own.may_have_more and extra_carbons))
        for own in (signals[s] for s in set(peak.sources) & set(peak.targets))
    )


def for_kernel(
    correlation: Correlation, data: NmrData, *, may_stretch_any: bool
) -> _kernel.Correlation:
    first = correlation.peaks[0]
    _, _, shortest, longest, stretched = correlation
    if may_stretch_any:
        shortest, stretched = 1, UNLIMITED
    ends = [data.signals[s] for s in first.sources + first.targets]
    is_unsaturated = any(
        (signal.shift or 0) > _UNSATURATED_FROM and signal.hydrogens != NO_HYDROGEN
        for signal in ends
    )
    prices = _PRICES_THROUGH_DOUBLE_BONDS if is_unsaturated else _PRICES
    ceiling = (
        _PRICE_IF_OVERLAPPED
        if all(_is_overlapped(p, data.signals) for p in correlation.peaks)
        else math.inf
    )
    # COSY is symmetric by nature, but two HMBC peaks are two measurements.
    weight = 1.4 if first.experiment == HMBC and len(correlation.peaks) > 1 else 1
    return _kernel.Correlation(
        first.sources,
        first.targets,
        shortest,
        longest,
        stretched,
        [weight * min(p, ceiling) for p in prices],
    )


def _is_overlapped(peak: CrossPeak, signals: Sequence[Signal]) -> bool:
    """Whether it could have been put down to the wrong one of two signals."""

    def has_neighbour(own: Signal, of_protons: bool) -> bool:
        others = [signal for signal in signals if signal is not own]
        if of_protons:
            return any(
                abs(a - b) <= _PROTON_OVERLAP
                for s in others
                for a in s.proton_shifts
                for b in own.proton_shifts
            )
        return own.shift is not None and any(
            s.shift is not None and abs(s.shift - own.shift) <= _CARBON_OVERLAP for s in others
        )

    return has_neighbour(signals[peak.sources[0]], True) or has_neighbour(
        signals[peak.targets[0]], peak.experiment == COSY
    )


class SeenPeaks(NamedTuple):
    """For one signal: those that it correlates with, and the price of each expected one besides."""

    absent_hmbc: float
    absent_cosy: float
    hmbc: list[int]
    cosy: list[int]


def seen_peaks(data: NmrData) -> list[SeenPeaks]:
    """The fuller a table is, the more it says by what it lacks. Papers list only the key peaks."""
    hmbc: list[set[int]] = [set() for _ in data.signals]
    cosy: list[set[int]] = [set() for _ in data.signals]
    for experiment, sources, targets, _ in data.peaks:
        for source in sources:
            (cosy if experiment == COSY else hmbc)[source].update(targets)
        for target in targets if experiment == COSY else ():
            cosy[target].update(sources)
    protonated = [
        i for i, s in enumerate(data.signals) if s.shift is not None and s.hydrogens != NO_HYDROGEN
    ]
    rows = max(len(protonated), 1)
    share = min(sum(len(hmbc[i]) for i in protonated) / (_FULL_ROW * rows), 0.8)
    absent_cosy = _PRICE_OF_ABSENT_COSY * min(1, 2 * sum(bool(cosy[i]) for i in protonated) / rows)
    # A methyl group's peaks are the strongest. A row without any may be hidden under another.
    weights = [
        (1.2 if s.hydrogens == frozenset({3}) else 0.6) * (1 if seen else 0.3)
        for s, seen in zip(data.signals, hmbc, strict=True)
    ]
    return [
        SeenPeaks(-weight * math.log(1 - share), absent_cosy, sorted(hmbc[i]), sorted(cosy[i]))
        for i, weight in enumerate(weights)
    ]
