"""RDKit and Open Babel read the output back as the molecules that were meant."""

import gzip
import re

import oracle
import pytest
from hypothesis import example, given
from rdkit import Chem
from strategies import UNUSUAL, C, formulas

import molgen

pytestmark = pytest.mark.kernel

READERS = [oracle.rdkit_structure, oracle.openbabel_structure]


def records(found, folder):
    found.write(folder / "out.sdf")
    return [text + "$$$$\n" for text in (folder / "out.sdf").read_text().split("$$$$\n")[:-1]]


def assert_all_readings_agree(found, folder):
    """Returns the canonical forms, in order."""
    lines, blocks = list(found.smiles()), records(found, folder)
    expected = oracle.forms(lines)
    for read in READERS:
        assert [oracle.canonical(*read(line)) for line in lines] == expected
        assert [oracle.canonical(*read(block, "sdf")) for block in blocks] == expected
    return expected


@given(formulas(most_atoms=5))
@example(([("Si", 4, 0, 0)] * 3 + [("S", 6, 0, 0), ("Cl", 1, 0, 0)], 3))
def test_both_formats_in_both_readers(tmp_path_factory, formula):
    found = molgen.isomers(oracle.formula_text(*formula))
    forms = assert_all_readings_agree(found, tmp_path_factory.getbasetemp())
    assert set(forms) == oracle.generate(*formula)


@pytest.mark.parametrize("atom", UNUSUAL, ids=str)
def test_each_unusual_atom(atom, tmp_path):
    formula = [C, C, atom], atom[1] + 2
    forms = assert_all_readings_agree(molgen.isomers(oracle.formula_text(*formula)), tmp_path)
    assert forms
    assert set(forms) == oracle.generate(*formula)


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        ("H2", "[H][H]"),
        ("HD", "[H][2H]"),
        ("HCl", "Cl"),
        ("DCl", "Cl[2H]"),
        ("NaCl", "Cl[Na]"),
        ("LiH", "[LiH]"),
        ("He", "[He]"),
        ("H+", "[H+]"),
        ("Cl-", "[Cl-]"),
        ("OH-", "[OH-]"),
        ("NH4+", "[NH4+]"),
        ("Mg^2+", "[Mg+2]"),
        ("C[rad=1]H3", "[CH3]"),
        ("C[val=0]", "[C]"),
        ("S[val=6]H6", "[SH6]"),
    ],
)
def test_smallest_molecules(formula, line, tmp_path):
    found = molgen.isomers(formula)
    assert list(found.smiles()) == [line]
    assert_all_readings_agree(found, tmp_path)


@pytest.mark.large
def test_more_than_nine_open_rings(tmp_path):
    formula = "S[val=6]7O2"
    lines = list(molgen.isomers(formula).smiles())
    crowded = [i for i, line in enumerate(lines) if re.search(r"O%1\d", line)]
    assert crowded
    some = set(lines[::400])
    found = molgen.isomers(formula, predicate=lambda molecule: molecule.smiles in some)
    assert any("%11" in line for line in found.smiles())
    forms = assert_all_readings_agree(found, tmp_path)
    assert len(set(forms)) == len(forms)
    for read in READERS:
        for i in crowded[:: len(crowded) // 200 + 1]:
            atoms, bonds = read(lines[i])
            assert sorted(atoms) == [("O", 2, 0, 0)] * 2 + [("S", 6, 0, 0)] * 7
            assert oracle.hydrogens_of(atoms, bonds) == 0


@pytest.mark.parametrize(
    "formula",
    ["Si30H40D10Ge[iso=74]8Br10", pytest.param("C64D130", marks=pytest.mark.slow), "C50H2O14"],
)
def test_long_lines(formula, tmp_path):
    forms = assert_all_readings_agree(molgen.isomers(formula, limit=40), tmp_path)
    assert len(set(forms)) == 40


@pytest.mark.parametrize("formula", ["C5H5N", "C3H6O2S[val=6]", "C4H8N+", "C3C[rad=1]H4D"])
def test_rdkit_accepts_output_with_its_default_settings(formula, tmp_path):
    found = molgen.isomers(formula)
    found.write(tmp_path / "out.sdf")
    from_sdf = [
        Chem.MolToSmiles(m, isomericSmiles=False) for m in Chem.SDMolSupplier(tmp_path / "out.sdf")
    ]
    from_smiles = [
        Chem.MolToSmiles(Chem.MolFromSmiles(line), isomericSmiles=False) for line in found.smiles()
    ]
    assert from_sdf == from_smiles
    assert len(from_sdf) == molgen.count(formula)


@pytest.mark.parametrize(("name", "formula"), [("a.smi", "C10H10"), ("a.sdf", "C8H8"), ("a", "C2")])
def test_gzip_holds_the_same_text_in_the_same_bytes(name, formula, tmp_path):
    molgen.isomers(formula).write(tmp_path / name)
    packed = set()
    for jobs in (1, 3):
        molgen.isomers(formula, jobs=jobs).write(tmp_path / f"{name}.gz")
        packed.add((tmp_path / f"{name}.gz").read_bytes())
    assert [gzip.decompress(data) for data in packed] == [(tmp_path / name).read_bytes()]


def test_limit_counts_sdf_records(tmp_path):
    whole = records(molgen.isomers("C8H8"), tmp_path)
    assert records(molgen.isomers("C8H8", limit=1234), tmp_path) == whole[:1234]
