"""Markush structures as other programs write them, against what those programs enumerate."""

from pathlib import Path

import pytest
from commands import run
from indigo import Indigo
from rdkit import Chem
from rdkit.Chem import rdChemReactions, rdMolEnumerator

import molgen
from molgen.smiles.canonical import canonical_smiles

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def members(source):
    found = list(molgen.library(source).smiles())
    assert len(found) == len(set(found)) == molgen.count_library(source)
    return set(found)


def canon(*smiles):
    return set(map(canonical_smiles, smiles))


def saved(name, text):
    Path(name).write_text(text)
    return name


def indigo_molfile(indigo, mol, version):
    indigo.setOption("molfile-saving-mode", version)
    return saved(f"{version}.mol", mol.molfile())


VARIABLE = [
    "Cl*.c1ccncc1 |m:1:2.3.4|",
    "CO*.C1=CC=NC=C1 |m:2:3.5.4|",
    "F*.Br*.C1CCOC1 |m:1:4.5,3:6.8|",
    "OC1CCC1 |LN:2:1.3|",
    "FC1CCC1O |LN:1:1.3.2.4|",
    "OC1CCC(F)C1 |LN:1:1.3.2.6,4:1.4.3.6|",
    "FCOCl |Sg:n:1,2:1-3:ht|",
    "FCOCl |Sg:n:1,2:0-3:hh|",
    "NC(C)CC(=O)O |Sg:n:1,2,3:1-3:ht|",
    "FCCOCCl |Sg:n:1:1-2:ht,Sg:n:3,4:1-3:ht|",
]


@pytest.mark.parametrize("cxsmiles", VARIABLE)
def test_what_rdkit_enumerates(cxsmiles):
    mol = Chem.MolFromSmiles(cxsmiles)
    wanted = canon(*map(Chem.MolToSmiles, rdMolEnumerator.Enumerate(mol)))
    assert members(cxsmiles) == wanted
    assert members(saved("a.cxsmiles", f"{cxsmiles} a name\n")) == wanted
    assert members(saved("a.csv", f"name,smiles\na,{cxsmiles}\n")) == wanted
    assert members(saved("a.mol", Chem.MolToV3KMolBlock(mol))) == wanted
    assert members(saved("a.mol", Chem.MolToV3KMolBlock(Chem.MolFromMolFile("a.mol")))) == wanted
    if "Sg:" in cxsmiles:
        assert members(saved("b.mol", Chem.MolToMolBlock(mol))) == wanted
        assert members(Chem.MolToCXSmiles(mol)) == wanted
        indigo = Indigo()
        (loaded := indigo.loadMolecule(cxsmiles)).layout()
        for version in "2000", "3000":
            assert members(indigo_molfile(indigo, loaded, version)) == wanted


PHENOLS = (
    "Oc1c(*)cc(*)cc1C(=O)N* |$;;;_R1;;;_R2;;;;;;_R3$,RG:_R1={*C |$_AP1;$|},{*Cl |$_AP1;$|},"
    "_R2={*OC |$_AP1;;$|},{*C(F)(F)F |$_AP1;;;;$|},{*C1=CC=NC=C1 |$_AP1;;;;;;$|},"
    "_R3={*CC(C)=O |$_AP1;;;;$|},{*C1CC1 |$_AP1;;;$|}|"
)


def test_what_indigo_enumerates():
    indigo = Indigo()
    (mol := indigo.loadMolecule(PHENOLS)).layout()
    each = (
        indigo.getFragmentedMolecule(own, "composed") for own in indigo.rgroupComposition(mol, "")
    )
    wanted = canon(*(own.smiles() for own in each))
    assert len(wanted) == 12
    assert members(PHENOLS) == members(mol.smiles()) == wanted
    assert members(saved("a.csv", f"smiles,name\n{PHENOLS},a\n")) == wanted
    for version in "2000", "3000":
        name = indigo_molfile(indigo, mol, version)
        assert members(name) == wanted
        assert set(molgen.overlap([*wanted, "CCO"], name).smiles()) == wanted


