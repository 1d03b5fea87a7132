"""Stereo in `Molecule`, in `substitute`, in files and on the command line."""

import pickle
import subprocess
import sys

import pytest
from rdkit import Chem

import molgen
from molgen import Molecule


def command(*arguments, **options):
    words = [sys.executable, "-m", "molgen", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, **options)


@pytest.mark.parametrize(
    "smiles",
    [
        "C[C@H](N)C(=O)O",
        "C[C@H]1CC[C@@H](O)CC1",
        "C/C=C/C=C\\[C@H](F)Cl",
        "CC1(C)[C@H]2CC[C@]1(C)C(=O)C2",
        "C1=C/CCCCCC/1",
        *(f"F[Pt@SP{n}](Cl)(Br)I" for n in range(1, 4)),
        *(f"F[As@TB{n}](Cl)(Br)(I)N" for n in range(1, 21)),
        *(f"F[Co@OH{n}](Cl)(Br)(I)(N)O" for n in range(1, 31)),
    ],
)
def test_equal_however_rdkit_spells_it(smiles):
    molecule, mol = Molecule(smiles), Chem.MolFromSmiles(smiles)
    assert set(map(Molecule, Chem.MolToRandomSmilesVect(mol, 8, randomSeed=1))) == {molecule}
    assert (
        Molecule.from_rdkit(molecule.to_rdkit()) == molecule == pickle.loads(pickle.dumps(molecule))
    )
    assert molecule != Molecule(Chem.MolToSmiles(mol, isomericSmiles=False))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("C[C@H](C)O", "CC(C)O"),
        ("C[C@H]1CCC(C)CC1", "CC1CCC(C)CC1"),
        ("OC[C@H](O)[C@H](O)[C@@H](O)CO", "OC[C@H](O)C(O)[C@@H](O)CO"),
        ("C/C=C(/C)C", "CC=C(C)C"),
        ("C1C/C=C/CC1", "C1CC=CCC1"),
        ("C[C@]([H])(N)O", "C[C@H](N)O"),
    ],
)
def test_marks_that_say_nothing_do_not_count(one, other):
    assert Molecule(one) == Molecule(other)


@pytest.mark.parametrize(
    ("arguments", "total", "merged"),
    [
        ("C1CCCCC1 Cl:2", 9, 7),
        ("*C1C(*)C(*)C(*)C(*)C1* O:6", 9, 8),  # the inositols
        ("C=C F:1 Cl:1", 3, 3),
        ("C C(C)CC:2", 3, 2),
        ("C [C@H](C)CC:2", 1, 1),
        ("C[C@H]1C[C@H]1C F:1", 6, 4),
        ("C/C=C(/*)C* F:1", 2, 2),
        ("octahedral N:2 Cl:2 Br:2", 6, 5),
    ],
)
def test_substitute_with_stereo(arguments, total, merged):
    for merge, expected in ((False, total), (True, merged)):
        options = {"stereo": True, "merge_enantiomers": merge}
        found = list(molgen.substitute(*arguments.split(), **options))
        assert len(found) == len(set(found)) == expected
        assert molgen.substitute(*arguments.split(), count=True, **options) == expected


def test_sdf_carries_what_it_can_and_says_what_it_cannot(tmp_path):
    with pytest.warns(UserWarning, match="cannot be drawn"):
        total = molgen.isomers("C5H8", stereo=True, rings=0).write(tmp_path / "a.sdf")
    records = list(Chem.SDMolSupplier(tmp_path / "a.sdf"))
    assert len(records) == total
    for mol in records:
        meant = Molecule(mol.GetProp("SMILES"))
        assert (
            (Molecule.from_rdkit(mol) != meant)
            == bool(mol.HasProp("note"))
            == ("@" in meant.smiles)
        )


def test_contradicting_slashes_draw_a_warning():
    with pytest.warns(UserWarning, match="contradict"):
        assert molgen.stereoisomers("F/C(\\Cl)=C/F", count=True) == 2


def test_command_on_a_smiles():
    assert command("stereo", "CC=C=CC", "--count").stdout == "2\n"
    assert command("stereo", "C1CC2CCC1C2", "--count", "--formal").stdout == "2\n"
    rows = [
        line.split("\t")
        for line in command("stereo", "CC(O)C(C)O", "--chirality").stdout.splitlines()
    ]
    assert sorted(row[1] for row in rows) == ["achiral", "chiral", "chiral"]
    assert sorted(row[0] for row in rows) == sorted(row[2] for row in rows)
    assert command("count", "C7H16", "--stereo", "--merge-enantiomers").stdout == "9\n"


@pytest.mark.parametrize(
    "text",
    [
        "SMILES Name\nCC=CC but-2-ene\n\n# a comment\nC1C oops\nCCO\n",
        "id,SMILES\n1,CC=CC\n\n\n2,C1C\n3,CCO\n",
    ],
)
def test_bad_record_is_reported_and_the_rest_go_on(text):
    result = command("stereo", "-", "--count", input=text)
    assert (result.returncode, result.stdout) == (2, "CC=CC\t2\nCCO\t1\n")
    assert "line 5: cannot read 'C1C'" in result.stderr


def test_drawings_keep_their_wedges_and_names(tmp_path):
    mol = Chem.MolFromSmiles("C[C@H](O)C(C)N")
    mol.SetProp("_Name", "$$$$ amino alcohol")
    (tmp_path / "in.mol").write_text(Chem.MolToMolBlock(mol).replace("$$$$", "> <x>"))
    assert command("stereo", tmp_path / "in.mol", "-o", tmp_path / "out.sdf").returncode == 0
    read = list(Chem.SDMolSupplier(tmp_path / "out.sdf"))
    assert set(map(Molecule.from_rdkit, read)) == set(molgen.stereoisomers(mol))
    assert [m.GetProp("source").strip() for m in read] == ["> <x> amino alcohol"] * 2


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["stereo", "C1C"], 2, "cannot read"),
        (["stereo", "missing.smi"], 2, "No such file"),
        (["stereo", "F[Pt](Cl)(Br)I", "--shape", "round"], 2, "unknown shape"),
        (["stereo", "C" + "C(O)" * 65 + "CC"], 2, "limit of 64"),
        (["stereo", "C1C[C@H]2CC[C@H]1C2"], 0, "--formal allows that"),
        (["count", "C7H16", "--merge-enantiomers"], 2, "goes with --stereo"),
        (["substitute", "octahedral", "C(C)CC:2", "--stereo"], 2, "give each as a ligand"),
    ],
)
def test_refusals(arguments, status, cause):
    result = command(*arguments)
    assert (result.returncode, result.stdout) == (status, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("marked", "bare"),
    [
        ("C[C@H]=CC |&1:1,r|", "CC=CC"),
        ("C[C@H]=[C@H]C", "CC=CC"),
        ("C[C@H]=[C@]=[C@H]C", "CC=[C@]=CC"),
        ("C[C@@H]=O", "CC=O"),
        ("C[C@H+]CC", "C[CH+]CC"),
        ("C[c@]1ccccc1F", "Cc1ccccc1F"),
    ],
)
def test_a_mark_on_a_trigonal_atom_says_nothing(marked, bare):
    assert list(molgen.stereoisomers(marked)) == list(molgen.stereoisomers(bare))
    assert len(list(molgen.canon([marked, bare]))) == 1
