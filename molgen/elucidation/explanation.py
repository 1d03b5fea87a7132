"""All that is shown of one structure, as plain data."""

from typing import NotRequired, TypedDict

FARTHEST = 20
"""The kernel measures no correlation beyond so many bonds between heavy atoms."""


class MassFit(TypedDict):
    cosine: float
    measured: list[tuple[int, float]]
    predicted: list[tuple[int, float]]
    """Each a nominal mass and an intensity, the highest being 1."""
    fragments: list[tuple[int, str, list[int]]]
    """For the chief peaks: the mass, and the formula and the atoms of an ion. Both may be empty."""


class Explanation(TypedDict):
    """A pickle of it names no private class. Atoms are numbered as in the SMILES."""

    smiles: str
    score: float
    parts: dict[str, float]
    """Of the score."""
    carbons: list[tuple[int, str, float | None, float, float, bool]]
    """The atom, its label or "", the observed and the predicted shift, the spread of that, and
    whether the shift lies outside its range."""
    protons: list[tuple[int, str]]
    """The heteroatoms that bear a proton with correlations, and its label."""
    correlations: list[tuple[str, int, bool]]
    """The cross peaks, the bonds that their coupling spans, and whether that is stretched."""
    mass_fit: NotRequired[MassFit]
    """Only for the structures that a report shows."""


class Answer(TypedDict):
    """For one compound."""

    label: str
    """Of its mass spectrum, if there are several."""
    title: str
    explanations: list[Explanation]
    is_complete: bool
    notices: list[str]
    methods: list[str]


def stretched_in(explanation: Explanation) -> list[str]:
    return [
        f"{name} ({bonds if bonds <= FARTHEST else f'over {FARTHEST}'} bonds)"
        for name, bonds, is_stretched in explanation["correlations"]
        if is_stretched
    ]


def mean_deviation(explanation: Explanation) -> float | None:
    """In ppm. None if no shift is known."""
    errors = [
        abs(seen - predicted)
        for _, _, seen, predicted, _, _ in explanation["carbons"]
        if seen is not None
    ]
    return sum(errors) / len(errors) if errors else None
