"""Queries as a chemist would put them, from the PubChem records in the package `chemicals`."""

import random
import shlex
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from rdkit import Chem, rdBase
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

VALENCES = {"C": 4, "N": 3, "O": 2, "S": 2, "F": 1, "Cl": 1, "Br": 1}
# What a spectrum or a known reaction would show.
FINDINGS = [
    *["c1ccccc1", "[cH]1[cH][cH][cH][cH]c1", "c1(*)[cH][cH]c(*)[cH][cH]1", "c1ccncc1", "[cH]"],
    *["[nX2]", "[nH]", "C1CCCCC1", "C1CCCC1", "C1CCNCC1", "c1ccc2ccccc2c1", "C=C", "C#N", "C#C"],
    *["C(=O)[OH]", "[#6]C(=O)O[#6]", "[#6]C(=O)N", "[#6]C(=O)[#6]", "[CH]=O", "[CX4][OH]", "c[OH]"],
    *["[CH2]O", "[CH3]O", "[CH3]Oc", "[CH3]N", "[CH3]c", "c[NH2]", "cCl", "C(F)(F)F", "[#6]S[#6]"],
    *["[CH3][CH][CH3]", "[CH3][CH2][!#6,#6H0]", "[CH3;!$(C[#6;!H0])]"],
]
QUERIES = {smarts: Chem.MolFromSmarts(smarts) for smarts in FINDINGS}


def compounds(least: int, most: int, rng: random.Random) -> Iterator[Chem.Mol]:
    """In random order: neutral ones of default valences, with so many heavy atoms."""
    if not (spec := find_spec("chemicals")) or not spec.origin:
        raise SystemExit("this benchmark needs the package chemicals")
    files = sorted(Path(spec.origin).parent.glob("Identifiers/*pubchem*.tsv"))
    records = [line for path in files for line in path.read_text("utf-8").splitlines()]
    rng.shuffle(records)
    for smiles in (record.split("\t")[4] for record in records):
        with rdBase.BlockLogs():
            mol = None if "." in smiles else Chem.MolFromSmiles(smiles)
        if mol and least <= mol.GetNumAtoms() <= most and all(map(is_ordinary, mol.GetAtoms())):
            Chem.RemoveStereochemistry(mol)
            yield mol


def is_ordinary(atom: Chem.Atom) -> bool:
    is_plain = not atom.GetFormalCharge() and not atom.GetIsotope()
    return is_plain and atom.GetTotalValence() == VALENCES.get(atom.GetSymbol())


def by_groups(mol: Chem.Mol, rng: random.Random) -> str | None:
    """Its formula with two or three of its groups, some of them counted."""
    counts = {s: len(mol.GetSubstructMatches(query)) for s, query in QUERIES.items()}
    if len(present := [smarts for smarts, count in counts.items() if count]) < 2:
        return None
    words = [CalcMolFormula(mol)]
    for smarts in rng.sample(present, min(len(present), rng.choice([2, 3]))):
        is_counted = smarts == "[cH]" or (counts[smarts] > 1 and rng.random() < 0.7)
        words += ["--matches", str(counts[smarts]), smarts] if is_counted else ["--require", smarts]
    return shlex.join(words)


def by_carbon_spectrum(mol: Chem.Mol) -> str | None:
    """Its formula, 13C signals, DEPT and hybridization, if a third of the signals coincide."""
    carbons = [atom for atom in mol.GetAtoms() if atom.GetSymbol() == "C"]
    ranks = Chem.CanonicalRankAtoms(mol, breakTies=False)
    if 3 * (signals := len({ranks[atom.GetIdx()] for atom in carbons})) > 2 * len(carbons):
        return None
    hydrogens = Counter(atom.GetTotalNumHs() for atom in carbons)
    dept = ",".join(f"{name}={hydrogens[n]}" for n, name in enumerate(["C", "CH", "CH2", "CH3"]))
    sp2 = sum(atom.GetTotalDegree() == 3 for atom in carbons)
    aromatic = len(mol.GetSubstructMatches(QUERIES["[cH]"]))
    return (
        f"{CalcMolFormula(mol)} --merge-kekule --c13-signals {signals} --hydrogens {dept} "
        f"--hybridization Csp2={sp2} --matches {aromatic} '[cH]'"
    )
