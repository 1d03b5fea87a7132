"""A measured EI spectrum, made ready to be compared with the isomers of one formula."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from molgen import _kernel
from molgen.atoms.compositions import Composition
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.masses.heights import heights_of
from molgen.masses.isotopes import mass_number, offsets_of
from molgen.masses.nominal import subformula_masses
from molgen.spectra.mass_spectrum import MassSpectrum

if TYPE_CHECKING:
    from molgen.masses.library import LibraryModel

# Half the number of independent peaks that a prediction is worth, as measured on other formulas
# than those of the benchmark.
_WEIGHT_OF_RULES, _WEIGHT_OF_LIBRARY = 5.0, 8.0
# A scan is taken to start at its lowest peak, but no higher than this.
_HIGHEST_START = 60


class Comparison(NamedTuple):
    masses: list[int]
    for_kernel: _kernel.MassSpectrum


def nominal_mass_of(atom: AtomType) -> int:
    return atom.isotope or mass_number(atom.element)


def comparison_for(
    spectrum: MassSpectrum,
    composition: Composition,
    types: Sequence[AtomType],
    library: LibraryModel | None,
) -> Comparison:
    """`types` are the kernel's kinds."""
    heights, hydrogens = heights_of(spectrum), composition.get(HYDROGEN, 0)
    heavy = Counter[tuple[str, int]]()
    for atom, count in composition.items():
        heavy[atom.element, nominal_mass_of(atom)] += count * (atom != HYDROGEN)
    molecule = hydrogens + sum(mass * count for (_, mass), count in heavy.items())
    possible = subformula_masses(heavy, hydrogens)
    possible |= possible << 1  # 13C
    start = min(*heights, _HIGHEST_START, molecule)
    masses = [mass for mass in range(start, possible.bit_length()) if possible >> mass & 1]
    own = _kernel.MassSpectrum(
        masses,
        [heights.get(mass, 0) for mass in masses],
        list(map(nominal_mass_of, types)),
        [[(0, 1)] if atom.isotope else offsets_of(atom.element) for atom in types],
        library.for_formula(molecule, masses) if library else None,
        _WEIGHT_OF_LIBRARY if library else _WEIGHT_OF_RULES,
    )
    return Comparison(masses, own)
