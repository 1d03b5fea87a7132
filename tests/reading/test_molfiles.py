"""MOL and SD files: their stereo, their hydrogens, and their records."""

import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from openbabel import pybel
from rdkit import Chem
from rdkit.Chem import AllChem

import molgen
from molgen.reading.molfiles import read_molfile

pytestmark = pytest.mark.usefixtures("in_empty_folder")

HARD_UNITS = [
    "CC=C=CC",
    "CC(F)=C=C(Cl)C(C)O",
    "CC=C=C=CC",
    "CC=C=C=C=CC",
    "C1CCC=C=CCCC1",
    "CC1CC2(C1)CC(C)C2",
    "C1CCC2(OC1)CCCCO2",
    "CC=C1CCC(C)CC1",
    "CC=C1CCC(=CC)CC1",
    "CC1CCC(=NO)CC1",
    "CP(CC)c1ccccc1",
    "CP1CCCC1=O",
    "CS(=O)CC",
    "Cc1ccc2c(c1)CN1CN2Cc2cc(C)ccc21",
]


def canon(structures):
    return list(molgen.canon(structures).smiles())


def read(text):
    Path("in.sdf").write_text(text)
    return canon("in.sdf")


def without_fields(text):
    return "".join(
        record.partition("M  END")[0] + "M  END\n$$$$\n" for record in text.split("$$$$\n")[:-1]
    )


def molfile(atoms, bonds, more=""):
    """Atoms are (element, x, y) or with z, and bonds (first, second, order) or with a style."""
    lines = ["", "", "", f"{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000"]
    for element, *point in atoms:
        lines.append("".join(f"{x:10.4f}" for x in [*point, 0][:3]) + f" {element:<3} 0  0")
    lines += ["".join(f"{n:3}" for n in [*bond, 0][:4]) for bond in bonds]
    return "\n".join(lines) + f"\n{more}M  END\n"


def inchis_of(*names):
    """By InChI's own reading, in a process of its own: Open Babel's copy of it would clash."""
    script = "import sys; from rdkit.Chem import MolBlockToInchi as inchi\n"
    script += "for name in sys.argv[1:]: print(inchi(open(name).read()))"
    return subprocess.check_output([sys.executable, "-c", script, *names], text=True).split()


def model_of(smiles):
    mol = Chem.AddHs(Chem.MolFromSmiles(smiles))
    assert AllChem.EmbedMolecule(mol, randomSeed=1) == 0
    return mol


@pytest.mark.parametrize("smiles", HARD_UNITS)
@pytest.mark.filterwarnings("ignore:some stereo marks cannot be drawn")
def test_every_unit_is_read_from_coordinates_and_from_wedges(smiles):
    """The models are held to their SMILES by an oracle elsewhere. The fields are left out here."""
    isomers = molgen.stereoisomers(smiles)
    expected = canon(list(isomers))
    molgen.embed(list(isomers.smiles())).write("models.sdf")
    isomers.write("flat.sdf")
    for name in ("models.sdf", "flat.sdf"):
        assert read(without_fields(Path(name).read_text())) == expected


@pytest.mark.parametrize("smiles", ["CC=C=CC", "CC(F)=C=C(Cl)C", "CC=C=C=CC", "CC=C1CCC(C)CC1"])
@pytest.mark.filterwarnings("ignore:some stereo marks cannot be drawn")
def test_inchi_sees_the_same_isomer_in_the_drawing_and_in_the_model(smiles):
    found = set()
    for isomer in molgen.stereoisomers(smiles):
        molgen.embed(isomer).write("model.sdf")
        molgen.stereoisomers(isomer).write("flat.sdf")
        (inchi,) = set(inchis_of("model.sdf", "flat.sdf"))
        found.add(inchi)
    assert len(found) == 2


@pytest.mark.parametrize("smiles", HARD_UNITS)
def test_what_is_left_open_stays_open(smiles):
    with warnings.catch_warnings(action="error"):
        molgen.canon([smiles]).write("flat.sdf")
        assert read(without_fields(Path("flat.sdf").read_text())) == canon([smiles])


