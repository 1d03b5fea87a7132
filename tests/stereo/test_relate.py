"""`relate`, on the textbook's cases and against InChI."""

from itertools import combinations

import pytest
from commands import run
from rdkit import Chem

import molgen


@pytest.mark.parametrize(
    ("one", "other", "relation"),
    [
        ("OC1=CC=CC=C1C", "Cc1ccccc1O", "identical"),
        ("C=C(C)[O-]", "[CH2-]C(C)=O", "identical"),
        ("C[C@H](C)O", "CC(C)O", "identical"),
        ("C1C[C@H]2CC[C@@H]1C2", "C1CC2CCC1C2", "identical"),
        ("CC=[C@]=CC", "CC=[C@@]=CC", "enantiomers"),
        ("C/C=C/C", r"C/C=C\C", "diastereomers"),
        ("Cl[Pt@SP1](Cl)([NH3])[NH3]", "Cl[Pt@SP2](Cl)(<-N)<-N", "diastereomers"),
        ("CC(O)CC", "C[C@H](O)CC", "same constitution"),
        ("CC(O)CC", "CC(O)CC", "same constitution"),
        ("C[C@H](O)CC |&1:1|", "C[C@H](O)CC", "same constitution"),
        ("CC(C)=O", "CC(O)=C", "constitutional isomers"),
        ("CCO", "CC[O-]", "not isomers"),
        ("CCO", "[13CH3]CO", "not isomers"),
    ],
)
def test_cases(one, other, relation):
    assert molgen.relate(one, other) == molgen.relate(other, one) == relation


def test_against_inchi():
    def inchi(smiles):
        return Chem.MolToInchi(Chem.MolFromSmiles(smiles))

    isomers = list(molgen.stereoisomers("OC(=O)C(O)C(O)C(O)C(O)C(=O)O").smiles())
    for one, other in combinations(isomers, 2):
        image = one.replace("@", "@@").replace("@@@@", "@")
        assert molgen.relate(one, image) == (
            "identical" if inchi(image) == inchi(one) else "enantiomers"
        )
        assert molgen.relate(one, other) == (
            "enantiomers" if inchi(image) == inchi(other) else "diastereomers"
        )


def test_the_command():
    assert run("relate", "CCO", "COC").stdout == "constitutional isomers\n"
    assert run("relate", "CCO", "C1C").returncode == 2
