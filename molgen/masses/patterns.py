"""How well an ion's isotope pattern fits the peaks above its own."""

import math
from collections.abc import Mapping, Sequence

from molgen.masses.isotopes import NEUTRON_STEP, pattern_of
from molgen.spectra.mass_spectrum import Peak

FARTHEST = 10
"""The most neutrons by which a peak of a pattern may be heavier."""

_RELATIVE_ERROR, _OUTLIERS = 0.1, 0.02


def measured_pattern(
    peaks: Sequence[Peak], mz: float, charge: int, width: float
) -> dict[int, float]:
    """By neutrons, relative to the peak at `mz`. Empty if there is no such peak."""
    found: dict[int, float] = {}
    for own, intensity in peaks:
        steps = round((own - mz) * charge / NEUTRON_STEP)
        # Chlorine and bromine add less than 13C does.
        if (
            0 <= steps <= FARTHEST
            and abs(own - mz - steps * NEUTRON_STEP / charge) <= width + 0.005 * steps
        ):
            found[steps] = found.get(steps, 0) + intensity
    return (
        {steps: intensity / found[0] for steps, intensity in found.items() if intensity}
        if found.get(0)
        else {}
    )


def pattern_score(
    ion: Mapping[str, int], measured: Mapping[int, float], noise: float, protonated: float = 0
) -> float:
    """A logarithm of odds, against peaks of any height.

    `noise` is the least intensity that would have been listed, and `protonated` about how much the
    next peak may have from ions that have gained a hydrogen.
    """
    predicted, score = pattern_of(ion), 0.0
    for steps in range(1, FARTHEST + 1):
        seen, expected = measured.get(steps, 0), predicted.get(steps, 0)
        spread = _RELATIVE_ERROR * expected + noise + protonated * (steps == 1)
        fit = (1 + ((seen - expected) / spread) ** 2 / 4) ** -2.5
        # The height of any peak is taken to be as likely in one power of e as in the next five.
        score += (
            math.log(_OUTLIERS + fit * 0.375 / spread * 6 * seen)
            if seen
            else math.log(_OUTLIERS / 10 + fit)
        )
    return score