@pytest.mark.parametrize(
    ("cxsmiles", "wanted"),
    [
        ("F*Cl |$;_R1;$,RG:_R1={*CO* |$_AP1;;;_AP2$|}|", ["FCOCl"]),
        ("F*Cl |$;_R1;$,RG:_R1={*CO* |$_AP2;;;_AP1$|}|", ["FOCCl"]),
        (
            "C1CC*C1 |$;;;_R1;$,RG:_R1={*N* |$_AP1;;_AP2$|},{*O* |$_AP1;;_AP2$|}|",
            ["C1CCNC1", "C1CCOC1"],
        ),
        (
            "CC* |$;;_R1$,RG:_R1={*[H] |$_AP1;$|},{*O* |$_AP1;;_R2$|},_R2={*C |$_AP1;$|}|",
            ["CC", "CCOC"],
        ),
        (
            "N[C@@H](*)C(=O)O |$;;_R1;;;$,RG:_R1={*C |$_AP1;$|},{*[H] |$_AP1;$|}|",
            ["N[C@@H](C)C(=O)O", "NCC(=O)O"],
        ),
        ("F/C=C/* |$;;;_R1$,RG:_R1={*C[C@H](N)O |$_AP1;;;;$|}|", ["F/C=C/C[C@H](N)O"]),
        (
            "C* |$;_R1$,RG:_R1={*[NH3+] |$_AP1;$|},{*N1C=CC=C1 |$_AP1;;;;;$|}|",
            ["C[NH3+]", "Cn1cccc1"],
        ),
    ],
)
def test_r_groups_in_every_format(cxsmiles, wanted):
    indigo = Indigo()
    (mol := indigo.loadMolecule(cxsmiles)).layout()
    assert members(cxsmiles) == canon(*wanted)
    for version in "2000", "3000":
        assert members(indigo_molfile(indigo, mol, version)) == canon(*wanted)


@pytest.mark.parametrize(
    ("cxsmiles", "wanted"),
    [
        ("F*Cl |$;_R1;$,RG:_R1={*CO* |$_AP1;;;_AP2$|},LO:1:2.0|", ["FOCCl"]),
        ("c1cc*cc1 |$;;;_R1;;$,RG:_R1={C},{N}|", ["c1ccccc1", "c1ccncc1"]),
        (
            "**.c1cc[nH]c1 |$_R1;;;;;;$,m:1:2.5,RG:_R1={C},{O}|",
            ["Cc1cc[nH]c1", "Cn1cccc1", "Oc1cc[nH]c1", "On1cccc1"],
        ),
        ("F*.Cl*.C1=CO1 |m:1:4.5,3:4|", ["FC1=C(Cl)O1"]),
        ("FCOCl |Sg:n:1,2:2:ht|", ["FCOCOCl"]),
        (
            "FCOCl |Sg:n:1:1-2:ht,Sg:n:1,2:1-2:ht|",
            [f"F{a}{b}Cl" for a in ("CO", "CCO") for b in ("", "CO", "CCO")],
        ),
        ("N[C@@H](C)C(=O)O |LN:1:1.2.0.3|", ["N[C@@H](C)C(=O)O", "N[C@@H](C)[C@@H](C)C(=O)O"]),
    ],
)
def test_features_together(cxsmiles, wanted):
    assert members(cxsmiles) == canon(*wanted)


def test_a_spec_defines_the_groups_of_a_drawing():
    spec = {"scaffold": "**.c1ccncc1 |$_R1;;;;;;;$,m:1:2.3.4|", "groups": {"R1": {"alkyl": "1-3"}}}
    assert len(members(spec)) == 12


def test_a_list_of_atoms():
    record = Chem.MolToV3KMolBlock(Chem.MolFromSmiles("CC1CCCC1")).replace(
        "V30 4 C ", "V30 4 [N,O,Se] "
    )
    assert members(saved("a.mol", record)) == canon("CC1CNCC1", "CC1COCC1", "CC1C[Se]CC1")


@pytest.mark.parametrize(
    ("cxsmiles", "name"),
    [
        ("CCOC |Sg:n:1,2:n:ht|", "no end"),
        ("CCOC |Sg:co:1,2:co:ht|", "copolymer"),
        ("C1CC2CCC2C1 |Sg:n:2,5:1-2:ht|", "ladder"),
        ("C* |$;Alk$|", "generic atom Alk"),
        ("C* |$;_R1$|", "R1 is not defined"),
        ("C* |$;_R1$,RG:_R1={C* |$;_R1$|}|", "holds itself"),
        ("*C* |$_R1;;_R2$,RG:_R1={C},_R2={O},LOG={_R1:_R2;;>0}|", "if-then"),
        ("*C* |$_R1;;_R1$,RG:_R1={C},LOG={_R1:;;1}|", "occurrence range"),
        ("C[C@H](O)CC |&1:1,LN:3:1.2|", "stereo groups"),
        ("[Fe]*.C1=CC=CC1 |m:1:2.3.4.5.6|", "multicentre"),
        ("Cl*.c1ccncc1 |m:1:2.30|", "atom 30"),
        ("CC(C)C |LN:1:1.3|", "two outer neighbours"),
        ("CCC |LN:1:1.300|", "up to 100"),
    ],
)
def test_what_is_lacking_is_refused_by_name(cxsmiles, name):
    with pytest.raises(molgen.InputError, match=name):
        molgen.count_library(cxsmiles)


