"""The neutral formulas for one measured ion, ranked."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from molgen._pickles import pickled_as
from molgen.atoms.compositions import spell
from molgen.atoms.elements import ATOMIC_NUMBER, default_valence
from molgen.atoms.types import AtomType
from molgen.formula.parser import parse
from molgen.masses.adducts import Adduct
from molgen.masses.decomposition import (
    Counts,
    Decomposer,
    ElementRanges,
    Floats,
    molecules_among,
    unsaturations,
)
from molgen.masses.patterns import measured_pattern, pattern_score
from molgen.masses.plausibility import plausibility
from molgen.masses.subformulas import fragment_peaks, fragment_scores
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.utilities.errors import InputError

MAX_MASS = 3000
DEFAULT_ELEMENTS = "C1-250H0-500N0-30O0-60P0-4S0-8F0-35Cl0-12Br0-10I0-6"
COMPARED = 500
"""So many of the best by mass and element ratios are compared with a spectrum."""

_SPREADS_IN_TOLERANCE = 2.5


@pickled_as("FormulaMatch")
class FormulaMatch(NamedTuple):
    """A neutral formula that fits a measured mass.

    Attributes
    ----------
    formula
        In Hill's order.
    ppm
        The measured m/z less the calculated one, in parts per million.
    unsaturation
        The number of rings and double bonds, with each element at its lowest usual valence.
    score
        The natural logarithm of the odds against the best formula, so 0 or less.
    explained
        How many of the spectrum's highest fragment peaks have a subformula. None without any.
    isomers
        The number of its constitutional isomers, if that was asked for and is within reach.
    spectrum
        The name of the spectrum, if its file has several.
    """

    formula: str
    ppm: float
    unsaturation: int
    score: float
    explained: int | None = None
    isomers: int | None = None
    spectrum: str = ""


def read_elements(text: str) -> ElementRanges:
    """Such as C0-40H0-80N0-5, or bare symbols such as CHNOS for any number of each."""
    if re.fullmatch(r"(?:[A-Z][a-z]?[\s,]*)+", text):
        ranges = dict.fromkeys(re.findall("[A-Z][a-z]?", text), (0, MAX_MASS))
    else:
        typed, charge = parse(text.replace(",", " "))
        if charge is not None or any(atom != AtomType(atom.element) for atom in typed):
            raise InputError(
                "--elements takes plain elements, without a charge, an isotope or a valence"
            )
        ranges = {atom.element: span for atom, span in typed.items()}
    for element in ranges:
        if element not in ATOMIC_NUMBER or not default_valence(element):
            raise InputError(
                f"--elements cannot take {element}, which has no usual valence; an ion such as Na+ "
                "belongs in --adduct"
            )
    return ranges


def spelled(elements: Sequence[str], counts: Sequence[int]) -> str:
    return spell({AtomType(e): int(n) for e, n in zip(elements, counts, strict=True) if n})


def rank_formulas(
    mz: float,
    adduct: Adduct,
    tolerance: float,
    ranges: ElementRanges,
    spectrum: MassSpectrum | None,
    top: int,
) -> list[FormulaMatch]:
    """The tolerance is in m/z. With a `top` of 0 it gives all."""
    mass, slack = adduct.neutral_mass(mz), tolerance * adduct.mass_per_mz
    if not 0 < mass <= MAX_MASS:
        raise InputError(
            f"m/z {mz:g} makes a molecule of mass {mass:.1f}, which must be above 0 and at most "
            f"{MAX_MASS:,}"
        )
    decomposer = Decomposer(ranges, mass + slack)
    counts = molecules_among(decomposer.elements, decomposer.between(mass - slack, mass + slack))
    elements, ions = _ions_of(decomposer.elements, counts, adduct)
    counts, ions = counts[is_possible := (ions >= 0).all(axis=1)], ions[is_possible]
    if not len(counts):
        return []
    errors = (mass - counts @ decomposer.masses) / adduct.mass_per_mz
    scores = plausibility(decomposer.elements, counts)
    # A tolerance of half a unit is for nominal masses, whose error says nothing.
    scores -= 0.5 * (errors / tolerance * _SPREADS_IN_TOLERANCE) ** 2 * (tolerance < 0.1)
    explained: dict[int, int] = {}
    if spectrum:
        best = np.argsort(-scores, kind="stable")[:COMPARED]
        gains = _isotope_gains(elements, ions[best], spectrum, mz, adduct, tolerance)
        if spectrum.is_exact and (
            peaks := fragment_peaks(spectrum.peaks, mz * (abs(adduct.charge) or 1))
        ):
            ppm = min(max(2 * tolerance / mz * 1e6, 10), 50)
            by_fragments, numbers = fragment_scores(
                elements, ions[best], peaks, int(np.sign(adduct.charge)), ppm
            )
            gains, explained = (
                gains + by_fragments,
                dict(zip(best.tolist(), numbers.tolist(), strict=True)),
            )
        scores[best] += gains - gains.min()
    order = np.argsort(-scores.round(6), kind="stable")[: top or None]
    rings = unsaturations(decomposer.elements, counts[order])
    return [
        FormulaMatch(
            spelled(decomposer.elements, counts[i]),
            round(float(errors[i] / (mz - errors[i]) * 1e6), 2) + 0.0,
            int(own),
            round(float(scores[i] - scores[order[0]]), 2) + 0.0,
            explained.get(i),
        )
        for i, own in zip(order.tolist(), rings, strict=True)
    ]


def _ions_of(elements: list[str], counts: Counts, adduct: Adduct) -> tuple[list[str], Counts]:
    """With a column for each element that only the adduct has."""
    every = list(dict.fromkeys([*elements, *adduct.change]))
    ions = np.zeros((len(counts), len(every)), np.int16)
    ions[:, : len(elements)] = counts * adduct.molecules
    return every, ions + np.array([adduct.change.get(element, 0) for element in every], np.int16)


def _isotope_gains(
    elements: list[str],
    ions: Counts,
    spectrum: MassSpectrum,
    mz: float,
    adduct: Adduct,
    tolerance: float,
) -> Floats:
    """An MS/MS spectrum has lost the heavier isotopes, in whole or in part."""
    measured = measured_pattern(spectrum.peaks, mz, abs(adduct.charge) or 1, max(tolerance, 0.005))
    if spectrum.is_tandem or len(measured) < 2:
        return np.zeros(len(ions))
    noise = 0.005 + min(measured.values()) / 10
    return np.array(
        [
            pattern_score(dict(zip(elements, ion, strict=True)), measured, noise)
            for ion in ions.tolist()
        ]
    )
