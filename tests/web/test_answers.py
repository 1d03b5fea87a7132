"""The page's answers are those of the commands that it shows."""

import gzip
import shlex
from pathlib import Path

import numpy as np
import pytest
from commands import run
from paths import ROOT
from rdkit import Chem
from web_server import upload

import molgen
from molgen.web import explore
from molgen.web.constraints import GROUPS, OFFERS, flags_of, keywords_of
from molgen.web.fields import Fields


def printed_by(answer):
    program, *words = shlex.split(answer["command"])
    assert program == "molgen"
    return run(*words, check=True).stdout


@pytest.mark.parametrize(
    ("formula", "constraints"),
    [
        ("(CH3)2SO", []),
        ("c8h10", [["require", "c1ccccc1"], ["matches", "1- [CH3]"], ["planar", ""]]),
        ("C3H5+", [["forbid", "[$(C#C)]"], ["max-coordination", "4"]]),
    ],
)
def test_count_pictures_and_download_agree(server, in_empty_folder, formula, constraints):
    query = {"formula": formula, "constraints": constraints}
    count, likely = server.ask("count", **query), server.ask("likely", **query, top=50)
    download = server.ask("download", **query, format="smi")
    shown = [own["smiles"] for own in likely["structures"]]
    assert int(count["count"]) == int(printed_by(count)) == len(shown) > 1
    assert [line.split("\t")[0] for line in printed_by(likely).splitlines()] == shown
    printed_by(download)
    assert download["text"] == Path("isomers.smi").read_text()
    assert sorted(molgen.canon(download["text"].split()).smiles()) == sorted(
        molgen.canon(shown).smiles()
    )


def test_a_large_count_is_the_plain_one_and_says_so(server):
    answer = server.ask("count", formula="C8H10N4O2")
    assert (answer["count"], answer["command"]) == ("276,652,424,652", "molgen count C8H10N4O2")
    assert "Kekulé forms apart and without groups such as nitro" in answer["rules"]
    assert "There are 13,177 with Kekulé" in server.ask("count", formula="C7H8O")["rules"]
    # Published by Henze and Blair (1931). An alkane has no Kekulé forms to merge.
    alkanes = server.ask("count", formula="C30H62", constraints=[["merge-kekule", ""]])
    assert (alkanes["count"], alkanes["rules"]) == ("4,111,846,763", "")
    assert "odd number" in server.ask("count", formula="C6H7")["reason"]


def test_only_a_walk_is_given_up_as_out_of_reach(monkeypatch):
    monkeypatch.setattr(explore, "_HOPELESS_WALK", 100)
    for formula, constraint, expected in [
        ("C6H6", ["forbid", "C#C"], True),
        ("C5H6", ["forbid", "C#C"], False),
        ("C6H6", ["rings", "1-"], False),
    ]:
        answer = explore.estimate(Fields({"formula": formula, "constraints": [constraint]}))
        assert answer["is_out_of_reach"] == expected


def test_downloads(server):
    supplier = Chem.SDMolSupplier()
    supplier.SetData(server.ask("download", formula="C4H10O", format="sdf")["text"])
    assert len({Chem.MolToSmiles(mol) for mol in supplier}) == 7
    assert len(server.ask("download", formula="C6H6", format="csv")["text"].splitlines()) == 218
    refusal = server.refusal("download", formula="C9H12O", format="sdf")
    assert "limit of 20,000" in refusal and "molgen enumerate C9H12O" in refusal


def test_every_offer_and_its_example_is_taken():
    needs = {"ppm": [("mass", "108.057")], "tolerance": [("buildable", "")]}
    for keyword, offer in OFFERS.items():
        flag = keyword.replace("_", "-")
        keywords = keywords_of([(flag, offer.example), *needs.get(keyword, [])])
        molgen.isomers("C7H8O", **keywords)
        assert flags_of(keywords)[0] == f"--{flag}"