@pytest.mark.parametrize(
    "smiles",
    [
        "FS(F)(F)(F)(F)c1ccccc1",
        "NC12CC3CC(CC(C3)C1)C2",
        "COP(=O)(O)OC[C@H](C)O",
        "CC(C)N(CC)CCC",
        "CC(=N)OC",
        "C=C[C@H]1CN2CC[C@H]1C[C@H]2[C@H](O)c1ccccc1",
        "C/C=C/[C@H](O)[C@]1(C)CCCO1",
    ],
)
def test_a_model_gains_no_mark(smiles):
    if "S(F)" in smiles:
        molgen.embed(smiles).write("model.sdf")
        block = without_fields(Path("model.sdf").read_text())
    else:
        block = pybel.readstring("mol", Chem.MolToMolBlock(model_of(smiles))).write("mol")
    with warnings.catch_warnings(action="error"):
        assert read(block) == canon([smiles])


@pytest.mark.parametrize("shape", ["octahedral", "trigonal-bipyramidal", "square-planar"])
def test_complexes_are_read_from_coordinates(shape):
    lines = list(molgen.substitute(shape, "F:2", "Cl:1", "Br:1-", "H:0").smiles())
    molgen.embed(lines).write("models.sdf")
    assert read(without_fields(Path("models.sdf").read_text())) == canon(lines)


def test_parities_serve_where_there_are_no_coordinates():
    for smiles in ("N[C@@H](C)C(=O)O", "C[C@@](F)(Cl)Br", "C[C@H]1CCCC[C@H]1O"):
        assert read(pybel.readstring("smi", smiles).write("mol")) == canon([smiles])


BUTANOL = [("C", 0, 0), ("C", 1.3, 0.75), ("O", 1.3, 2.25), ("C", 2.6, 0), ("C", 3.9, 0.75)]
BUTENE = [("C", 0, 0), ("C", 1.5, 0), ("C", 3, 0), ("C", 3.7, 1.3)]
CROSS = [("C", 0, 0), ("F", 1, 0), ("Cl", 0, 1), ("Br", -1, 0), ("I", 0, -1)]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (molfile(BUTANOL, [(1, 2, 1), (3, 2, 1, 1), (2, 4, 1), (4, 5, 1)]), "wide end"),
        (molfile(BUTENE, [(1, 2, 1), (2, 3, 2), (3, 4, 1)]), "no clear side"),
        (molfile(CROSS, [(1, 2, 1, 1), (1, 3, 1), (1, 4, 1, 6), (1, 5, 1)]), "ambiguous"),
        (molfile([("C", 0, 0)] * 4, [(1, 2, 1), (2, 3, 2), (3, 4, 1)]), "no coordinates"),
        (
            molfile(
                [*BUTANOL[:4], ("C", 3.9, 0.75, 1)], [(1, 2, 1), (2, 3, 1), (2, 4, 1), (4, 5, 1)]
            ),
            "flat",
        ),
    ],
    ids=lambda value: value[-12:],
)
def test_what_cannot_be_read_draws_a_warning(block, cause):
    with pytest.warns(UserWarning, match=f"line 1: the configuration .*{cause}"):
        (smiles,) = read(block)
    assert not set(smiles) & set("@/\\")


def test_a_wavy_or_crossed_bond_leaves_it_open_quietly():
    with warnings.catch_warnings(action="error"):
        assert read(molfile(BUTANOL, [(1, 2, 1), (2, 3, 1, 4), (2, 4, 1), (4, 5, 1)])) == canon(
            "CC(O)CC"
        )
        assert read(molfile(BUTENE, [(1, 2, 1), (2, 3, 2, 3), (3, 4, 1)])) == canon("CC=CC")


def test_repeat_units_are_kept():
    groups = "M  STY  1   1 SRU\nM  SAL   1  1   4\n"
    record = molfile(BUTANOL, [(1, 2, 1), (2, 3, 1), (2, 4, 1), (4, 5, 1)], groups)
    assert "|Sg:n:" in read_molfile(record)[0]


