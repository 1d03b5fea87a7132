"""Tables, drawings and pictures."""

import csv
import json
import pickle
import re
import warnings
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from commands import run
from paths import ROOT
from PIL import Image
from pyarrow import parquet
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import molgen
from molgen import Molecule
from molgen.atoms.compositions import spell_number
from molgen.molecules.drawing import laid_out
from molgen.molecules.molecule import parsed
from molgen.writing.formats import FORMATS

pytestmark = pytest.mark.usefixtures("in_empty_folder")

COLUMNS = ["formula", "canonical_smiles", "inchikey", "symmetry"]
HOSTILE = ["<script>alert(1)</script>", "=1+1", "@SUM(A1)", "-2+3", "$$$$", 'a,"b"']


def rows_of(name):
    if name.endswith(".parquet"):
        return parquet.read_table(name).to_pylist()
    with open(name, newline="") as file:
        if name.endswith(".jsonl"):
            return list(map(json.loads, file))
        return list(csv.DictReader(file, delimiter="\t" if name.endswith(".tsv") else ","))


def symmetry(molecule):
    graph = molecule.to_networkx()
    matcher = nx.isomorphism.GraphMatcher(graph, graph, dict.__eq__, dict.__eq__)
    return sum(1 for _ in matcher.isomorphisms_iter())


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.jsonl", "a.parquet"])
def test_tables(name):
    found = molgen.isomers("C4H4-6O0-1")
    written, rows = found.write(name, columns=COLUMNS), rows_of(name)
    assert written == len(rows)
    assert [row["smiles"] for row in rows] == list(found.smiles())
    for row in rows:
        mol, molecule = Chem.MolFromSmiles(row["smiles"]), Molecule(row["smiles"])
        assert row["formula"] == CalcMolFormula(mol)
        assert row["canonical_smiles"] == Chem.MolToSmiles(mol)
        assert row["inchikey"] == Chem.MolToInchiKey(mol)
        assert row["symmetry"] == (str if name[-2:] == "sv" else int)(symmetry(molecule))


@pytest.mark.parametrize("name", ["a.csv", "a.jsonl", "a.parquet"])
@pytest.mark.parametrize(("formula", "total"), [("C2H7", 0), ("C8H10", 4679)])
def test_tables_without_columns(name, formula, total):
    assert molgen.isomers(formula).write(name) == len(rows_of(name)) == total


def test_symmetry_of_aromatic_rings_and_of_very_symmetric_trees():
    molgen.isomers("C6H6", require="c1ccccc1", merge_kekule=True).write("a.csv", columns="symmetry")
    assert rows_of("a.csv")[0]["symmetry"] == "12"
    branch = "C(C(C)(C)C)(C(C)(C)C)C(C)(C)C"
    molgen.stereoisomers(f"C({branch})({branch})({branch}){branch}").write(
        "a.csv", columns="symmetry"
    )
    assert rows_of("a.csv")[0]["symmetry"] == str(24 * 6**16)


@pytest.mark.parametrize("options", [{}, {"coordinates": True}, {"columns": "inchikey"}])
@pytest.mark.parametrize("formula", ["C4H6ClF", "C6H6", "CH4", "C2H5O2-"])
def test_sdf_has_titles_fields_and_no_invented_stereo(formula, options):
    found = molgen.isomers(formula)
    found.write("a.sdf", **options)
    for line, mol in zip(found.smiles(), Chem.SDMolSupplier("a.sdf"), strict=True):
        assert mol.GetProp("_Name") == mol.GetProp("SMILES") == line
        assert Chem.MolToSmiles(mol) == Chem.CanonSmiles(line)
        assert len({tuple(p) for p in mol.GetConformer().GetPositions()}) == mol.GetNumAtoms()
        assert mol.HasProp("inchikey") == ("columns" in options)


def test_laid_out_sdf_keeps_kekule_forms_apart():
    molgen.isomers("C8H10", require="c1ccccc1").write("a.sdf", coordinates=True)
    assert molgen.validate("a.sdf", "C8H10").unique == 5


def test_sdf_of_a_metal_complex():
    found = molgen.substitute("square-planar", ["[NH3]:2", "Cl:2"])
    with warnings.catch_warnings(action="ignore"):
        assert found.write("a.sdf") == 2
    assert [mol.GetProp("SMILES") for mol in Chem.SDMolSupplier("a.sdf")] == list(found.smiles())