def test_canon_keeps_markush_structures_apart():
    structures = [*VARIABLE, "Cl*.c1ccncc1 |m:1:2.3|", "OC1CCC1", "OC1CCC1 |LN:2:1.4|", "FCOCl"]
    structures += [PHENOLS, PHENOLS.replace("*Cl", "*Br"), "C* |$;Alk$|", "C* |$;Het$|", "C*"]
    records = [Chem.MolToV3KMolBlock(Chem.MolFromSmiles(own)) for own in VARIABLE]
    plain = Chem.MolToV3KMolBlock(Chem.MolFromSmiles("CCF"))
    records += [
        plain.replace(" F ", f" {atom} ")
        for atom in ("[N,O]", "[N,S]", "Q", "A", "X", '"NOT [N,O]"')
    ]
    with pytest.warns(UserWarning, match="kept as it is written"):
        assert len(list(molgen.canon(structures * 2))) == len(structures)
        assert len(list(molgen.canon(saved("a.sdf", "$$$$\n".join(records))))) == len(records)


def test_a_polymer_does_not_stop_a_catalogue():
    polymer = "CCOC |Sg:n:1,2:n:ht|"
    with pytest.warns(UserWarning) as caught:
        assert molgen.count_overlap(["OCC", "CCOC"], ["CCO", polymer]) == 1
    assert "no end" in str(caught[0].message)
    with pytest.raises(molgen.InputError, match="no end"):
        molgen.count_overlap(["CCOC"], [polymer])


def test_the_lines_of_v2000():
    record = Chem.MolToMolBlock(Chem.MolFromSmiles("OC1CCC1"))
    linked = record.replace("M  END", "M  LIN  1   3   3   2   4\nM  END")
    assert members(saved("a.txt", linked)) == canon("OC1CCC1", "OC1CCCC1", "OC1CCCCC1")
    listed = record.replace(" O   0", " L   0").replace(
        "M  END", "M  ALS   1  2 F N   Cl  \nM  END"
    )
    assert members(saved("a.mol", listed)) == canon("NC1CCC1", "ClC1CCC1")
    assert members(saved("a.smi", "CCO\nOC1CCC1 |LN:2:1.2|\n")) == canon(
        "CCO", "OC1CCC1", "OC1CCCC1"
    )


def test_a_cut_file_is_refused():
    indigo = Indigo()
    for version in "2000", "3000":
        text = Path(indigo_molfile(indigo, indigo.loadMolecule(PHENOLS), version)).read_text()
        with pytest.raises(molgen.InputError, match="cut short"):
            molgen.count_library(saved("cut.mol", text[: len(text) * 3 // 4]))


CHLORIDES, AMINES = ["CC(=O)Cl", "O=C(Cl)c1ccccc1"], ["CN", "CNCC", "N[C@@H](C)CO"]


def products(name):
    files = saved("a.smi", "\n".join(CHLORIDES)), saved("b.smi", "\n".join(AMINES))
    done = run("library", name, *files)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


@pytest.mark.parametrize("version", ["2000", "3000"])
def test_a_reaction_of_indigo(version):
    indigo = Indigo()
    indigo.setOption("molfile-saving-mode", version)
    reaction = indigo.loadQueryReaction(
        "[*:1]C(=O)Cl.[*:2]N([H])[H]>>[*:1]C(=O)N[*:2] |$_R1;;;;_R2;;;;_R1;;;;_R2$|"
    )
    table = indigo.createArray()
    for smiles in CHLORIDES, AMINES:
        row = indigo.createArray()
        for own in smiles:
            row.arrayAdd(indigo.loadMolecule(own))
        table.arrayAdd(row)
    outcomes = indigo.reactionProductEnumerate(reaction, table).iterateArray()
    wanted = canon(*(own.smiles() for outcome in outcomes for own in outcome.iterateProducts()))
    assert products(saved("a.rxn", reaction.rxnfile())) == wanted and len(wanted) == 4


@pytest.mark.parametrize("is_v3000", [False, True])
def test_a_reaction_of_rdkit(is_v3000):
    reaction = rdChemReactions.ReactionFromSmarts("[C:1](=[O:2])Cl.[N:3]>>[C:1](=[O:2])[N:3]")
    name = saved("a.rxn", rdChemReactions.ReactionToRxnBlock(reaction, forceV3000=is_v3000))
    pairs = [tuple(map(Chem.MolFromSmiles, (a, b))) for a in CHLORIDES for b in AMINES]
    wanted = canon(*(Chem.MolToSmiles(reaction.RunReactants(pair)[0][0]) for pair in pairs))
    assert products(name) == wanted and len(wanted) == 6
    assert "for each of its reactants" in run("library", name).stderr
