"""Libraries, `canon` and `overlap`, against what RDKit builds."""

from itertools import product
from pathlib import Path

import pytest
from commands import run
from paths import TESTS
from rdkit import Chem

import molgen
from molgen import InputError, Molecule

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def members(scaffold, **groups):
    return by_rdkit(molgen.library({"scaffold": scaffold, "groups": groups}).smiles())


def by_rdkit(lines):
    found = list(map(Chem.CanonSmiles, lines))
    assert len(set(found)) == len(found)
    return set(found)


def spelled(template, *choices):
    return {Chem.CanonSmiles(template.format(*chosen)) for chosen in product(*choices)}


def test_the_markush_example_and_its_overlap():
    """The counts are those of Gugisch et al. (2007), section 6.2."""
    alkyls = set()
    for line in molgen.isomers("C1-6H4-14", rings=0, bonds="2=0,3=0").smiles():
        mol = Chem.MolFromSmiles(line)
        roots = [atom.GetIdx() for atom in mol.GetAtoms() if atom.GetTotalNumHs()]
        alkyls |= {Chem.CanonSmiles("I" + Chem.MolToSmiles(mol, rootedAtAtom=i)) for i in roots}
    alkyls = [
        Chem.MolToSmiles(
            m := Chem.MolFromSmiles(s), rootedAtAtom=m.GetSubstructMatch(Chem.MolFromSmarts("I"))[0]
        )[1:]
        for s in alkyls
    ]
    assert len(alkyls) == len(members("I[R]", R={"alkyl": "1-6"})) == 33
    choices = "C CC O", " ".join(alkyls), "O OC OCC C CC", "O CCl N", "[H] C CC N"
    first = spelled("c1({})c({})c({})c({})c({})c1", *map(str.split, choices))
    second = spelled("Oc1c({})c({})c({})cc1", alkyls, ["O", "C", "F"], ["N", "O", "CCl", "Br"])

    ours = list(molgen.library(TESTS.parent / "examples/markush.toml").smiles())
    assert by_rdkit(ours) == first and len(ours) == 5939
    Path("second.toml").write_text(
        'version = 1\nscaffold = "Oc1c([R1])c([R2])c([R3])cc1"\n[groups]\nR1 = { alkyl = "1-6" }\n'
        'R2 = ["OH", "Me", "F"]\nR3 = ["NH2", "OH", "CH2Cl", "Br"]'
    )
    assert by_rdkit(molgen.overlap("second.toml", ours).smiles()) == first & second != set()
    rest = molgen.overlap("second.toml", ours[:500], difference=True)
    assert by_rdkit(rest.smiles()) == second - by_rdkit(ours[:500])


def test_kinds_of_group():
    Path("r.csv").write_text("name,smiles\nnitrile,[*:1]C#N\nfuryl,c1ccoc1*\n")
    assert members("O[R1]", R1={"file": "r.csv"}) == by_rdkit(["OC#N", "Oc1ccco1"])
    assert members("[*:1]Cl", R1={"formula": "C2H5O", "forbid": "[At]O"}) == by_rdkit(
        ["ClCCO", "ClC(C)O", "ClCOC"]
    )
    assert members("N[L]O", L="(CH2)0-2") == by_rdkit(["NO", "NCO", "NCCO"])
    assert members("N[L]O", L={"alkyl": 3}) == spelled(
        "N{}O", ["CCC", "C(C)C", "CC(C)", "C(CC)", "C(C)(C)"]
    )
    assert members("C1[L][L]C1", L=["O", "C(=O)"]) == spelled("C1{}{}C1", *[["O", "C(=O)"]] * 2)
    assert members("F[A][B1]Cl", A=["", "CO"], B1=["", "S"]) == spelled(
        "F{}{}Cl", ["", "CO"], ["", "S"]
    )
    assert members(
        "c1cc[X]cc1C(=[Z])[Y]([R])C", X=["c", "n"], Z=["O", "S"], Y=["N", "P"], R="Et"
    ) == (spelled("c1cc{}cc1C(={}){}(CC)C", "cn", "OS", "NP"))
    nested = members(
        "N[R1]",
        R1=["H", "C(=O)[R2]"],
        R2=["[L]F", "Ph"],
        L={"repeat": "C([R3])", "times": "1-2"},
        R3=["H", "Me"],
    )
    links = ["C", "C(C)", "CC", "C(C)C", "CC(C)", "C(C)C(C)"]
    assert nested == {"N", "NC(=O)c1ccccc1"} | spelled("NC(=O){}F", links)


def test_a_choice_of_positions_gives_the_permutational_isomers():
    ring = "Oc1[cH:1][cH:2][cH:3][cH:4][cH:5]1"
    group = {"list": ["Cl", "Me"], "positions": [1, 2, 3, 4, 5], "count": "0-"}
    assert members(ring, R=group) == by_rdkit(
        molgen.substitute("Oc1c(*)c(*)c(*)c(*)c1*", "Cl", "C").smiles()
    )
    rivals = {name: {"list": name[1:], "positions": [1, 2]} for name in ("RF", "RI")}
    assert members("O=[CH:1][CH3:2]", **rivals) == by_rdkit(["O=C(F)CI", "O=C(I)CF", "O=CC(F)I"])


