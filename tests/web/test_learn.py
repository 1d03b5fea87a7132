"""The verdicts of Learn, held to textbooks and to InChI."""

import warnings
from random import Random

import pytest
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import molgen
from molgen.web import exercises, learn
from molgen.web.fields import Fields


def ask(job, **fields):
    with warnings.catch_warnings(action="ignore"):
        return job(Fields(fields))


def inchi(smiles, options=""):
    return Chem.MolToInchi(Chem.MolFromSmiles(smiles), options=f"/FixedH {options}")


def mirrored(smiles):
    return smiles.replace("@@", "!").replace("@", "@@").replace("!", "@")


@pytest.mark.parametrize(
    ("formula", "stereo", "total"),
    [("C4H10O", False, 7), ("C4H10O", True, 8), ("C5H10", True, 13), ("C3H4Cl2", True, 11)],
)
def test_each_isomer_is_new_once_and_then_a_repeat(formula, stereo, total):
    answers = [own.to_rdkit() for own in molgen.isomers(formula, stereo=stereo)]
    assert len({Chem.MolToInchi(mol) for mol in answers}) == total
    Random(1).shuffle(answers)
    hunt = {"formula": formula, "stereo": stereo, "found": (found := [])}
    for place, mol in enumerate(answers):
        first, second = Chem.MolToRandomSmilesVect(mol, 2, randomSeed=1 + place)
        answer = ask(learn.check_isomer, **hunt, smiles=first)
        assert (answer["verdict"], answer["remaining"]) == ("new", total - place - 1)
        assert inchi(answer["isomer"]["smiles"]) == inchi(first)
        found.append(answer["isomer"]["smiles"])
        answer = ask(learn.check_isomer, **hunt, smiles=second)
        assert answer == {"verdict": "repeat", "of": place, "remaining": total - place - 1}
        if place == 2:
            missing = ask(learn.missing_isomers, **hunt, most=99)["isomers"]
            assert {inchi(own["smiles"]) for own in missing} == {
                inchi(Chem.MolToSmiles(mol)) for mol in answers[3:]
            }


@pytest.mark.parametrize(
    ("formula", "stereo", "one", "other"),
    [
        ("C4H10O", False, "C[C@H](O)CC", "C[C@@H](O)CC"),
        ("C4H10O", True, "CC(C)CO", "[H]OC[C@H](C)C"),
        ("C6H6", False, "c1ccccc1", "C1=CC=CC=C1"),
        ("C5H8", True, "C1C2CC1C2", "C1[C@H]2C[C@@H]1C2"),
        ("C5H8", True, "C1=CCCC1", r"C1/C=C\CC1"),
    ],
)
def test_spellings_of_one_isomer(formula, stereo, one, other):
    hunt = {"formula": formula, "stereo": stereo}
    found = [ask(learn.check_isomer, **hunt, smiles=one)["isomer"]["smiles"]]
    assert ask(learn.check_isomer, **hunt, found=found, smiles=other)["verdict"] == "repeat"


@pytest.mark.parametrize(
    ("smiles", "reason"),
    [
        ("CCCO", "it is C3H8O, which has 1 C too few and 2 H too few"),
        ("CCCCN", "1 N too many and 1 H too many and 1 O too few"),
        ("C=CCC.O", "2 separate pieces"),
        ("CC(C)(C)(C)O", "an atom C of 'CC(C)(C)(C)O' has too many bonds"),
        ("[CH2-]CCC[OH2+]", "has a charge"),
        ("CCCC[18OH]", "a mass number"),
    ],
)
def test_why_an_answer_is_no_isomer(smiles, reason):
    answer = ask(learn.check_isomer, formula="C4H10O", stereo=True, smiles=smiles)
    assert (answer["verdict"], answer["remaining"]) == ("no isomer", 8)
    assert reason in answer["reason"]


