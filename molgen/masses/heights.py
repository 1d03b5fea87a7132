"""EI spectra as they are compared: at unit resolution, by the root of intensity times m/z."""

import math

from molgen.spectra.mass_spectrum import MassSpectrum


def heights_of(spectrum: MassSpectrum) -> dict[int, float]:
    """By nominal mass. They make a unit vector."""
    squares = {mass: mass * intensity for mass, intensity in spectrum.nominal().items()}
    total = sum(squares.values())
    return {mass: math.sqrt(square / total) for mass, square in squares.items()}
