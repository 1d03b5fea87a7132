"""Substructures that an EI spectrum suggests or rules out, by the textbooks' key ions.

They are wrong too often to be applied unasked. benchmarks/mass_spectra.py measures how often.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from molgen.spectra.mass_spectrum import MassSpectrum

Intensities = Mapping[int, float]


class Rule(NamedTuple):
    flag: str
    smarts: str
    name: str
    reason: str
    needs: Mapping[str, int]
    """The atoms that the group takes, and under "rings" its rings and double bonds."""
    applies: Callable[[Intensities, int], bool]
    """Of the intensities, and the mass of the molecule."""

    def __str__(self) -> str:
        return f"--{self.flag} '{self.smarts}' ({self.name}: {self.reason})"


RULES = (
    Rule(
        "require",
        "c1ccccc1[#6]",
        "benzyl",
        "m/z 91 and 65",
        {"C": 7, "rings": 4},
        lambda i, _: i[91] > 0.6 and i[65] > 0.04 and i[79] < 0.25,
    ),
    Rule(
        "require",
        "c1ccccc1C=O",
        "benzoyl",
        "m/z 105, 77 and 51",
        {"C": 7, "O": 1, "rings": 5},
        lambda i, _: i[105] > 0.6 and i[77] > 0.25 and i[51] > 0.05 and i[79] < 0.06,
    ),
    Rule(
        "require",
        "c1ccccc1",
        "benzene ring",
        "m/z 77 and 51",
        {"C": 6, "rings": 4},
        lambda i, _: i[77] > 0.15 and i[51] > 0.05 and i[77] > 2 * max(i[41], i[79], i[55]),
    ),
    Rule(
        "require",
        "[CH3]C=O",
        "acetyl",
        "m/z 43 without 41",
        {"C": 2, "O": 1, "rings": 1},
        lambda i, _: i[43] > 0.9 and 0 < i[41] < 0.12,
    ),
    Rule(
        "require",
        "C(=O)O[CH3]",
        "methyl ester",
        "m/z 59, and the loss of 31",
        {"C": 2, "O": 2, "rings": 1},
        lambda i, m: i[m - 31] > 0.1 and (i[59] > 0.08 or i[74] > 0.5) and i[m - 31] > i[m - 29],
    ),
    Rule(
        "require",
        "[CH2][NX3]",
        "amine or amide",
        "m/z 30",
        {"C": 1, "N": 1},
        lambda i, _: i[30] > 0.9 and i[46] < 0.03 and i[63] < 0.05,
    ),
    Rule(
        "require",
        "[Si]([CH3])([CH3])[CH3]",
        "trimethylsilyl",
        "m/z 73",
        {"C": 3, "Si": 1},
        lambda i, _: i[73] > 0.5,
    ),
    Rule(
        "require",
        "[N+](=O)[O-]",
        "nitro",
        "the losses of 46 and 30",
        {"N": 1, "O": 2, "rings": 1},
        lambda i, m: (
            i[m - 46] > 0.1
            and i[m - 30] > 0.04
            and i[m - 46] > 2 * i[m - 45]
            and i[m - 30] > 2 * max(i[m - 31], i[m - 29])
        ),
    ),
    Rule("require", "[#6]I", "iodide", "the loss of 127", {"I": 1}, lambda i, m: i[m - 127] > 0.1),
    Rule(
        "forbid",
        "[CH2]c1[cH][cH][cH][cH][cH]1",
        "benzyl",
        "no m/z 91",
        {"C": 7, "rings": 4},
        lambda i, _: i[91] < 0.02,
    ),
    Rule(
        "forbid",
        "O=Cc1[cH][cH][cH][cH][cH]1",
        "benzoyl",
        "no m/z 105",
        {"C": 7, "O": 1, "rings": 5},
        lambda i, _: i[105] < 0.02,
    ),
    Rule(
        "forbid",
        "[CH3]C=O",
        "acetyl",
        "no m/z 43",
        {"C": 2, "O": 1, "rings": 1},
        lambda i, _: i[43] < 0.02 and i[39] + i[41] + i[42] > 0,
    ),
)


def advice_for(spectrum: MassSpectrum, formula: Mapping[str, int], molecule: int) -> Iterator[Rule]:
    """`formula` is like the `needs` of a rule, and `molecule` its nominal mass."""
    intensities = defaultdict(float, spectrum.nominal())
    for rule in RULES:
        if all(
            formula.get(name, 0) >= count for name, count in rule.needs.items()
        ) and rule.applies(intensities, molecule):
            yield rule