def texts_of(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize(
    ("arguments", "heading"),
    [
        ("enumerate C4H6", "C4H6: 9 of 9 structures"),
        ("enumerate C6H6 --limit 5", "C6H6: 5 of 217 structures"),
        ("enumerate C8H10N4O2 --limit 3", "C8H10N4O2: 3 of 276,652,424,652 structures"),
        ("enumerate C7H16 --stereo --limit 2", "C7H16: 2 of 11 structures"),
        ("substitute c1ccc2Oc3ccccc3Oc2c1 Cl:4 --limit 2", "2 of 22 structures"),
        ("stereo CC(O)C(Cl)C=CC --limit 2", "2 of 8 structures"),
        ("sample C20H30O2 -n 2", "2 of 2 structures"),
        ("best C6H14 --minimize wiener", "1 of 1 structure"),
        ("anneal C6H14 --minimize wiener --top 2", "2 of 2 structures"),
    ],
)
def test_every_listing_command_draws(arguments, heading):
    assert run(*arguments.split(), "-o", "a.svg").returncode == 0
    svg = Path("a.svg").read_text()
    assert texts_of(svg)[0].endswith(heading)
    assert svg.count("<svg") - 1 == int(re.search(r"(\d+) of", heading)[1])


def test_png_has_ink_in_every_cell():
    assert molgen.isomers("C5H12").write("a.png") == 3
    image = Image.open("a.png").convert("L")
    cells = [image.crop((400 * i, 80, 400 * (i + 1), 380)) for i in range(3)]
    assert image.width == 1200 and all(cell.getextrema()[0] < 50 for cell in cells)


class Page(HTMLParser):
    def __init__(self, name):
        super().__init__()
        self.tags, self.attributes, self.texts = Counter(), set(), []
        self.feed(Path(name).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.attributes |= dict(attributes).keys()

    def handle_data(self, data):
        self.texts.append(data)


def test_gallery_is_paged_and_needs_nothing_else():
    molgen.isomers("C6H6").write("a.html")
    page = Page("a.html")
    assert (page.tags["figure"], page.tags["section"]) == (217, 4)
    assert "C6H6: 217 of 217 structures" in page.texts
    assert not page.attributes & {"src", "href"}


def test_names_stay_text():
    Path("in.smi").write_text("".join(f"CCO {name}\n" for name in HOSTILE))
    for name in ("a.html", "a.svg", "a.csv", "a.jsonl", "a.sdf"):
        assert run("stereo", "in.smi", "-o", name).returncode == 0
    page = Page("a.html")
    assert page.tags["script"] == 1 and set(HOSTILE) <= set(page.texts)
    assert set(HOSTILE) <= set(texts_of(Path("a.svg").read_text()))
    guarded = ["'" * (name[0] in "=@-") + name for name in HOSTILE]
    assert [row["source"] for row in rows_of("a.csv")] == guarded
    assert [row["source"] for row in rows_of("a.jsonl")] == HOSTILE
    assert [mol.GetProp("source").strip() for mol in Chem.SDMolSupplier("a.sdf")] == HOSTILE


def test_negative_values_stay_numbers():
    found = molgen.best("C2H6O", minimize="faulon_logp")
    found.write("a.csv"), found.write("a.parquet")
    assert float(rows_of("a.csv")[0]["value"]) == rows_of("a.parquet")[0]["value"] < 0


def test_notebook_pictures_do_not_use_up_the_iterator():
    assert ElementTree.fromstring(Molecule("c1ccccc1O")._repr_svg_()).findall("{*}path")
    found = molgen.isomers("C6H6")
    assert texts_of(found._repr_svg_())[0] == "C6H6: 24 of 217 structures"
    assert len(list(found)) == 217
    assert (
        texts_of(molgen.substitute("c1ccccc1", "F:2")._repr_svg_())[0]
        == "c1ccccc1 with F:2: 3 of 3 structures"
    )
    assert "84" in texts_of(molgen.best("C8H18", maximize="wiener")._repr_svg_())


def test_a_skeleton_is_drawn_alike():
    core, rings = "c1ccccc1-c1ccccc1", set()
    for molecule in molgen.substitute(core, "Cl:3"):
        mol = laid_out(parsed(molecule), core)
        points = mol.GetConformer().GetPositions().round(2) + 0
        rings.add(frozenset(tuple(points[a.GetIdx()]) for a in mol.GetAtoms() if a.IsInRing()))
    assert len(rings) == 1


def test_a_total_past_the_range_of_floats():
    assert spell_number(31 * 10**400) == "about 3.10e+401"


def test_names_follow_their_molecules():
    Path("in.smi").write_text("CCO ethanol\nCCCO propanol\nCCCCO butanol\n")
    hits = pickle.loads(pickle.dumps(molgen.similar("CCO", "in.smi", names=True)))
    hits.reverse()
    hits.pop()
    hits.write("out.smi")
    rows = [line.split("\t")[::2] for line in Path("out.smi").read_text().splitlines()]
    assert rows == [["CCCCO", "butanol"], ["CCCO", "propanol"]]


def test_every_format_writes_something_of_its_own(tmp_path):
    written = set()
    for format in FORMATS:
        path = tmp_path / f"out.{format.extensions[0]}"
        assert molgen.isomers("C3H8O").write(path, columns="formula") == 3
        written.add(path.read_bytes())
        assert f"`.{format.extensions[0]}`" in (ROOT / "docs/files.md").read_text()
    assert len(written) == len(FORMATS)
