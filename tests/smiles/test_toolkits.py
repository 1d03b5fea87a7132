"""SMILES between toolkits: lone pairs, and five and six neighbours."""

import warnings

import pytest
from commands import run
from openbabel import pybel
from rdkit import Chem
from rdkit.Chem import rdCIPLabeler

import molgen
from molgen import Molecule

pytestmark = [
    pytest.mark.kernel,
    pytest.mark.filterwarnings("ignore:.*is read as OpenSMILES has it"),
]


def label(mol):
    rdCIPLabeler.AssignCIPLabels(mol)
    return "".join(atom.GetProp("_CIPCode") for atom in mol.GetAtoms() if atom.HasProp("_CIPCode"))


# Open Babel keeps the marks of sulfur. It drops those of phosphorus and nitrogen.
@pytest.mark.parametrize(
    "smiles",
    [
        "C[S@+]1CCC=C1",
        "[S@+]1(C)CCC=C1",
        "[S@+](C)(CC)C=C",
        "C1CC=C[S@+]1C",
        "[S@+]12CCC=C1.C2",
        "C1C.C[S@+]12.C2=C",
        "[S@](=O)(C)CC",
        "O=[S@]1CCC=C1",
        "[S@]1(=O)CCC=C1",
        "O.[S@](=O)(C)CC",
    ],
)
def test_lone_pairs_are_read_as_open_babel_reads_them(smiles):
    def canonical(text):
        return pybel.readstring("smi", text).write("can")

    (written,) = molgen.canon([smiles])
    assert canonical(written.smiles) == canonical(smiles) != canonical(smiles.replace("@", "@@"))
    assert [canonical(line) for line in molgen.stereoisomers(smiles).smiles()] == [
        canonical(smiles)
    ]
    assert Chem.MolToSmiles(written.to_rdkit()) == Chem.CanonSmiles(written.smiles)


@pytest.mark.parametrize(
    ("smiles", "expected"),
    # As CDK 2.8 and Indigo 1.46 label them, and for the last as RDKit and Indigo do.
    [("C[P@]1CCC1(F)F", "S"), ("[P@](C)(Cl)CC", "R"), ("C[N@]1CC1(C)C", "S"), ("C[P@H]CC", "R")],
)
def test_conversion_to_and_from_rdkit(smiles, expected):
    molecule = Molecule(smiles)
    mol = molecule.to_rdkit()
    assert label(mol) == expected
    for order in ([*range(mol.GetNumAtoms())], [*range(mol.GetNumAtoms())][::-1]):
        again = Molecule.from_rdkit(Chem.RenumberAtoms(mol, order))
        assert again == molecule
        assert label(Chem.MolFromSmiles(again.smiles)) == expected
    assert label(molgen.embed(smiles)[0].to_rdkit()) == expected


@pytest.mark.parametrize(
    "smiles",
    [
        "CP1CCCC1=O",
        "C1CCN2CN1CCO2",
        "CP1CP(CC)C1",
        "CP1P(C)P(C)P1CC",
        "CP1P(C)P(C)CP1CC",
        "C[S+]1C[S+](CC)C[S+](CCC)C1",
        "C=CP1CC1C.Cl",
    ],
)
def test_what_is_written_means_the_same_to_rdkit(smiles):
    """RDKit's own reading of the text is held to the molecule that molgen builds for it."""
    isomers = list(molgen.stereoisomers(smiles))
    with warnings.catch_warnings(action="error"):
        for isomer in [*isomers, *molgen.canon(isomers)]:
            assert Chem.CanonSmiles(isomer.smiles) == Chem.MolToSmiles(isomer.to_rdkit())
    assert len({Chem.CanonSmiles(isomer.smiles) for isomer in isomers}) == len(isomers) > 1


def test_a_formula_has_no_disputed_spelling():
    lines = list(molgen.isomers("C3H7P3", stereo=True, rings=1).smiles())
    with warnings.catch_warnings(action="error"):
        assert len(set(map(Molecule, lines))) == len(lines)


def test_a_disputed_spelling_draws_a_warning():
    with pytest.warns(UserWarning, match="RDKit means the mirror image"):
        Molecule("CC[P@]1CCCC1=O")


def test_a_ligand_in_place_of_hydrogen_on_phosphorus():
    (product,) = molgen.substitute("FC(F)(F)[P@H]C(Cl)(Cl)Cl", "[2H]:1", stereo=True)
    assert label(product.to_rdkit()) == label(Chem.MolFromSmiles("FC(F)(F)[P@H]C(Cl)(Cl)Cl"))


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("S[As@](F)(Cl)(Br)N", "S[As@TB1](F)(Cl)(Br)N"),
        ("S[As@@](F)(Cl)(Br)N", "S[As@TB2](F)(Cl)(Br)N"),
        ("C[Co@](F)(Cl)(Br)(I)S", "C[Co@OH1](F)(Cl)(Br)(I)S"),
        ("C[Co@@](F)(Cl)(Br)(I)S", "C[Co@OH2](F)(Cl)(Br)(I)S"),
    ],
)
def test_plain_marks_on_five_and_six_neighbours(short, full):
    assert Molecule(short) == Molecule(full) != Molecule(short).mirror_image()
    assert len(list(molgen.canon([short, full]))) == 1
    assert Chem.MolToSmiles(Molecule(short).to_rdkit()) == Chem.CanonSmiles(full)


@pytest.mark.large
def test_a_complex_goes_from_command_to_command():
    text = run("substitute", "octahedral", "[NH3]:4", "Cl:2").stdout
    canonical = run("canon", "-", input=text).stdout
    assert "->" in canonical or "<-" in canonical
    for writer in (["embed", "-"], ["canon", "-", "--format", "sdf"]):
        models = run(*writer, input=canonical).stdout
        assert run("canon", "-", input=models).stdout == canonical


@pytest.mark.parametrize(
    ("smiles", "is_known"),
    [
        ("CC=C=CC", False),
        ("Cc1ccc2c(c1)CN1CN2Cc2cc(C)ccc21", False),
        ("CC1CC2(C1)CC(C)C2", False),
        ("CC(O)C=C=CC", False),
        ("CC(O)C=CC", True),
        ("CC1CCC(C)CC1", True),
        ("OC1C(O)C(O)C(O)C(O)C1O", True),
        ("CC(O)C(=O)[O-].CC(O)C(=O)[O-].[Ca+2]", True),
        ("CC([2H])O", True),
        ("C=CC1CN2CCC1CC2", True),
    ],
)
def test_an_inchikey_is_the_stereoisomers_or_empty(smiles, is_known, tmp_path):
    total = molgen.stereoisomers(smiles).write(path := tmp_path / "a.tsv", columns="inchikey")
    keys = [row.split("\t")[1] for row in path.read_text().splitlines()[1:]]
    assert len(set(keys) - {""}) == total * is_known
    assert not any("UHFFFAOYSA" in key for key in keys)


def test_a_racemate_has_no_inchikey():
    done = run("canon", "-", "--columns", "inchikey", input="C[C@H](O)CC |&1:1|")
    assert done.stdout.endswith("|\t\n")
