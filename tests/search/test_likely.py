"""The descriptor `likelihood`, the command `likely`, and the names of known compounds."""

import math
import warnings

import engines
import pytest
from commands import run
from rdkit import Chem

import molgen
from molgen.cli import group
from molgen.properties.likelihood import WEIGHTS_FILE
from molgen.search import likely as likely_module
from molgen.search import likely_annealing

COMPOUNDS = [
    "CC(=O)Nc1ccc(O)cc1",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "c1ccc2c(c1)ccc1ccccc12",
    "C12C3C4C1C1C2C3C41",
    "Clc1ccc(cc1[N+](=O)[O-])S(=O)(=O)N=[N+]=[N-]",
    "C1CCCCCCCCCCC1=O",
    "OC1" + "COC" * 30 + "C1",
]


def scores(every_smiles):
    return [row["likelihood"] for row in molgen.describe(every_smiles, descriptors="likelihood")]


def canonical(ranking):
    return [Chem.CanonSmiles(molecule.smiles) for molecule, _ in ranking]


@pytest.mark.kernel
@pytest.mark.parametrize("smiles", COMPOUNDS)
def test_no_spelling_or_kekule_form_changes_the_score(smiles):
    mol = Chem.MolFromSmiles(smiles)
    spellings = Chem.MolToRandomSmilesVect(mol, 10, randomSeed=1)
    kekule = Chem.MolToRandomSmilesVect(mol, 10, randomSeed=2, kekuleSmiles=True)
    assert len(set(scores([*spellings, *kekule]))) == 1


def test_isotopes_are_ignored_and_a_salt_has_no_score():
    plain, labelled, salt = scores(["CCO", "[2H]OC([2H])[13CH3]", "CC[O-].[Na+]"])
    assert plain == labelled
    assert math.isnan(salt)


@pytest.mark.kernel
@pytest.mark.parametrize("formula", ["C7H8", "C3H5NO2", "C3H4ClFOS", "C4H5DO", "C2H3N3O"])
def test_the_search_finds_what_scoring_every_isomer_finds(formula):
    options = {"higher_valences": True, "merge_kekule": True}
    every = sorted(scores(list(molgen.isomers(formula, **options).smiles())), reverse=True)
    found = [value for _, value in molgen.likely(formula, top=30)]
    assert found == pytest.approx(every[:30], abs=1e-9)


@pytest.mark.kernel
def test_constraints_apply_in_either_engine():
    options = {"require": "C=O", "forbid": "[OH]"}
    every = molgen.isomers("C5H9NO", higher_valences=True, merge_kekule=True, **options)
    expected = sorted(scores(list(every.smiles())), reverse=True)[:10]
    for engine in engines.ENGINES.values():
        with engine():
            found = molgen.likely("C5H9NO", top=10, **options)
        assert [value for _, value in found] == pytest.approx(expected, abs=1e-9)


def test_ordinary_compounds_come_first():
    cresols = ["Cc1ccccc1O", "Cc1cccc(O)c1", "Cc1ccc(O)cc1"]
    assert {*cresols, "COc1ccccc1", "OCc1ccccc1"} <= set(canonical(molgen.likely("C7H8O")))
    assert Chem.CanonSmiles("c1ccccc1[N+](=O)[O-]") in canonical(molgen.likely("C6H5NO2"))
    assert "CS(C)=O" not in canonical(molgen.likely("C2H6OS", higher_valences=False))


@pytest.mark.parametrize("options", [{}, {"require": "[NH2]"}])
def test_annealing_says_so_and_finds_the_exhaustive_top(monkeypatch, options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        exact = molgen.likely("C5H9NO2", top=5, **options)
    monkeypatch.setattr(likely_module, "_EXHAUSTIVE_WORK", 1)
    monkeypatch.setattr(likely_annealing, "_BUDGET", 1.5e6)
    with pytest.warns(UserWarning, match="may have missed some"):
        one, two = (molgen.likely("C5H9NO2", top=5, jobs=jobs, **options) for jobs in (1, 2))
    assert [m.smiles for m, _ in one] == [m.smiles for m, _ in two]
    assert [value for _, value in one] == [value for _, value in exact]


def test_finding_no_start_is_not_called_having_no_isomers(monkeypatch, capsys):
    monkeypatch.setattr(likely_module, "_EXHAUSTIVE_WORK", 1)
    monkeypatch.setattr(likely_annealing, "_start", lambda *_: None)
    with pytest.warns(UserWarning, match="though there may be some"):
        assert group.run(["likely", "C5H9NO2", "--require", "[NH2]"]) == 0
    assert capsys.readouterr() == ("", "")


def test_the_command_prints_scores_and_names(tmp_path):
    rows = [line.split("\t") for line in run("likely", "C2H6O").stdout.splitlines()]
    assert {name for _, _, name in rows} == {"ethanol", "dimethyl ether"}
    assert float(rows[0][1]) >= float(rows[1][1])
    table = run("likely", "C2H6O", "--format", "csv", "--columns", "name").stdout
    assert table.startswith("smiles,value,name\n")
    run("likely", "C7H8O", "-o", str(picture := tmp_path / "likely.svg"))
    assert "anisole" in picture.read_text()


def test_the_column_name_is_empty_for_an_unknown_isomer():
    listed = run("enumerate", "C2H4O2", "--columns", "name").stdout
    names = {Chem.CanonSmiles(s): n for s, n in (line.split("\t") for line in listed.splitlines())}
    assert (names["CC(=O)O"], names["C=COO"]) == ("acetic acid", "")


def test_replacing_the_users_names_is_warned_of(tmp_path):
    (tmp_path / "own.smi").write_text("CCO batch 7\n")
    with pytest.warns(UserWarning, match="replaces the structures' own names"):
        hits = molgen.similar("CO", tmp_path / "own.smi", names=True)
        hits.write(tmp_path / "a.smi", columns="name")
    with warnings.catch_warnings(action="error"):
        molgen.likely("C2H6O").write(tmp_path / "b.smi", columns="name")


def test_the_weights_are_small():
    assert WEIGHTS_FILE.stat().st_size <= 2_000_000
