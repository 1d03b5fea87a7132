"""The optional columns that go with a structure."""

import re
from collections.abc import Sequence

from rdkit import Chem, rdBase
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

from molgen.atoms.compositions import spell
from molgen.configurations.significance import significant
from molgen.molecules.known_compounds import name_of
from molgen.molecules.parsed import ParsedSmiles
from molgen.smiles.rdkit_bridge import (
    isomeric_smiles,
    isomeric_to_rdkit,
    read_constitution,
    with_aromatic_bonds,
    written_order,
)
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import renumbered
from molgen.smiles.writer import Parts, write_line


def identifiers(smiles: str, columns: Sequence[str]) -> list[str]:
    molecule = ParsedSmiles(smiles)
    with rdBase.BlockLogs():
        mol = molecule.to_rdkit() if {"canonical_smiles", "inchikey"} & set(columns) else None
        makers = {
            "formula": lambda: _formula(molecule),
            "canonical_smiles": lambda: isomeric_smiles(mol, canonical=True),
            "inchikey": lambda: _inchikey(molecule, mol),
            "name": lambda: name_of(smiles),
            "symmetry": lambda: "" if molecule.is_foreign else _symmetry(molecule),
        }
        return [str(makers[column]()) for column in columns]  # type: ignore[no-untyped-call]


def _formula(molecule: ParsedSmiles) -> str:
    return (
        str(CalcMolFormula(molecule.to_rdkit()))
        if molecule.is_foreign
        else spell(molecule.graph.composition())
    )


def _inchikey(molecule: ParsedSmiles, mol: Chem.Mol) -> str:
    """Empty unless it is the key of this very stereoisomer."""
    inchi = _inchi(mol)
    if not inchi or (molecule.marks and not _shows_every_mark(molecule, inchi)):
        return ""
    return str(Chem.InchiToInchiKey(inchi) or "")


def _inchi(mol: Chem.Mol) -> str:
    try:
        return str(Chem.MolToInchi(mol) or "")
    except Chem.MolSanitizeException:
        return ""


def _shows_every_mark(molecule: ParsedSmiles, inchi: str) -> bool:
    """RDKit loses some marks on the way, and standard InChI has no place for others."""
    marks = significant(molecule.constitution(), molecule.marks)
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


def _symmetry(molecule: ParsedSmiles) -> int:
    """Of the structure as it is written, so a ring's bonds are alike if its SMILES is aromatic."""
    graph = molecule.graph
    written = Chem.MolFromSmiles(molecule.smiles, sanitize=False)
    hydrogens = [(count,) for count in graph.hydrogens()]
    if any(atom.GetIsAromatic() for atom in written.GetAtoms()):
        graph = with_aromatic_bonds(graph)
    return graph.coloured(hydrogens).group_order()
