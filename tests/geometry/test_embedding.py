"""`embed` and `--buildable`."""

import math
from itertools import combinations

import numpy as np
import pytest
from commands import run
from geometry_oracle import configurations
from openbabel import pybel
from paths import ROOT
from rdkit import Chem
from rdkit.Chem import rdForceFieldHelpers, rdMolTransforms

import molgen
from molgen import InputError, Molecule

INSIDE_OUT = "C1C[C@H]2CC[C@H]1C2"
STEREO = {
    "OC(=O)C(O)C(O)C(=O)O": 3,
    "OC1C(O)C(O)C(O)C(O)C1O": 9,
    "OCC(O)C(O)C(O)CO": 4,
    "CC1C(C)C(C)C1C": 4,
    "CC1CCC(C)CC1": 2,
    "OC(=O)C1C(C(=O)O)C1C1C(C(=O)O)C1C(=O)O": 10,
    "CCC(C)C(C(C)CC)(C(C)CC)C(C)CC": 5,
    "CC=CC=CC": 3,
    "CC=C=CC": 2,
    "CC=C=C=CC": 2,
    "CC=C1CCC(C)CC1": 2,
    "CC1CC2(C1)CC(C)C2": 2,
    "CC=NO": 2,
    "C1CCCC=CCC1": 2,
    "C1CCC2CCCCC2C1": 2,
    "CC1(C)C2CCC1(C)C(=O)C2": 2,
    "C1CC2CCC1C2": 1,
    "FC12CC(C)(C1)C2": 1,
    "C1C2CC3CC1CC(C2)C3": 1,
    "C12C3C4C1C1C2C3C41": 1,
    "FC12CC3(Cl)CC(Br)(C1)CC(I)(C2)C3": 2,
    "CCS(C)=O": 2,
    "FC(Cl)=C=C=C=C(C)CC": 2,
}


@pytest.mark.parametrize("method", ["torsion", "distance"])
@pytest.mark.parametrize(("smiles", "total"), STEREO.items())
def test_the_configuration_is_the_one_asked_for(smiles, total, method):
    isomers = list(molgen.stereoisomers(smiles).smiles())
    models = molgen.embed(isomers, method=method)
    assert len(models) == total
    for isomer, model in zip(isomers, models, strict=True):
        assert set(configurations(isomer, model.coordinates)) == {True}
        assert sum(all(configurations(other, model.coordinates)) for other in isomers) == 1


@pytest.mark.parametrize(
    "smiles",
    [
        "N[C@@H](C)C(=O)O",
        "[2H][C@H](C)O",
        "[O-][N+](=O)/C=C/[C@H](F)Cl",
        "CN1CC[C@]23c4c5ccc(O)c4O[C@H]2[C@@H](O)C=C[C@H]3[C@H]1C5",
        *(f"F[Pt@SP{n}](Cl)(Br)I" for n in (1, 2, 3)),
        *(f"F[As@TB{n}](Cl)(Br)(I)N" for n in (1, 2, 7, 20)),
        *(f"F[Co@OH{n}](Cl)(Br)(I)(N)O" for n in (1, 2, 12, 30)),
    ],
)
def test_rdkit_reads_the_same_stereo(smiles):
    (model,) = molgen.embed(smiles)
    assert Molecule(Chem.MolToSmiles(Chem.RemoveHs(model.to_rdkit()))) == Molecule(smiles)


@pytest.mark.parametrize("table", [None, {}], ids=["MMFF94", "standard table"])
def test_table_one_of_molgeo(table):
    models = molgen.embed(ROOT / "examples" / "molgeo.smi", table=table)
    assert len(models) == 14
    radius = Chem.GetPeriodicTable().GetRvdw
    for model in models:
        relaxed = model.to_rdkit()
        assert rdForceFieldHelpers.MMFFOptimizeMolecule(relaxed, maxIters=5000) == 0
        apart, theirs = Chem.GetDistanceMatrix(relaxed), Chem.Get3DDistanceMatrix(relaxed)
        for a, b in combinations(range(len(apart)), 2):
            ours = math.dist(model.coordinates[a], model.coordinates[b])
            if apart[a, b] == 1:
                assert ours == pytest.approx(theirs[a, b], abs=0.001 if table is None else 0.05), (
                    model.name
                )
            elif apart[a, b] > 2:
                assert ours > 0.7 * (radius(model.elements[a]) + radius(model.elements[b])), (
                    model.name
                )