def test_stereo_survives_joining():
    spec = {
        "scaffold": ["[R1][C@@H]1CC[C@]([R2])(O)O1", "[R1]/C=C(/[R2])Cl", "[R1]C=[C@]=C([R2])F"],
        "groups": {"R1": ["Br", "C[C@H](F)Cl"], "R2": ["H", "[C@@H](N)C", "/C=C/F"]},
    }
    templates = "{}[C@@H]1CC[C@]({})(O)O1", "{}/C=C(/{})Cl", "{}C=[C@]=C({})F"
    expected = {
        Molecule(template.format(one, other).replace("//", "/"))
        for template in templates
        for one in ("Br", "F[C@H](Cl)C")
        for other in ("[H]", "[C@@H](N)C", "/C=C/F")
    }
    assert set(molgen.library(spec)) == expected


def test_reactions():
    amide = "[C:1](=[O:2])[OH].[NH2:3]>>[C:1](=[O:2])[N:3]"
    spec = {
        "reactants": {"acid": ["CC(=O)O", "OC(=O)[C@H](C)Cl", "CCO"], "amine": ["NCCN", "NCC(C)N"]},
        "reactions": [
            {"smarts": amide, "reactants": ["acid", "amine"], "name": "half"},
            {"smarts": amide, "reactants": ["acid", "half"]},
        ],
    }
    acyls = ["C(=O)C", "C(=O)[C@H](C)Cl"]
    with pytest.warns(UserWarning, match="1 of the 3 in acid"):
        assert by_rdkit(molgen.library(spec).smiles()) == spelled(
            "N({}){}N{}", acyls, ["CC", "CC(C)"], acyls
        )


@pytest.mark.parametrize("name", ["markush", "reactions"])
def test_specs_of_version_1_still_open(name):
    folder = TESTS / "stored/library-1"
    expected = (folder / f"{name}.smi").read_text().split()
    assert by_rdkit(molgen.library(folder / f"{name}.toml").smiles()) == by_rdkit(expected)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('scaffold = "C[R1]"', "R1, which is not defined"),
        ('scaffold = "C"\ngroups.R1 = "C"', "R1 is not used"),
        ('scaffold = "C[R1]"\ngroups.R1 = "C[R1]"', "holds itself"),
        ('scaffold = "C[R1]"\ngroups.R1 = "C(("', "R1: cannot read 'C\\(\\('"),
        ('scaffold = "C[R1]"\ngroups.R1 = []', "no choices"),
        ('scaffold = "C[R1]"\ngroups.R1 = "*C*"', "a \\* for each"),
        ('scaffold = "C[R1]"\ngroups.R1 = "(CH2)1-3"', "between two atoms"),
        ('scaffold = "C[R1]"\ngroups.R1 = { alkyl = "1-40" }', "limit of 100,000"),
        ('scaffold = "C[R1]"\ngroups.R1 = { alkyl = 2, ring = 1 }', "unknown key 'ring'"),
        ('scaffold = "C[R1]"\ngroups.R1 = { file = "absent.smi" }', "absent.smi"),
        ('scaffold = "C([R1])([R1])([R1])[R1]"\ngroups.R1 = { alkyl = "1-8" }', "10,000,000"),
        ('scaffold = "C[R1]"\ngroups.R1 = "C(C)(C)(C)C"', "too many bonds"),
        ('scaffold = "C[c:1]"\ngroups.R1 = { list = "C", positions = [1] }', "too few hydrogens"),
        ('reactants.a = "C"\nreactions = [{ smarts = "C>", reactants = "a" }]', "reaction SMARTS"),
        ('reactants.a = "CC=[C@]=CC"\nreactions = []', "would lose stereo"),
        ("scaffold = ", "as TOML"),
        ("", "either a scaffold or reactions"),
    ],
)
def test_bad_specs(body, cause):
    Path("spec.toml").write_text(f"version = 1\n{body}")
    with pytest.raises(InputError, match=cause):
        molgen.library("spec.toml").write("out.smi")
    assert not Path("out.smi").exists()


@pytest.mark.parametrize("head", ["", "version = 2\n"])
def test_a_spec_needs_a_known_version(head):
    Path("spec.toml").write_text(head + 'scaffold = "C"')
    with pytest.raises(InputError, match="version"):
        molgen.library("spec.toml")


def test_canon_reports_bad_records_and_keeps_names():
    Path("in.smi").write_text("OCC =a\nC1CC b\nCCO c\n[Na+].CC([O-])=O d\nC(C)(C)(C)(C)C e\n")
    done = run("canon", "in.smi", "--names", "--format", "csv", "--columns", "formula")
    assert done.stdout == "smiles,name,formula\nCCO,'=a,C2H6O\n[Na+].CC(=O)[O-],d,C2H3NaO2\n"
    assert done.returncode == 2 and "(in 'b')" in done.stderr and "line 5: " in done.stderr
    with pytest.raises(InputError, match="line 2"):
        molgen.canon("in.smi")


