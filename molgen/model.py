"""Only for pickles of version 1, which name modules that were once in this package."""

from molgen._pickles import add_former_module
from molgen.atoms.types import AtomType
from molgen.formula.formula import Formula
from molgen.graphs.graph import Graph
from molgen.molecules.molecule import Molecule
from molgen.smiles.lone_pairs import to_or_from_rdkit
from molgen.utilities.errors import FormulaError, InputError, RunError


def _restore(smiles: str, cls: type[Molecule], graph: Graph | None) -> Molecule:
    """In version 1, a mark beside a lone pair meant what it means to RDKit."""
    text, space, suffix = smiles.partition(" ")
    return cls._unpickled(to_or_from_rdkit(text, by_this_rdkit=False) + space + suffix, graph)


add_former_module("molgen.model.atoms", AtomType=AtomType)
add_former_module("molgen.model.formula", Formula=Formula)
add_former_module("molgen.model.graph", Graph=Graph)
add_former_module("molgen.model.molecule", Molecule=Molecule, _restore=_restore)
add_former_module(
    "molgen.model.errors", FormulaError=FormulaError, InputError=InputError, RunError=RunError
)