def test_the_groups_are_what_they_are_called():
    compounds = {
        "Oc1ccccc1": {"benzene ring", "phenyl", "aromatic atom", "phenol"},
        "CC(=O)OC=C": {"methyl", "ester", "alkene"},
        "CC(=O)OC=O": {"methyl"},
        "C=O": {"aldehyde"},
        "OCC(=O)O": {"alcohol", "carboxylic acid"},
        "O=CCOCC#N": {"aldehyde", "ether", "nitrile"},
        "C#CC(=O)C(N)=O": {"alkyne", "ketone", "amide"},
        "NC(OO)[N+](=O)[O-]": {"primary amine", "peroxide", "nitro"},
    }
    assert set().union(*compounds.values()) == GROUPS.keys()
    for smiles, groups in compounds.items():
        has = Chem.MolFromSmiles(smiles).HasSubstructMatch
        assert {name for name, own in GROUPS.items() if has(Chem.MolFromSmarts(own))} == groups


def test_bad_input_gets_the_commands_message(server, in_empty_folder):
    Path("peaks.csv").write_text(table := "13C,hydrogens\n18.1,CH3\n58.0,CH9\n")
    for job, fields, words in [
        ("count", {"formula": "C6H6Xy"}, "count C6H6Xy"),
        ("count", {"formula": "CH4", "constraints": [["rings", "a"]]}, "count CH4 --rings a"),
        ("count", {"formula": "CH4", "constraints": [["forbid", "C("]]}, "count CH4 --forbid C("),
        ("relate", {"first": "C(", "second": "C"}, "relate C( C"),
        ("elucidate", {"files": [upload("peaks.csv", table)]}, "elucidate peaks.csv"),
    ]:
        assert f"molgen: error: {server.refusal(job, **fields)}\n" == run(*words.split()).stderr


def test_the_report_is_the_commands(server, in_empty_folder):
    name, table = "-<b>&'$(x).csv", gzip.compress((ROOT / "examples/unknown.csv").read_bytes())
    Path(name).write_bytes(table)
    query = {"formula": "C10H12O2", "constraints": [["forbid", "OO"]]}
    answer = server.ask("elucidate", files=[upload(name, table)], **query)
    printed_by(answer)
    assert answer["report"] == Path("report.html").read_text()
    assert "&lt;b&gt;&amp;" in answer["report"] and "C=CCc1ccc(O)c(OC)c1" in answer["report"]
    assert answer["warnings"] == ["the best structure stretches COSY 6–10 (4 bonds)"]


def test_likely_slips_are_warned_of(server):
    protons = server.ask("elucidate", files=[upload("a", "4.12, 2.05, 1.26")], formula="C3H6O")
    assert "the shifts in a look like those of 1H, and are read as 13C" in protons["warnings"]
    spectrum = upload("a", "Name: x\nFormula: C3H8O1\nNum Peaks: 3\n31 100\n42 12\n59 15\n")
    for formula, is_warned in ("C4H8O", True), ("C3H7OH", False):
        said = server.ask("elucidate", files=[spectrum], formula=formula)["warnings"]
        assert any("is taken instead" in warning for warning in said) == is_warned


def test_stereoisomers_and_their_models(server):
    answer = server.ask("stereoisomers", smiles="CC(O)C=CC(C)O")
    found = {("".join(own["labels"]), own["chirality"]) for own in answer["stereoisomers"]}
    assert {(own.replace("SR", "RS"), kind) for own, kind in found} == {
        (centres + bond, "meso" if centres == "RS" else "chiral")
        for centres in ("RR", "RS", "SS")
        for bond in "EZ"
    }
    for isomer in answer["stereoisomers"]:
        image = answer["stereoisomers"][isomer["mirror"]]
        assert (image is isomer) == (isomer["chirality"] == "meso")
        model, mol = server.ask("model", smiles=isomer["smiles"]), Chem.RWMol()
        for element in model["elements"]:
            mol.AddAtom(Chem.Atom(element))
        for a, b, order in model["bonds"]:
            mol.AddBond(a, b, Chem.BondType.values[order])
        (conformer := Chem.Conformer(mol.GetNumAtoms())).SetPositions(
            np.array(model["coordinates"])
        )
        mol.AddConformer(conformer)
        Chem.SanitizeMol(mol)
        Chem.AssignStereochemistryFrom3D(mol)
        assert Chem.MolToInchi(mol) == Chem.MolToInchi(Chem.MolFromSmiles(isomer["smiles"]))
    heptose = server.ask("stereoisomers", smiles="OC" + "C(O)" * 7 + "C=O")
    assert (heptose["count"], len(heptose["stereoisomers"])) == ("128", 64)
