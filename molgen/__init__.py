"""Every molecule with a given formula, each exactly once.

The names listed in `__all__` are the public interface. Each is imported when first used, so that
a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from molgen import chirotopes, groups, qspr, trend
    from molgen.atoms.types import AtomType
    from molgen.constraints.options import Constraints
    from molgen.counting.choice import count, count_by_formula
    from molgen.counting.estimate import Estimate
    from molgen.counting.estimating import estimate_count
    from molgen.elucidation.elucidate import elucidate
    from molgen.elucidation.result import Elucidation
    from molgen.formula.formula import Formula
    from molgen.geometry.conformer import Conformer, Conformers
    from molgen.geometry.embedding import embed
    from molgen.libraries.building import count_library, library
    from molgen.libraries.comparing import canon, count_overlap, overlap
    from molgen.listing.isomers import isomers
    from molgen.masses.formulas import formulas
    from molgen.masses.ranking import FormulaMatch
    from molgen.molecules.molecule import Molecule
    from molgen.properties.descriptors import describe
    from molgen.properties.pairs import atom_pairs
    from molgen.properties.similarity import similar
    from molgen.search.annealing import Ensemble, anneal
    from molgen.search.likely import likely
    from molgen.search.optimum import best
    from molgen.search.sampling import sample
    from molgen.search.shifts import ShiftModel
    from molgen.search.thermodynamics import AnnealingStatistics
    from molgen.search.validation import Validation, validate
    from molgen.stereo.conformers import conformers
    from molgen.stereo.listing import count_stereoisomers, stereoisomers
    from molgen.stereo.relating import relate
    from molgen.substitution.placing import (
        count_substitutions,
        count_substitutions_by_content,
        substitute,
        substitution_cycle_index,
        substitution_ladders,
    )
    from molgen.utilities.errors import FormulaError, InputError, RunError
    from molgen.web.serving import serve
    from molgen.writing.arrays import GraphArrays
    from molgen.writing.molecules import Isomers, Molecules
    from molgen.writing.ranking import Ranking, Scored, Table

__version__ = "0.1.0"

__all__ = [
    "AnnealingStatistics",
    "AtomType",
    "Conformer",
    "Conformers",
    "Constraints",
    "Elucidation",
    "Ensemble",
    "Estimate",
    "Formula",
    "FormulaError",
    "FormulaMatch",
    "GraphArrays",
    "InputError",
    "Isomers",
    "Molecule",
    "Molecules",
    "Ranking",
    "RunError",
    "Scored",
    "ShiftModel",
    "Table",
    "Validation",
    "anneal",
    "atom_pairs",
    "best",
    "canon",
    "chirotopes",
    "conformers",
    "count",
    "count_by_formula",
    "count_library",
    "count_overlap",
    "count_stereoisomers",
    "count_substitutions",
    "count_substitutions_by_content",
    "describe",
    "elucidate",
    "embed",
    "estimate_count",
    "formulas",
    "groups",
    "isomers",
    "library",
    "likely",
    "overlap",
    "qspr",
    "relate",
    "sample",
    "serve",
    "similar",
    "stereoisomers",
    "substitute",
    "substitution_cycle_index",
    "substitution_ladders",
    "trend",
    "validate",
]

_HOMES = {
    "AtomType": "atoms.types",
    "Constraints": "constraints.options",
    "count": "counting.choice",
    "count_by_formula": "counting.choice",
    "elucidate": "elucidation.elucidate",
    "Elucidation": "elucidation.result",
    "Formula": "formula.formula",
    "Conformer": "geometry.conformer",
    "Conformers": "geometry.conformer",
    "embed": "geometry.embedding",
    "count_library": "libraries.building",
    "library": "libraries.building",
    "canon": "libraries.comparing",
    "count_overlap": "libraries.comparing",
    "overlap": "libraries.comparing",
    "isomers": "listing.isomers",
    "formulas": "masses.formulas",
    "Estimate": "counting.estimate",
    "GraphArrays": "writing.arrays",
    "estimate_count": "counting.estimating",
    "FormulaMatch": "masses.ranking",
    "Molecule": "molecules.molecule",
    "describe": "properties.descriptors",
    "atom_pairs": "properties.pairs",
    "similar": "properties.similarity",
    "Ensemble": "search.annealing",
    "anneal": "search.annealing",
    "likely": "search.likely",
    "best": "search.optimum",
    "relate": "stereo.relating",
    "sample": "search.sampling",
    "ShiftModel": "search.shifts",
    "AnnealingStatistics": "search.thermodynamics",
    "Validation": "search.validation",
    "validate": "search.validation",
    "conformers": "stereo.conformers",
    "count_stereoisomers": "stereo.listing",
    "stereoisomers": "stereo.listing",
    "count_substitutions": "substitution.placing",
    "count_substitutions_by_content": "substitution.placing",
    "substitute": "substitution.placing",
    "substitution_cycle_index": "substitution.placing",
    "substitution_ladders": "substitution.placing",
    "FormulaError": "utilities.errors",
    "InputError": "utilities.errors",
    "RunError": "utilities.errors",
    "serve": "web.serving",
    "Isomers": "writing.molecules",
    "Molecules": "writing.molecules",
    "Ranking": "writing.ranking",
    "Scored": "writing.ranking",
    "Table": "writing.ranking",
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
