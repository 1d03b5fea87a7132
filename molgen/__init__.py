"""Every molecule with a given formula, each exactly once.

The names listed in `__all__` are the public interface. Each is imported when first used, so that
a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from molgen import chirotopes, groups, qspr, trend
    from molgen.counting.choice import count
    from molgen.geometry.conformer import Conformer
    from molgen.geometry.embedding import embed
    from molgen.libraries.building import library
    from molgen.libraries.comparing import canon, overlap
    from molgen.listing.isomers import Isomers, isomers
    from molgen.model.atoms import AtomType
    from molgen.model.errors import FormulaError, InputError
    from molgen.model.formula import Formula
    from molgen.model.molecule import Molecule
    from molgen.properties.descriptors import describe
    from molgen.properties.pairs import atom_pairs
    from molgen.properties.similarity import similar
    from molgen.search.annealing import anneal
    from molgen.search.optimum import best
    from molgen.search.sampling import sample
    from molgen.search.shifts import ShiftModel
    from molgen.search.validation import validate
    from molgen.stereo.conformers import conformers
    from molgen.stereo.listing import stereoisomers
    from molgen.substitution.placing import substitute

__version__ = "0.1.0"

__all__ = [
    "AtomType",
    "Conformer",
    "Formula",
    "FormulaError",
    "InputError",
    "Isomers",
    "Molecule",
    "ShiftModel",
    "anneal",
    "atom_pairs",
    "best",
    "canon",
    "chirotopes",
    "conformers",
    "count",
    "describe",
    "embed",
    "groups",
    "isomers",
    "library",
    "overlap",
    "qspr",
    "sample",
    "similar",
    "stereoisomers",
    "substitute",
    "trend",
    "validate",
]

_HOMES = {
    "AtomType": "model.atoms",
    "Formula": "model.formula",
    "FormulaError": "model.errors",
    "InputError": "model.errors",
    "Isomers": "listing.isomers",
    "Molecule": "model.molecule",
    "count": "counting.choice",
    "isomers": "listing.isomers",
    "ShiftModel": "search.shifts",
    "anneal": "search.annealing",
    "best": "search.optimum",
    "sample": "search.sampling",
    "validate": "search.validation",
    "stereoisomers": "stereo.listing",
    "substitute": "substitution.placing",
    "canon": "libraries.comparing",
    "overlap": "libraries.comparing",
    "library": "libraries.building",
    "describe": "properties.descriptors",
    "atom_pairs": "properties.pairs",
    "similar": "properties.similarity",
    "embed": "geometry.embedding",
    "conformers": "stereo.conformers",
    "Conformer": "geometry.conformer",
}
_MODULES = ("chirotopes", "groups", "qspr", "trend")


def __getattr__(name: str) -> object:
    if name in _MODULES:
        return import_module(f"molgen.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'molgen' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"molgen.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