@pytest.mark.parametrize(
    ("smiles", "reason"),
    [
        ("CH3CH2OCH2CH3", "hydrogens are left out"),
        ("CCCCO CCOCC", "one SMILES at a time"),
        ("CCC(C)O", "stands for 2 stereoisomers"),
        ("CC[C@H](C)O |&1:2|", "stands for 2 stereoisomers"),
        ("butanol", "cannot read 'butanol' as SMILES"),
    ],
)
def test_an_unclear_answer_is_not_called_wrong(smiles, reason):
    answer = ask(learn.check_isomer, formula="C4H10O", stereo=True, smiles=smiles)
    assert (answer["verdict"], answer["remaining"]) == ("unclear", 8)
    assert reason in answer["reason"]


def test_what_has_no_lasting_configuration():
    for formula, smiles in ("C2H5N", "C/C=N/[H]"), ("C4H11N", "C[N@H]CCC"):
        answer = ask(learn.check_isomer, formula=formula, stereo=True, smiles=smiles)
        assert "an atom that inverts" in answer["reason"]
    with pytest.raises(molgen.InputError, match="mixture"):
        ask(learn.chirality, smiles="C[C@H](O)CC.C[C@@H](O)CC")


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("C7H8O", "limit of 300"),
        ("C2H7", "too many hydrogens"),
        ("C3H7+", "plain"),
        ("C2H4-6", "plain"),
    ],
)
def test_formulas_that_make_no_exercise(formula, reason):
    with pytest.raises(molgen.InputError, match=reason):
        ask(learn.missing_isomers, formula=formula, most=0)


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [
        ("OC(=O)C(O)C(O)C(=O)O", "chiral chiral meso"),
        ("OC(=O)C(O)C(O)C(O)C(=O)O", "chiral chiral meso meso"),
        ("CC1CCCCC1C", "chiral chiral meso"),
        ("CC1CCC(C)CC1", "achiral achiral"),
        ("CC=CC", "achiral achiral"),
        ("CC=C=CC", "chiral chiral"),
        ("C1=CC2CCC1C2", "achiral"),
        ("C[C@H](C)O", "achiral"),
        ("OC1C(O)C(O)C(O)C(O)C1O", "chiral chiral" + " meso" * 7),
    ],
)
def test_chiral_or_meso(smiles, expected):
    isomers = ask(learn.chirality, smiles=smiles)["stereoisomers"]
    assert sorted(own["chirality"] for own in isomers) == expected.split()


def posed(task, level, seeds):
    return [ask(exercises.exercise, task=task, level=level, seed=seed) for seed in range(seeds)]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_generated_formulas(level):
    hunts = posed("isomers", level, 12)
    assert len({own["formula"] for own in hunts}) > 5 and hunts == posed("isomers", level, 12)
    for hunt in hunts:
        total = ask(learn.missing_isomers, **hunt, most=0)["total"]
        assert total in (range(2, 6), range(6, 13), range(3, 14))[level - 1]
        assert (total > molgen.count(hunt["formula"])) == (level == 3)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_generated_pairs(level):
    def by_inchi(first, second):
        if len({CalcMolFormula(Chem.MolFromSmiles(own)) for own in (first, second)}) > 1:
            return "not isomers"
        if inchi(first, "/SNon") != inchi(second, "/SNon"):
            return "constitutional isomers"
        if inchi(first) == inchi(second):
            return "identical"
        return "enantiomers" if inchi(first) == inchi(mirrored(second)) else "diastereomers"

    relations = set()
    for exercise in posed("relate", level, 16):
        first, second = (own["smiles"] for own in exercise["structures"])
        relations.add(relation := ask(learn.relate, first=first, second=second)["relation"])
        assert relation == by_inchi(first, second)
    others = {"not isomers"} if level == 1 else {"enantiomers", "diastereomers"}
    assert relations == {"identical", "constitutional isomers", *others}


@pytest.mark.parametrize("level", [1, 2, 3])
def test_generated_questions_of_chirality(level):
    verdicts = set()
    for exercise in posed("chirality", level, 10):
        smiles = exercise["structures"][0]["smiles"]
        (isomer,) = ask(learn.chirality, smiles=smiles)["stereoisomers"]
        assert (isomer["chirality"] == "chiral") == (inchi(smiles) != inchi(mirrored(smiles)))
        verdicts.add(isomer["chirality"])
    assert verdicts == {"chiral", "achiral", *["meso"] * (level > 1)}
