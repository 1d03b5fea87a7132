"""The kernel's short ways to a file give what the general way gives."""

import warnings

import pytest
import zstandard
from pyarrow import parquet
from rdkit import Chem

import molgen
from molgen.reading.molfiles import read_molfile, read_record
from molgen.reading.text_files import read_text
from molgen.writing.bare_tables import BARE_TABLES
from molgen.writing.molecules import molecules_of_records
from molgen.writing.records import Records

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def data_of(name):
    with open(name, "rb") as file:
        return file.read()


@pytest.mark.parametrize("options", [{}, {"stereo": True}, {"limit": 3}, {"limit": 0}])
@pytest.mark.parametrize("extension", BARE_TABLES)
def test_tables(extension, options):
    isomers = molgen.isomers("C6H8", **options)
    isomers.write(quick := f"a.{extension}")
    molecules_of_records(lambda: Records(isomers.lines())).write(general := f"b.{extension}")
    read = parquet.read_table if extension == "parquet" else data_of
    assert read(quick) == read(general)


def test_a_comma_is_quoted():
    written = []
    with BARE_TABLES["csv"](written.append, True) as write:
        write(b"CC\nC=C |c:1,2|\n")
    assert b"".join(written) == b'smiles\nCC\n"C=C |c:1,2|"\n'


@pytest.mark.parametrize("extension", ["smi.zst", "smi.gz", "parquet"])
def test_large_files_do_not_depend_on_the_jobs(extension):
    for jobs in 1, 3:
        count = molgen.isomers("C10H16O", jobs=jobs).write(f"{jobs}.{extension}")
    assert data_of(f"1.{extension}") == data_of(f"3.{extension}")
    lines = (
        parquet.read_table("1.parquet")[0].to_pylist()
        if extension == "parquet"
        else read_text(f"1.{extension}").split()
    )
    assert lines == list(molgen.isomers("C10H16O").smiles()) and len(lines) == count


def test_zstandard_is_read_whole_or_refused():
    packed = zstandard.compress(b"CCO\n") + zstandard.compress(b"COC\n" * 99)
    for name, data in ("whole.zst", packed), ("cut.zst", packed[:-3]):
        with open(name, "wb") as file:
            file.write(data)
    assert list(molgen.canon("whole.zst").smiles()) == ["CCO", "COC"]
    with pytest.raises(molgen.InputError, match="cut short"):
        molgen.canon("cut.zst")


@pytest.mark.kernel
@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("C5H7Cl", {}),
        ("C4H7N", {"merge_enantiomers": True}),
        ("C3H7P", {}),
        ("C3H8OS", {"higher_valences": True}),
        ("C8H12", {"ring_sizes": "6-8", "hydrogens": {"CH3": 0}, "rings": "1-"}),
        ("C10H12O", {"require": "c1ccccc1C=C", "merge_kekule": True}),
    ],
)
def test_stereo_sdf(formula, options):
    isomers = molgen.isomers(formula, stereo=True, **options)
    with warnings.catch_warnings(action="ignore"):
        isomers.write("a.sdf")
    records = read_text("a.sdf").split("$$$$\n")[:-1]
    assert sum("  molgen  " in record for record in records) > 0.7 * len(records)
    for record, molecule in zip(records, isomers, strict=True):
        read = read_record(record)[0]
        assert molgen.count_overlap([read], [molecule]) == 1
        if "<note>" not in record:
            assert read == read_molfile(record)[0]
            by_rdkit = Chem.RemoveHs(Chem.MolFromMolBlock(record))
            assert Chem.MolToInchi(by_rdkit) == Chem.MolToInchi(Chem.MolFromSmiles(molecule.smiles))