def test_a_stored_table_changes_the_model():
    stored = ROOT / "tests" / "stored" / "table-1" / "table.toml"
    phosgene, water = molgen.embed(["O=C(Cl)Cl", "O"], table=stored)
    lengths = [math.dist(phosgene.coordinates[1], phosgene.coordinates[v]) for v in (0, 2)]
    assert lengths == pytest.approx([1.25, 1.70], abs=0.002)
    angle = rdMolTransforms.GetAngleDeg(water.to_rdkit().GetConformer(), 1, 0, 2)
    assert angle == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"table": {"lengths": {"CC": 1.5}}}, "write a key like"),
        ({"table": {"lengths": {"C-Xx": 1.5}}}, "write a key like"),
        ({"table": {"lengths": {"C-C": 154}}}, "from 0.5 to 4"),
        ({"table": {"angles": {"C": "wide"}}}, "must be a number"),
        ({"table": {"bonds": {}}}, "unknown key"),
        ({"table": {"version": 2}}, "has version 2"),
        ({"method": "magic"}, "unknown method"),
        ({"tolerance": float("nan")}, "from 1 to 180"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        molgen.embed("CC", **options)


def test_a_failure_is_named_and_the_batch_goes_on(tmp_path):
    (source := tmp_path / "in.smi").write_text(f"CCO ethanol\n{INSIDE_OUT} twisted\nCN $$$$\n")
    done = run("embed", source, "-o", tmp_path / "out.sdf")
    assert done.returncode == 1
    assert "twisted" in done.stderr and "from its standard" in done.stderr
    read = list(Chem.SDMolSupplier(str(tmp_path / "out.sdf")))
    assert [mol.GetProp("_Name").strip() for mol in read] == ["ethanol", "$$$$"]
    with pytest.raises(InputError, match="cannot build"):
        molgen.embed(INSIDE_OUT)


@pytest.mark.parametrize("extension", ["sdf", "xyz", "mop"])
def test_open_babel_reads_the_files(tmp_path, extension):
    smiles = "C/C=C/[C@H](O)CC"
    models = molgen.embed(smiles)
    models.write(path := tmp_path / f"model.{extension}")
    read = pybel.readstring(extension, path.read_text())
    assert np.allclose([atom.coords for atom in read.atoms], models[0].coordinates, atol=1e-4)
    assert Molecule(read.write("smi").split()[0]) == Molecule(smiles)


def test_mopac_input_has_charge_and_spin(tmp_path):
    molgen.embed(["C[NH3+]", "[CH3]"]).write(path := tmp_path / "jobs.mop")
    jobs = [job.splitlines()[0] for job in path.read_text().strip().split("\n\n")]
    assert jobs == ["PM7 CHARGE=1", "PM7 CHARGE=0 UHF DOUBLET"]


def test_models_are_read_back_as_the_same_structures(tmp_path):
    isomers = list(molgen.isomers("C5H8", stereo=True, buildable=True))
    isomers += molgen.stereoisomers("CP1CCC1(F)F")
    molgen.embed(isomers).write(path := tmp_path / "models.sdf")
    assert list(map(Molecule, molgen.canon(path).smiles())) == isomers


def test_the_seed_decides():
    one, again, other = (molgen.embed("C1CCCCCCCCC1", seed=s)[0].coordinates for s in (1, 1, 2))
    assert (one == again).all() and (one != other).any()


def test_buildable_isomers_of_benzene():
    kept = set(molgen.isomers("C6H6", buildable=True))
    made = "C1=CC=CC=C1 C=C1C=CC=C1 C1=CC2C=CC12 C1=CC2C3C1C23 C12C3C1C1C2C31 C1=CC1C1C=C1"
    assert set(map(Molecule, made.split())) <= kept and len(kept) < 70
    assert not kept & set(map(Molecule, ["C1#CC=CCC1", "C1=C=C=CCC1"]))


@pytest.mark.parametrize(
    ("smiles", "tolerance", "kept"),
    [
        ("C12C3C4C1C1C2C3C41", None, 1),
        ("C1C23CC12C3", None, 1),
        ("C1#CCCCCCC1", None, 1),
        ("C1=CCCCCCC1", None, 2),
        ("c1ccc2c(c1)ccc1ccc3ccc4ccc5ccccc5c4c3c12", None, 1),
        ("CC1(C)S[C@@H]2[C@H](NC=O)C(=O)N2[C@H]1C(=O)O", None, 1),
        ("C1CC2CCC1C2", None, 1),
        ("C1CC2=CCC1C2", None, 0),
        ("C1c2ccccc12", None, 0),
        ("C1c2ccccc12", 25, 1),
        ("C1#CCCCCC1", None, 0),
        ("C1#CCCCCC1", 25, 1),
    ],
)
def test_buildable_stereoisomers(smiles, tolerance, kept):
    options = {"formal": True, "buildable": True, "tolerance": tolerance}
    assert molgen.stereoisomers(smiles, count=True, **options) == kept


@pytest.mark.parametrize(
    "smiles", ["C1CSC1", "C1SCS1", "C1C[SiH2]C1", "C1CPC1", "O=S1(=O)CCC1", "c1cc[se]c1", "C1CSSC1"]
)
def test_small_rings_with_long_bonds_are_buildable(smiles):
    assert molgen.stereoisomers(smiles, buildable=True, count=True) == 1


def test_xyz_has_the_energy_in_electronvolts(tmp_path):
    (model,) = models = molgen.embed("C=CCO")
    models.write(path := tmp_path / "a.xyz")
    fields = dict(word.split("=", 1) for word in path.read_text().split("\n")[1].split())
    assert float(fields["energy_kcal_mol"]) == model.energy
    assert float(fields["energy"]) == pytest.approx(model.energy * 0.0433641, abs=1e-5)
