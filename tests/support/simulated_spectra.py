"""Peak tables of known molecules, worked out with RDKit alone."""

import csv
import io
from dataclasses import dataclass, field

from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula


@dataclass
class Row:
    label: str
    shift: float | None
    hydrogens: int
    atoms: list
    cosy: list = field(default_factory=list)
    hmbc: list = field(default_factory=list)


@dataclass
class Spectra:
    smiles: str
    formula: str
    rows: list
    stretched: int = 0

    def csv(self, *, dept=True):
        """The number of equivalent carbons is known only from their protons."""
        writer = csv.writer(text := io.StringIO(), lineterminator="\n")
        writer.writerow(["label", "13C", "hydrogens", "count", "COSY", "HMBC"])
        for row in self.rows:
            count = len(row.atoms) if row.hydrogens and (row.cosy or row.hmbc) else ""
            hydrogens = row.hydrogens if dept or row.shift is None else ""
            shift = "" if row.shift is None else f"{row.shift:.2f}"
            writer.writerow(
                [row.label, shift, hydrogens, count, ", ".join(row.cosy), ", ".join(row.hmbc)]
            )
        return text.getvalue()


def simulated(mol, shifts, random, *, seen=1.0, stretched=0, exchangeable=False):
    """`shifts` has one for each carbon. Each peak is kept with the chance `seen`, and so many are
    added that span four bonds."""
    ranks = Chem.CanonicalRankAtoms(mol, breakTies=False, includeChirality=False)
    rows = {}
    for atom in mol.GetAtoms():
        index, hydrogens = atom.GetIdx(), atom.GetTotalNumHs()
        if atom.GetAtomicNum() == 6 or (exchangeable and hydrogens):
            key = ranks[index], shifts.get(index)
            rows.setdefault(key, Row("", shifts.get(index), hydrogens, [])).atoms.append(index)
    rows = sorted(rows.values(), key=lambda row: (row.shift is None, -(row.shift or 0)))
    for number, row in enumerate(rows, start=1):
        row.label = str(number) if row.shift is not None else f"X{number}"

    distances, too_long = Chem.GetDistanceMatrix(mol), []
    for row in (row for row in rows if row.hydrogens):
        for other in rows:
            apart = min(
                (distances[a, b] for a in row.atoms for b in other.atoms if a != b), default=9
            )
            if other.shift is not None and apart <= 2 and random.random() < seen:
                row.hmbc.append(other.label)
            elif other.shift is not None and apart == 3 and other is not row:
                too_long.append((row.hmbc, other.label))
            if other.hydrogens and other is not row and apart == 1 and random.random() < seen:
                row.cosy.append(other.label)
            elif other.hydrogens and other is not row and apart == 2:
                too_long.append((row.cosy, other.label))
    added = random.sample(too_long, min(stretched, len(too_long)))
    for peaks, label in added:
        peaks.append(label)
    flat = Chem.MolToSmiles(mol, isomericSmiles=False)
    return Spectra(Chem.CanonSmiles(flat), CalcMolFormula(mol), rows, len(added))


def skeleton(mol):
    """A canonical SMILES with the hydrogens and charges, and without the bond orders."""
    mol = Chem.Mol(mol)
    mol.UpdatePropertyCache(strict=False)
    for atom in mol.GetAtoms():
        atom.SetNumExplicitHs(atom.GetTotalNumHs())
        atom.SetNoImplicit(True)
        atom.SetIsAromatic(False)
    for bond in mol.GetBonds():
        bond.SetBondType(Chem.BondType.SINGLE)
        bond.SetIsAromatic(False)
    return Chem.MolToSmiles(mol, isomericSmiles=False, allHsExplicit=True)
