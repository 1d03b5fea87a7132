"""Files of structures, as people save them."""

import gzip
from pathlib import Path

import pytest
from commands import run

import molgen
from molgen.formats.structures import read_structures

pytestmark = pytest.mark.usefixtures("in_empty_folder")

CLEAN = [("CCO", "ethyl alcohol"), ("CC(C)O", "propan-2-ol")]
TABLE = "Name;Mass;SMILES\r\nethyl alcohol;46,07;CCO\r\n;;\r\npropan-2-ol;60,1;CC(C)O\r\n"
SPELLINGS = {
    "spaces": b"CCO ethyl alcohol\nCC(C)O  propan-2-ol",
    "tabs": b"CCO\tethyl alcohol\r\n\r\nCC(C)O\tpropan-2-ol\r\n",
    "header": b"SMILES Name\nCCO ethyl alcohol\nCC(C)O propan-2-ol\n",
    "lone header": b"smiles\nCCO ethyl alcohol\nCC(C)O propan-2-ol\n",
    "header with tabs": b"smiles\tlabel\nCCO\tethyl alcohol\nCC(C)O\tpropan-2-ol\n",
    "no header": b'"ethyl alcohol",CCO\npropan-2-ol,CC(C)O\n',
    "no header or quotes": b"CCO,ethyl alcohol\nCC(C)O,propan-2-ol\n",
    "two columns of SMILES": b"id,canonical_smiles,smiles,name\n1,C,CCO,ethyl alcohol\n"
    b"2,C,CC(C)O,propan-2-ol\n",
    "mark": TABLE.encode("utf-8-sig"),
    "wide": TABLE.replace(";", "\t").encode("utf-16"),
    "title": f"sep=;\r\nMy alcohols;;\r\n\r\n{TABLE}".encode(),
    "gzip": gzip.compress(TABLE.encode()),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(spelling):
    Path("in").write_bytes(SPELLINGS[spelling])
    assert [(entry.smiles, entry.name) for entry in read_structures("in")] == CLEAN


@pytest.mark.parametrize("name", ["a.csv", "a.tsv.gz", "a.smi", "a.sdf"])
def test_our_own_files_read_back(name):
    molgen.isomers("C5H8").write(name, columns="canonical_smiles,formula")
    assert molgen.validate(name, "C5H8").coverage == 1


def test_a_bad_record_is_reported_with_its_line():
    Path("in.csv").write_text("name,structure\na,CCO\n\nb,C1CC\nc,\nd,CCN\n")
    done = run("stereo", "in.csv", "--column", "structure")
    assert (done.returncode, done.stdout) == (2, "CCO\ta\nCCN\td\n")
    assert "line 4" in done.stderr and "line 5" in done.stderr


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"CC\n" + b"C" * (2**20 + 1) + b"\nCC\n", "a line that is longer"),
        (gzip.compress(b"C" * 2**22), "a line that is longer"),
        (b"\n" * 2**21 + b"M  END\n", "record at line 1 is larger"),
    ],
    ids=["line", "zipped line", "record"],
)
def test_what_is_too_large_is_refused(tmp_path, data, cause):
    (path := tmp_path / "large.smi").write_bytes(data)
    with pytest.raises(molgen.InputError, match=cause):
        molgen.canon(path)


def test_a_huge_smiles_is_refused():
    with pytest.raises(molgen.InputError, match="5,000 atoms"):
        molgen.Molecule("C" * 5001)


def test_another_code_page_gets_a_warning():
    Path("in.smi").write_bytes("CCO этанол\n".encode("cp1251"))
    with pytest.warns(UserWarning, match="garbled"):
        assert read_structures("in.smi")[0].smiles == "CCO"
