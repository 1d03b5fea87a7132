"""Files of structures, as people save them."""

import gzip
from pathlib import Path

import openpyxl
import pytest
from commands import run
from paths import TESTS

import molgen
from molgen.reading.structures import read_structures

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
    "a source before the name": b"smiles,source,name\nCCO,a,ethyl alcohol\nCC(C)O,b,propan-2-ol\n",
    "bars": b"smiles|name\nCCO|ethyl alcohol\nCC(C)O|propan-2-ol\n",
    "name first": b"ethyl alcohol\tCCO\npropan-2-ol\tCC(C)O\n",
    "name first, with spaces": b"ethyl alcohol CCO\npropan-2-ol CC(C)O\n",
    "name first, with a header": b"ID SMILES\nethyl alcohol CCO\npropan-2-ol CC(C)O\n",
    "three words": b"No SMILES Name\n1 CCO ethyl alcohol\n2 CC(C)O propan-2-ol\n",
    "a longer heading": b"ID\tLigand SMILES\nethyl alcohol\tCCO\npropan-2-ol\tCC(C)O\n",
    "a vague heading": b"name,structure\nethyl alcohol,CCO\npropan-2-ol,CC(C)O\n",
    "isomeric": b"SMILES,cmpdname,isosmiles\nC,ethyl alcohol,CCO\nCC(C)O,propan-2-ol,\n",
    "joined files": b"smiles,name\nCCO,ethyl alcohol\nsmiles,name\nCC(C)O,propan-2-ol\n",
    "a comment": b"# some SMILES, by me\nCCO ethyl alcohol\nCC(C)O propan-2-ol\n",
    "a title that says SMILES": b"My SMILES;\nsmiles;name\nCCO;ethyl alcohol\nCC(C)O;propan-2-ol\n",
    "JSON Lines": b'{"name": "ethyl alcohol", "smiles": "CCO"}\n\n'
    b'{"smiles": "CC(C)O", "name": "propan-2-ol", "mass": 60.1}\n',
    "gzip": gzip.compress(TABLE.encode()),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(spelling):
    Path("in").write_bytes(SPELLINGS[spelling])
    assert [(entry.smiles, entry.name) for entry in read_structures("in")] == CLEAN


@pytest.mark.parametrize("name", ["a.csv", "a.tsv.gz", "a.smi", "a.sdf", "a.jsonl", "a.parquet"])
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


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            'SMILES\tName\nCCO\t"Spirit\nCOC\tether\nCCCC\t2" tube\n',
            ['"Spirit', "ether", '2" tube'],
        ),
        ('smiles,name\nCCO,"Spirit\nCOC,ether\nCCCC,butane\n', ["Spirit", "ether", "butane"]),
        (
            'name,smiles\n"Spirit,CCO\nether,COC\n"two\nlines",CCCC\n',
            ["Spirit", "ether", "two lines"],
        ),
        ("CCO\tSmile\nCOC\tSMILES\nCCCC\tname\n", ["Smile", "SMILES", "name"]),
        ("Smile,CCO\nether,COC\nbutane,CCCC\n", ["Smile", "ether", "butane"]),
    ],
)
def test_no_row_vanishes(text, names):
    Path("in").write_text(text)
    entries = read_structures("in")
    assert [entry.smiles for entry in entries] == ["CCO", "COC", "CCCC"]
    assert [entry.name.strip('"') for entry in entries] == [name.strip('"') for name in names]


def test_quotes_that_may_hide_rows_are_refused():
    Path("in.csv").write_text('smiles,name\nCCO,"Spirit\nCOC,ether\nCCCC,2"\n')
    with pytest.raises(molgen.InputError, match="line 2: a quote"):
        read_structures("in.csv")


@pytest.mark.parametrize("column", [None, "2"])
def test_a_bad_first_row_is_no_header(column):
    Path("in.csv").write_text("1,C1CC\n2,CCO\n3,COC\n")
    report = molgen.validate("in.csv", "C2H6O", column=column)
    assert (report.read, report.invalid_lines) == (3, (1,))


def test_two_like_columns_are_refused():
    Path("in.csv").write_text("reactant_smiles,product_smiles\nCCO,CC=O\n")
    with pytest.raises(molgen.InputError, match="`column`"):
        read_structures("in.csv")
    assert read_structures("in.csv", "product_smiles")[0].smiles == "CC=O"


@pytest.mark.parametrize("row", ["{} x", "{}\tx", '"{}",x', "{},x", "x,{}", "x {}"])
def test_a_suffix_stays_with_its_smiles(row):
    Path("in").write_text(row.format(smiles := "C[C@H](O)[C@H](C)N |&1:1,3|"))
    assert read_structures("in")[0][1:3] == (smiles, "x")


def test_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Notes on this workbook"])
    sheets = book.create_sheet("first"), book.create_sheet("second")
    for row in (["My alcohols"], [], ["Mass", "SMILES", "Name"], *([46.5, *row] for row in CLEAN)):
        sheets[0].append(row)
    sheets[1].append(["CCN"])
    book.save("in.xlsx")
    with pytest.warns(UserWarning, match="only the sheet 'first'"):
        entries = read_structures("in.xlsx")
    assert [entry[:3] for entry in entries] == [(4, *CLEAN[0]), (5, *CLEAN[1])]
    Path("cut.xlsx").write_bytes(Path("in.xlsx").read_bytes()[:900])
    with pytest.raises(molgen.InputError, match="Excel workbook"):
        read_structures("cut.xlsx")


def test_other_columns_are_carried():
    Path("in.csv").write_text('W,Name,SMILES,note,note\n7,ethanol,CCO,=1+1,"a\tb"\n')
    assert run("describe", "in.csv", "--descriptors", "W").stdout.splitlines() == [
        "smiles,name,W,W_input,note,note 5",
        "CCO,ethanol,4,7,'=1+1,a b",
    ]
    model = TESTS / "stored/models-1/mlr.json"
    (row,) = molgen.qspr.predict(model, "in.csv")
    assert (row["name"], row["W"], row["note"]) == ("ethanol", "7", "=1+1")


def test_a_huge_smiles_is_refused():
    with pytest.raises(molgen.InputError, match="5,000 atoms"):
        molgen.Molecule("C" * 5001)


def test_another_code_page_gets_a_warning():
    Path("in.smi").write_bytes("CCO этанол\n".encode("cp1251"))
    with pytest.warns(UserWarning, match="garbled"):
        assert read_structures("in.smi")[0].smiles == "CCO"
