"""The optional columns that go with a structure."""

from collections.abc import Sequence

from rdkit import Chem, rdBase
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

from molgen.model.molecule import Molecule
from molgen.model.rdkit_bridge import with_aromatic_bonds


def identifiers(smiles: str, columns: Sequence[str]) -> list[str]:
    molecule = Molecule._of_line(smiles)
    with rdBase.BlockLogs():
        mol = molecule.to_rdkit() if {"canonical_smiles", "inchikey"} & set(columns) else None
        makers = {
            "formula": lambda: _formula(molecule),
            "canonical_smiles": lambda: Chem.MolToSmiles(mol),
            "inchikey": lambda: _inchikey(mol),
            "symmetry": lambda: "" if molecule._is_foreign else _symmetry(molecule),
        }
        return [str(makers[column]()) for column in columns]  # type: ignore[no-untyped-call]


def _formula(molecule: Molecule) -> str:
    return str(CalcMolFormula(molecule.to_rdkit())) if molecule._is_foreign else molecule.formula


def _inchikey(mol: Chem.Mol) -> str:
    try:
        return Chem.MolToInchiKey(mol) or ""
    except Chem.MolSanitizeException:
        return ""


def _symmetry(molecule: Molecule) -> int:
    """Of the structure as it is written, so a ring's bonds are alike if its SMILES is aromatic."""
    graph = molecule._graph
    written = Chem.MolFromSmiles(molecule.smiles, sanitize=False)
    hydrogens = [(count,) for count in graph.hydrogens()]
    if any(atom.GetIsAromatic() for atom in written.GetAtoms()):
        graph = with_aromatic_bonds(graph)
    return graph.coloured(hydrogens).group_order()
