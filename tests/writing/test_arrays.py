"""`Molecules.arrays`, against RDKit's reading of the SMILES."""

import numpy as np
import pytest
from rdkit import Chem

import molgen

pytestmark = pytest.mark.kernel


def molecules_in(batch):
    for i in range(len(batch)):
        mol = Chem.RWMol()
        for a in range(*batch.atom_offsets[i : i + 2]):
            atom = Chem.Atom(int(batch.elements[a]))
            atom.SetFormalCharge(int(batch.charges[a]))
            atom.SetIsotope(int(batch.isotopes[a]))
            atom.SetNumExplicitHs(int(batch.hydrogens[a]))
            atom.SetNoImplicit(True)
            mol.AddAtom(atom)
        for b in range(*batch.bond_offsets[i : i + 2]):
            mol.AddBond(*batch.bonds[b].tolist(), Chem.BondType.values[batch.orders[b]])
        Chem.SanitizeMol(mol)
        yield Chem.MolToSmiles(mol)


@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("C5H7N", {}),
        ("C1-3H0-4ClD", {}),
        ("C3H6N+", {"limit": 14}),
        ("C2H5NO2S", {"higher_valences": True}),
        ("C9H10O2", {"require": "C(=O)[OH]", "fragment": "[cH]1[cH][cH][cH][cH]c1"}),
        ("C5H8O", {"predicate": lambda molecule: "=" in molecule.smiles}),
        ("C14H18O", {"require": "c1ccccc1C=O", "limit": 50}),
    ],
)
def test_they_are_the_listed_structures_in_order(formula, options):
    isomers = molgen.isomers(formula, **options)
    batches = list(isomers.arrays(7))
    assert {len(batch) for batch in batches[:-1]} <= {7} and 0 < len(batches[-1]) <= 7
    assert [s for batch in batches for s in molecules_in(batch)] == list(
        map(Chem.CanonSmiles, isomers.smiles())
    )


def test_any_list_has_them():
    (batch,) = molgen.canon(["c1ccccc1", "[13CH4]"]).arrays()
    assert list(molecules_in(batch)) == ["c1ccccc1", "[13CH4]"]
    assert batch.elements.dtype == np.uint8 and batch.elements.flags.writeable


def test_stereo_is_refused():
    for molecules in molgen.isomers("C4H8", stereo=True), molgen.stereoisomers("CC=CC"):
        with pytest.raises(molgen.InputError, match="stereo"):
            list(molecules.arrays())
