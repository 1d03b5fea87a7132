"""The optional columns that go with a structure."""

import re
from collections.abc import Sequence

from rdkit import Chem, rdBase
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

from molgen.model.lines import read_line
from molgen.model.marks import renumbered
from molgen.model.molecule import Molecule
from molgen.model.rdkit_bridge import (
    isomeric_smiles,
    isomeric_to_rdkit,
    read_constitution,
    with_aromatic_bonds,
    written_order,
)
from molgen.model.significance import significant
from molgen.model.writing import Parts, write_line


def identifiers(smiles: str, columns: Sequence[str]) -> list[str]:
    molecule = Molecule._of_line(smiles)
    with rdBase.BlockLogs():
        mol = molecule.to_rdkit() if {"canonical_smiles", "inchikey"} & set(columns) else None
        makers = {
            "formula": lambda: _formula(molecule),
            "canonical_smiles": lambda: isomeric_smiles(mol, canonical=True),
            "inchikey": lambda: _inchikey(molecule, mol),
            "symmetry": lambda: "" if molecule._is_foreign else _symmetry(molecule),
        }
        return [str(makers[column]()) for column in columns]  # type: ignore[no-untyped-call]


def _formula(molecule: Molecule) -> str:
    return str(CalcMolFormula(molecule.to_rdkit())) if molecule._is_foreign else molecule.formula


def _inchikey(molecule: Molecule, mol: Chem.Mol) -> str:
    """Empty unless it is the key of this very stereoisomer."""
    inchi = _inchi(mol)
    if not inchi or (molecule._marks and not _shows_every_mark(molecule, inchi)):
        return ""
    return str(Chem.InchiToInchiKey(inchi) or "")


def _inchi(mol: Chem.Mol) -> str:
    try:
        return str(Chem.MolToInchi(mol) or "")
    except Chem.MolSanitizeException:
        return ""


def _shows_every_mark(molecule: Molecule, inchi: str) -> bool:
    """RDKit loses some marks on the way, and standard InChI has no place for others."""
    marks = significant(molecule._constitution(), molecule._marks)
    if any(mark.group or mark.shape not in ("centre", "plane") for mark in marks):
        return False
    layers = "".join(layer for layer in inchi.split("/")[2:] if layer[:1] in ("b", "t"))
    if "/i" not in inchi and len(re.findall(r"\d[+-](?!\d)", layers)) == len(marks):
        return True
    # Some mark is not listed. That does no harm only if flipping any one changes the InChI.
    mol = read_constitution(molecule.smiles)
    atoms, bonds, *_ = read_line(Chem.MolToSmiles(mol, canonical=False))
    marks = renumbered(marks, {old: new for new, old in enumerate(written_order(mol))})
    for flipped in marks:
        other = write_line(Parts(atoms, bonds, [mark.flipped(mark == flipped) for mark in marks]))
        if _inchi(isomeric_to_rdkit(other)) == inchi:
            return False
    return True


def _symmetry(molecule: Molecule) -> int:
    """Of the structure as it is written, so a ring's bonds are alike if its SMILES is aromatic."""
    graph = molecule._graph
    written = Chem.MolFromSmiles(molecule.smiles, sanitize=False)
    hydrogens = [(count,) for count in graph.hydrogens()]
    if any(atom.GetIsAromatic() for atom in written.GetAtoms()):
        graph = with_aromatic_bonds(graph)
    return graph.coloured(hydrogens).group_order()