GROUPED = [
    f"C[C@H](O)[C@H](C)N{s}" for s in ("", " |&1:1,3|", " |o1:1,3|", " |&1:1,o1:3|", " |&1:3|")
]


def test_stereo_groups_are_read_and_written():
    blocks = [Chem.MolToV3KMolBlock(Chem.MolFromSmiles(smiles)) for smiles in GROUPED]
    assert read("$$$$\n".join(blocks)) == canon(GROUPED)
    molgen.canon(GROUPED).write("flat.sdf")
    molgen.embed(GROUPED).write("models.sdf")
    for name in ("flat.sdf", "models.sdf"):
        assert read(without_fields(Path(name).read_text())) == canon(GROUPED)


@pytest.mark.parametrize(
    ("smiles", "flag"), [("C[C@H](N)C(=O)O", "1"), ("C[C@H](O)[C@@H](C)O", "0"), ("C/C=C/C", "0")]
)
def test_chiral_flag(smiles, flag):
    molgen.canon(smiles).write("flat.sdf")
    molgen.embed(smiles).write("model.sdf")
    assert {Path(name).read_text().split("\n")[3][14] for name in ("flat.sdf", "model.sdf")} == {
        flag
    }


@pytest.mark.parametrize(
    "smiles", ["O=c1[nH]c2ccccc2[nH]1", "c1cc[nH]c1", "Cc1c[nH]cn1", "c1cc[nH+]cc1"]
)
def test_aromatic_bonds_with_drawn_hydrogens(smiles):
    block = Chem.MolToMolBlock(Chem.AddHs(Chem.MolFromSmiles(smiles)), kekulize=False)
    assert read(block) == canon(smiles)


def test_aromatic_bonds_with_marvins_hydrogens_or_none():
    ring = [("N", 0, 1), ("C", 1, 0.3), ("C", 0.6, -0.8), ("C", -0.6, -0.8), ("C", -1, 0.3)]
    bonds = [(i, i % 5 + 1, 4) for i in range(1, 6)]
    marvin = "M  STY  1   1 DAT\nM  SAL   1  1   1\nM  SDT   1 MRV_IMPLICIT_H\nM  SED   1 IMPL_H1\n"
    assert read(molfile(ring, bonds, marvin)) == canon("c1cc[nH]c1")
    with pytest.raises(molgen.InputError, match="draw the hydrogens"):
        read(molfile(ring, bonds))
    with pytest.warns(UserWarning, match="may lack its hydrogen"):
        mol = Chem.MolFromSmiles("O=c1[nH]c2ccccc2[nH]1")
        block = Chem.MolToMolBlock(mol, kekulize=False)
        read("\n".join(line for line in block.split("\n") if not line.startswith(("M  S", "M  Z"))))


@pytest.mark.parametrize(
    "join",
    [
        "".join,
        "\n".join,
        lambda blocks: "".join(block.rstrip() for block in blocks),
        lambda blocks: "".join(block + ">  <id>\n1\n\n" for block in blocks),
        lambda blocks: "$$$$\n\n".join(blocks),
        lambda blocks: "$$$$\n".join(block.lstrip("\n") for block in blocks),
    ],
)
@pytest.mark.parametrize("title", ["", "a name"])
def test_no_record_vanishes(join, title):
    structures = ["CCO", "COC", "CCN"]
    blocks = [title + Chem.MolToMolBlock(Chem.MolFromSmiles(smiles)) for smiles in structures]
    assert read(join(blocks)) == canon(structures)


@pytest.mark.parametrize(
    "formula",
    ["C[val=0]", "He", "O[rad=2]", "Fe[val=0]", "Na+", "Cl-", "H[rad=1]", "N[rad=3]", "H2", "HD"],
)
@pytest.mark.parametrize("coordinates", [False, True])
def test_a_bare_atom_reads_back(formula, coordinates):
    molgen.isomers(formula).write("a.sdf", coordinates=coordinates)
    assert molgen.validate("a.sdf", formula).coverage == 1
