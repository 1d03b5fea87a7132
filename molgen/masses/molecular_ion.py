"""The molecular ion of an EI spectrum, and the formulas that it suggests."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from molgen.masses.adducts import read_adduct
from molgen.masses.decomposition import Counts, Decomposer, Floats, molecules_among, unsaturations
from molgen.masses.isotopes import mass_number
from molgen.masses.nominal import subformula_masses
from molgen.masses.patterns import FARTHEST, pattern_score
from molgen.masses.plausibility import plausibility
from molgen.masses.ranking import rank_formulas, read_elements, spelled
from molgen.spectra.mass_spectrum import MassSpectrum, nominal_mass
from molgen.utilities.errors import InputError

ELEMENTS = "C1-70H0-140N0-8O0-12P0-2S0-4F0-18Cl0-10Br0-6I0-3Si0-6"
MAX_NOMINAL_MASS = 800

_SCREENED, _COMPARED = 400, 60  # formulas of each mass, in the second and the last round
_SMOOTHING, _WEIGHT_OF_SERIES = 6, 5
# What gets through a gas chromatograph has few polar atoms, and is often silylated.
_VOLATILITY = {"O": -0.4, "N": -0.3, "Si": 0.7}
_EXACT_PPM, _LEAST_TOLERANCE = 15, 0.003
# No molecule loses so much in one piece.
_ILLOGICAL_LOSSES = *range(5, 15), *range(21, 26)
# The molecular ion is the heaviest but for isotopes. Heavier peaks below this share are impurities.
_TRACE = 0.004
_PRICE_OF_IMPURITY = 3.5
# For a peak as high as the molecular ion, so many units below it.
_PRICES_OF_HYDROGEN_LOSS = {1: 1.0, 2: 4.0}
# A halogen's mass, and the gain for a peak that shows its loss.
_LOST_HALOGENS = {"Cl": (35, 1.0), "Br": (79, 2.0), "I": (127, 4.0)}


class Proposal(NamedTuple):
    formula: str
    mass: int
    score: float
    """A logarithm of odds against the best."""


def propose_formulas(spectrum: MassSpectrum) -> list[Proposal]:
    """The best first."""
    intensities = spectrum.nominal()
    found = sorted(
        (
            Proposal(formula, mass, score - price)
            for mass, price in _possible_ions(intensities).items()
            for formula, score in _formulas_of(mass, intensities)
        ),
        key=lambda proposal: (-round(proposal.score, 6), proposal.formula),
    )
    if found and spectrum.is_exact and (exact := _by_exact_mass(spectrum, found[0].mass)):
        return exact
    return [proposal._replace(score=proposal.score - found[0].score) for proposal in found]


def _by_exact_mass(spectrum: MassSpectrum, mass: int) -> list[Proposal]:
    mz, _ = max(
        (peak for peak in spectrum.peaks if nominal_mass(peak[0]) == mass), key=lambda peak: peak[1]
    )
    tolerance = max(_LEAST_TOLERANCE, mz * _EXACT_PPM / 1e6)
    matches = rank_formulas(
        mz, read_adduct("[M]+"), tolerance, read_elements(ELEMENTS), spectrum, _COMPARED
    )
    return [Proposal(match.formula, mass, match.score) for match in matches]


def _possible_ions(intensities: Mapping[int, float]) -> dict[int, float]:
    """The peaks of the heaviest cluster, or of the next if that is a trace; each with a price."""
    masses = sorted(intensities, reverse=True)
    heaviest = next(mass for mass in masses if intensities[mass] > 10 * _TRACE)
    if heaviest > MAX_NOMINAL_MASS:
        raise InputError(
            f"formulas are proposed up to m/z {MAX_NOMINAL_MASS}, and there is a peak at "
            f"{heaviest}; give --formula"
        )
    found = {}
    for mass in (own for own in masses if heaviest - FARTHEST <= own <= MAX_NOMINAL_MASS):
        heavier = [intensities[other] for other in masses if other > mass + FARTHEST]
        if intensities[mass] >= 0.03 * max(
            intensities.get(mass + step, 0) for step in range(FARTHEST)
        ):
            found[mass] = _PRICE_OF_IMPURITY + math.log1p(sum(heavier) / _TRACE) if heavier else 0
            for loss, price in _PRICES_OF_HYDROGEN_LOSS.items():
                found[mass] += price * min(intensities.get(mass - loss, 0) / intensities[mass], 1.5)
            found[mass] += 2 * _has_illogical_loss(mass, intensities)
    return dict(sorted(found.items(), key=lambda item: (item[1], -intensities[item[0]]))[:8])


def _formulas_of(mass: int, intensities: Mapping[int, float]) -> list[tuple[str, float]]:
    ranges = read_elements(ELEMENTS)
    decomposer = Decomposer(ranges, mass, list(map(mass_number, ranges)))
    elements = decomposer.elements
    counts = molecules_among(elements, decomposer.between(mass, mass))
    if not len(counts):
        return []
    own, least = intensities[mass], min(intensities.values())
    measured = {
        steps: intensities[mass + steps] / own
        for steps in range(FARTHEST + 1)
        if mass + steps in intensities
    }
    noise = 0.003 + min(least, 0.02) / own
    priors = plausibility(elements, counts) + counts @ np.array(
        [_VOLATILITY.get(e, 0) for e in elements]
    )
    # Few formulas of a mass have much weight, so that each mass has about the same in all.
    priors -= np.logaddexp.reduce(priors)
    priors += _key_ion_scores(elements, counts, mass, intensities)
    two_up = counts @ np.array(
        [{"Cl": 0.32, "Br": 0.97, "S": 0.045, "Si": 0.034}.get(e, 0) for e in elements]
    )
    rough = priors - 2.5 * np.log1p(
        ((two_up - measured.get(2, 0)) / (noise + 0.02 + 0.1 * two_up)) ** 2 / 4
    )
    kept = np.argsort(-rough, kind="stable")[:_SCREENED]
    series = _series_scores(decomposer.masses, counts[kept], mass, intensities)
    priors[kept] += series
    found = []
    for i in kept[np.argsort(-(rough[kept] + series), kind="stable")[:_COMPARED]]:
        formula = {e: n for e, n in zip(elements, counts[i].tolist(), strict=True) if n}
        score = (
            priors[i]
            + pattern_score(formula, measured, noise, protonated=0.02)
            + _fragments_score(formula, mass, intensities)
        )
        found.append((spelled(elements, counts[i]), float(score)))
    return found


def _key_ion_scores(
    elements: list[str], counts: Counts, molecule: int, intensities: Mapping[int, float]
) -> Floats:
    """Halogens are lost and silyl groups give m/z 73. Unsaturated molecules hold together."""
    gains = {"Si": 3 if max(intensities.get(73, 0), intensities.get(75, 0)) > 0.4 else -1.5}
    for element, (mass, gain) in _LOST_HALOGENS.items():
        gains[element] = gain * (intensities.get(molecule - mass, 0) > 0.1)
    heavy = sum(i for mass, i in intensities.items() if mass > 0.6 * molecule) / sum(
        intensities.values()
    )
    skeleton = counts[:, [elements.index("C"), elements.index("N")]].sum(axis=1)
    unsaturation = np.minimum(unsaturations(elements, counts) / skeleton, 0.7)
    scores: Floats = (counts > 0) @ np.array([gains.get(element, 0) for element in elements])
    scores = scores + 8 * (heavy - 0.35) * (unsaturation - 0.45)
    return scores


def _series_scores(
    masses: Floats, counts: Counts, molecule: int, intensities: Mapping[int, float]
) -> Floats:
    """How well the series of ions, such as 43, 57, 71 or 51, 65, 77, suit each formula.

    A fragment is taken to be a random share of the atoms. The masses of such fragments gather in
    clusters about 14 apart, and a peak scores by how near it is to the middle of one.
    """
    weights = {own: math.sqrt(i) for own, i in intensities.items() if 24 < own < molecule - 10}
    size = molecule + 16
    scores: Floats = np.zeros(len(counts))
    frequencies = np.arange(size // 2 + 1) / size
    steps = np.exp(-2j * np.pi * masses[:, None] * frequencies)
    smoothing = np.exp(-2 * (np.pi * _SMOOTHING * frequencies) ** 2)
    for fifth in range(5):
        share = (fifth + 0.45) / 5
        peaks = [own for own in weights if 5 * own // molecule == fifth]
        transform = np.exp(counts @ np.log(1 - share + share * steps))
        chance, smooth = (
            np.fft.irfft(own, size)[:, peaks] for own in (transform, transform * smoothing)
        )
        scores += np.log(0.15 + 0.85 * np.maximum(chance, 0) / (np.abs(smooth) + 1e-9)) @ np.array(
            [weights[own] for own in peaks]
        )
    scores *= _WEIGHT_OF_SERIES / max(sum(weights.values()), 1)
    return scores


def _fragments_score(
    formula: Mapping[str, int], mass: int, intensities: Mapping[int, float]
) -> float:
    """A peak without a subformula counts against it, and so does nitrogen that no peak shows."""
    possible = subformula_masses(
        {(e, mass_number(e)): n for e, n in formula.items() if e != "H"}, formula.get("H", 0)
    )
    lighter = {own: intensity for own, intensity in intensities.items() if own < mass - 2}
    unexplained = sum(3 * math.sqrt(i) for own, i in lighter.items() if not possible >> own & 1)
    return -min(unexplained, 12) - 1.0 * _is_against_nitrogen(formula.get("N", 0) > 0, lighter)


def _is_against_nitrogen(has_nitrogen: bool, intensities: Mapping[int, float]) -> bool:
    """Simple cleavage gives ions of odd mass, but of even mass if they have a nitrogen."""
    even = sum(intensity for mass, intensity in intensities.items() if mass % 2 == 0)
    return has_nitrogen and even < 0.25 * sum(intensities.values())


def _has_illogical_loss(mass: int, intensities: Mapping[int, float]) -> bool:
    strong = max(0.3 * intensities[mass], 0.01)
    # Such a peak may be an isotope of one that is a proper loss.
    return any(
        (own := intensities.get(mass - loss, 0)) > strong
        and own > 1.1 * intensities.get(mass - loss - 2, 0)
        and own > 0.3 * intensities.get(mass - loss - 1, 0)
        for loss in _ILLOGICAL_LOSSES
    )


def why_absent(spectrum: MassSpectrum, mass: int) -> str | None:
    """Why the peak at this mass seems to be no molecular ion, if it does."""
    intensities = spectrum.nominal()
    if _has_illogical_loss(mass, intensities):
        return "a peak below it would be a loss that no molecule can make"
    lighter = {own: intensity for own, intensity in intensities.items() if own < mass}
    if _is_against_nitrogen(mass % 2 == 1, lighter):
        return "its odd mass asks for nitrogen, of which the fragments show no sign"
    return None