@pytest.mark.parametrize("name", ["a.sdf", "a.svg"])
def test_salts_can_be_written_in_any_format(name):
    assert molgen.canon(["[Na+].[O-]c1ccccc1", "*C"]).write(name) == 2
    assert "Na" in Path(name).read_text()


def test_overlap_and_stereo():
    one, other = ["C[C@H](N)O", "CC=[C@]=CC"], ["C[C@@H](N)O", "CC=[C@@]=CC", "CC(N)O"]
    assert molgen.overlap(one, other, count=True) == 0
    assert molgen.overlap(one, other, count=True, ignore_stereo=True) == 2


@pytest.mark.parametrize(
    ("smarts", "reactant", "product"),
    [
        ("[C:1]Br>>[C:1]I", "C/C=C/Br", "C/C=C/I"),
        ("[C:1]Br>>[C:1]I", "C/C=C(Cl)\\Br", "C/C=C(Cl)\\I"),
        ("[C:1]Br>>[C:1]", "C/C=C(Cl)\\Br", "C/C=C/Cl"),
        ("[C:1]=[C:2]Br>>[C:1]=[C:2]C=C", "CC/C=C\\Br", "CC/C=C\\C=C"),
        ("[N:1]O>>[N:1]N", "C/C=N/O", "C/C=N/N"),
        ("[C:1]=O>>[C:1]=CC", "C/C=C/C=O", "C/C=C/C=CC"),
        ("[C:1]Br>>[C:1]", "CC[C@](C)(F)Br", "CC[C@](C)(F)[H]"),
        ("[C@:1]Br>>[C@@:1]I", "CC[C@H](C)Br", "CC[C@@H](C)I"),
        ("[C@:1]Br>>[C@@:1]I", "CCC(C)Br", "CCC(C)I"),
        ("[P:1]>>[P:1]=O", "C[P@](CC)c1ccccc1", "C[P@](=O)(CC)c1ccccc1"),
        ("[C:1]Br>>[C:1]I", "C[C@H](Br)C[C@H](C)O |&1:1,4|", "C[C@H](I)C[C@H](C)O |&1:1,4|"),
        ("[C:1][C:2]#[C:3][C:4]>>[C:1]/[C:2]=[C:3]\\[C:4]", "CC#C/C=C/C", "C/C=C\\C=C\\C"),
        ("[C:1]/[CH:2]=[CH:3]\\[C:4]>>[C:1]/[C:2]=[C:3]/[C:4]", "CC/C=C\\C", "CC/C=C/C"),
        ("[C:1]/[CH:2]=[CH:3]\\[C:4]>>[C:1][CH2:2][CH2:3][C:4]", "C1CC=CCC1", "C1CCCCC1"),
    ],
)
def test_reactions_keep_stereo_in_any_spelling(smarts, reactant, product):
    mol = Chem.MolFromSmiles(reactant)
    spellings = [reactant] if "|" in reactant else Chem.MolToRandomSmilesVect(mol, 12, randomSeed=1)
    spellings = [smiles for smiles in spellings if not smiles.startswith("[P")]
    spec = {"reactants": {"a": spellings}, "reactions": {"smarts": smarts, "reactants": "a"}}
    assert list(molgen.library(spec).smiles()) == list(molgen.canon([product]).smiles())


def test_a_reaction_of_two_keeps_the_stereo_of_both():
    spec = {
        "reactants": {"a": "C/C=C/Br", "b": "CC/C=C\\B"},
        "reactions": {"smarts": "[C:1]Br.[C:2]B>>[C:1][C:2]", "reactants": ["a", "b"]},
    }
    assert list(molgen.library(spec)) == [molgen.Molecule("C/C=C/C=C\\CC")]


@pytest.mark.parametrize(
    ("smarts", "reactants", "product"),
    [
        (
            "[C:1]/[CH:2]=[CH:3]\\[C:4]>>[C:1][CH2:2][CH2:3][C:4]",
            ["CC/C=C\\C", "CCC/C=C/C", "CC=CC"],
            "CCCCC",
        ),
        (
            "[CH3:1][C@H:2]([N:3])[C:4]=O>>[C:1][C@H:2]([N:3])[C:4]O",
            ["C[C@H](N)C=O", "C[C@@H](N)C=O", "CC(N)C=O"],
            "C[C@H](N)CO",
        ),
    ],
)
def test_marks_in_a_template_restrict_it(smarts, reactants, product):
    spec = {"reactants": {"a": reactants}, "reactions": {"smarts": smarts, "reactants": "a"}}
    with pytest.warns(UserWarning, match="2 of the 3"):
        assert list(molgen.library(spec)) == [molgen.Molecule(product)]


def test_a_configuration_that_a_reaction_loses_draws_a_warning():
    step = {"smarts": "[C:1](Cl)Br>>[C:1](F)I", "reactants": "a"}
    with pytest.warns(UserWarning, match="lost its configuration"):
        assert list(molgen.library({"reactants": {"a": "C/C=C(Cl)/Br"}, "reactions": step})) == [
            molgen.Molecule("CC=C(F)I")
        ]
