"""How to hold a generator of your own to the true set. Run it with pytest."""

import random

from rdkit import Chem

import molgen


def grow_alkane(carbons, rng):
    """The generator under test: it joins each new carbon to any that has room."""
    mol = Chem.RWMol(Chem.MolFromSmiles("C"))
    while mol.GetNumAtoms() < carbons:
        parent = rng.choice([atom.GetIdx() for atom in mol.GetAtoms() if atom.GetDegree() < 4])
        mol.AddBond(parent, mol.AddAtom(Chem.Atom(6)), Chem.BondType.SINGLE)
    return Chem.MolToSmiles(mol)


def test_it_makes_every_octane_and_nothing_else():
    rng = random.Random(1)
    report = molgen.validate((grow_alkane(8, rng) for _ in range(1000)), "C8H18")
    assert report.invalid == report.outside == 0
    assert report.coverage == 1


def test_it_has_favourites():
    rng = random.Random(1)
    report = molgen.validate((grow_alkane(8, rng) for _ in range(1000)), "C8H18")
    assert report.uniformity < 0.001
