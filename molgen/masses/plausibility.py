"""How usual a formula is among the compounds that people measure, from its element ratios alone.

The numbers are round judgements in the spirit of Kind and Fiehn's Seven Golden Rules, but graded,
so that they rank an unusual formula lower and do not drop it.
"""

import math
from collections.abc import Sequence

import numpy as np

from molgen.masses.decomposition import Counts, Floats, unsaturations

# The chance that a compound has the element at all, and that each of its atoms is not the last.
_OCCURRENCE = {
    "S": (0.18, 0.2),
    "Cl": (0.13, 0.4),
    "F": (0.08, 0.6),
    "P": (0.04, 0.12),
    "Br": (0.025, 0.3),
    "Si": (0.03, 0.45),
    "I": (0.006, 0.35),
}
_ANY_OTHER = 0.005, 0.2
# The mean number of atoms: a constant, and so many for each carbon.
_MEANS = {"O": (1.0, 0.16), "N": (1.0, 0.05)}
_DISPERSION = {"O": 3.0, "N": 1.8}


def plausibility(elements: Sequence[str], counts: Counts) -> Floats:
    """The logarithm of a probability, up to a constant."""
    number = {element: counts[:, i].astype(float) for i, element in enumerate(elements)}
    carbons = number.get("C", np.zeros(len(counts)))
    total = np.where(carbons > 0, 0.0, -5.0)
    for element, own in number.items():
        if element in _MEANS:
            constant, slope = _MEANS[element]
            total += _negative_binomial(own, constant + slope * carbons, _DISPERSION[element])
        elif element not in ("C", "H"):
            present, further = _OCCURRENCE.get(element, _ANY_OTHER)
            total += np.where(
                own > 0,
                math.log(present * (1 - further) / (1 - present)) + (own - 1) * math.log(further),
                0,
            )
    if "F" in number:
        total += np.where((number["F"] % 3 == 0) & (number["F"] > 0), 1, 0)  # CF3
    if "P" in number:  # mostly as a phosphate or its like
        partners = number.get("O", 0) + number.get("S", 0)
        total -= np.clip(3 * number["P"] - partners, 0, 6) * 0.8
    # From saturated to about that of a polycyclic aromatic compound.
    skeleton = carbons + number.get("N", 0)
    rings, spread = unsaturations(elements, counts), 1 + 0.16 * skeleton
    total -= 0.5 * ((rings - 0.45 * skeleton) / spread) ** 2 + np.log(spread)
    total -= 1.5 * np.maximum(0, rings - 0.8 * skeleton - 1)
    return total


def _negative_binomial(counts: Floats, means: Floats, dispersion: float) -> Floats:
    ways = [
        math.lgamma(n + dispersion) - math.lgamma(n + 1) - math.lgamma(dispersion)
        for n in range(int(counts.max(initial=0)) + 1)
    ]
    share = means / (means + dispersion)
    found: Floats = (
        np.array(ways)[counts.astype(int)] + counts * np.log(share) + dispersion * np.log(1 - share)
    )
    return found
