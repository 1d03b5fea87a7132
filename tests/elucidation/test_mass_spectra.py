"""`elucidate` on EI spectra: textbook ones, and a made-up library."""

import random
import shlex
import warnings
from collections import Counter

import pytest
from commands import run
from paths import ROOT
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula

import molgen
from molgen import InputError

ESTER = ROOT / "examples/ester.msp"
# The chief peaks, with rounded intensities.
TEXTBOOK = {
    "CCCC(C)=O": {27: 12, 39: 8, 41: 14, 43: 100, 58: 10, 71: 11, 86: 20},
    "CCC(=O)CC": {27: 30, 28: 10, 29: 75, 57: 100, 86: 21},
    "CCCCN": {27: 4, 28: 6, 30: 100, 41: 4, 44: 3, 73: 8},
    "CCNCC": {27: 12, 28: 20, 29: 12, 30: 80, 44: 28, 58: 100, 72: 18, 73: 30},
    "CCC(C)O": {27: 15, 29: 12, 31: 20, 41: 12, 43: 12, 45: 100, 59: 20, 74: 1},
    "CC(C)(C)O": {31: 30, 39: 8, 41: 20, 43: 14, 57: 10, 59: 100},
}

pytestmark = pytest.mark.usefixtures("in_empty_folder")


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def record(peaks, **fields):
    lines = [f"{name}: {value}" for name, value in ({"Name": "x"} | fields).items()]
    return "\n".join(
        [*lines, f"Num Peaks: {len(peaks)}", *(f"{m} {i}" for m, i in peaks.items()), "", ""]
    )


def saved(text, name="spectrum.msp"):
    with open(name, "w") as file:
        file.write(text)
    return name


def quietly(*files, **options):
    with warnings.catch_warnings(action="ignore"):
        return molgen.elucidate(*files, **options)


def formula_of(smiles):
    return CalcMolFormula(Chem.MolFromSmiles(smiles))


@pytest.mark.parametrize("smiles", TEXTBOOK)
def test_the_rules_alone_rank_a_textbook_compound_high(smiles):
    found = quietly(
        saved(record(TEXTBOOK[smiles])), formula=formula_of(smiles), likelihood=False, top=2
    )
    assert molgen.Molecule(smiles) in [own.molecule for own in found]
    assert found.parts(0)["likelihood"] == 0


@pytest.mark.kernel
@pytest.mark.parametrize(
    "formula",
    [
        "C5H10O2",
        "C3H6O2S",
        "C2H7O2PS",
        "C3H5N3",
        "C3H4BrCl",
        "CH4",
        "C3H8N[chg=+1]",
        "C3H6S[val=4]S",
    ],
)
def test_each_isomer_is_ranked_once(formula):
    is_plain = "[" not in formula
    expected = molgen.isomers(formula, higher_valences=is_plain, merge_kekule=True)
    found = quietly(ESTER, formula=formula, top=0)
    assert found.is_complete and Counter(own.molecule for own in found) == Counter(expected)


def made_up_spectrum(smiles):
    """No rule of chemistry gives this: each kind of atom has a peak of its own."""
    atoms = Chem.MolFromSmiles(smiles).GetAtoms()
    return Counter((40 if atom.GetSymbol() == "C" else 53) + atom.GetTotalNumHs() for atom in atoms)


@pytest.fixture
def library():
    formulas = "C6H12O", "C8H16O", "C6H14O", "C8H18O", "C6H10O"
    chosen = random.Random(1).sample(
        [s for f in formulas for s in molgen.isomers(f).smiles()], 1000
    )
    return saved("".join(record(made_up_spectrum(s), SMILES=s) for s in chosen), "library.msp")


@pytest.mark.kernel
@pytest.mark.large
def test_a_library_teaches_what_the_rules_cannot_know(library, tmp_path):
    true = made_up_spectrum("CC(C)(C)CC(C)=O")
    options = {"formula": "C7H14O", "likelihood": False, "top": 1}
    name = saved(record(true))
    assert made_up_spectrum(quietly(name, **options)[0].molecule.smiles) != true
    for _ in "fitted", "cached":
        assert (
            made_up_spectrum(quietly(name, library=library, **options)[0].molecule.smiles) == true
        )
        assert len(list(tmp_path.glob("cache/molgen/library-*"))) == 1


@pytest.mark.kernel
def test_pruning_and_threads_do_not_change_the_best(library):
    for options in {"formula": "C6H10O"}, {"formula": "C6H10O", "library": library}:
        every = quietly(ESTER, top=0, jobs=1, **options)
        assert list(quietly(ESTER, top=10, jobs=2, **options)) == list(every)[:10]


@pytest.mark.large
def test_a_library_says_what_it_leaves_out(library):
    with open(library, "a") as file:
        file.write(record({15: 1}, SMILES="C(("))
    assert (
        "left out 1 of its records"
        in run("elucidate", ESTER, "--formula", "C5H10O2", "--library", library).stderr
    )
    with pytest.raises(InputError, match="needs 20 or more"):
        quietly(ESTER, formula="C5H10O2", library=ESTER)


def test_the_columns_add_up_and_the_advice_can_be_pasted():
    done = run("elucidate", ESTER, "--formula", "C5H10O2", "--top", "0")
    rows = [line.split("\t") for line in done.stdout.splitlines()]
    assert len(rows) >= molgen.count("C5H10O2")  # so the advice was not applied
    assert all(
        float(total) == pytest.approx(float(a) + float(b), abs=0.011) for _, total, a, b in rows
    )
    advice = next(line for line in done.stderr.splitlines() if "methyl ester" in line)
    flag = shlex.split(advice.partition("applied: ")[2])[:2]
    narrowed = run("elucidate", ESTER, "--formula", "C5H10O2", *flag).stdout
    assert [line.split()[0] for line in narrowed.splitlines()] == ["CCCC(=O)OC", "COC(=O)C(C)C"]


def test_candidates_may_differ_in_formula():
    found = quietly(ESTER, candidates=["CCCCCCO", "CCOC(=O)CC", "CCCC(=O)OC"], likelihood=False)
    assert len(found) == 3 and found[0].molecule == molgen.Molecule("CCCC(=O)OC")


def test_nmr_and_a_mass_spectrum_are_both_used():
    carbons = saved("174.1, 51.4, 36.0, 18.5, 13.7", "carbons.txt")
    found = quietly(carbons, ESTER, predictor="increments")
    assert found[0].molecule == molgen.Molecule("CCCC(=O)OC")
    assert found.parts(0)["mass spectrum"] > 0 != found.parts(0)["shifts"]


def test_the_formula_is_proposed_from_the_molecular_ion():
    peaks = {50: 14, 51: 25, 74: 6, 75: 6, 77: 100, 78: 7, 156: 78, 157: 5.2, 158: 76, 159: 5}
    done = run("elucidate", saved(record(peaks)), "--top", "1", "--time-limit", "20")
    assert "m/z 156 as the molecular ion" in done.stderr and "absent" not in done.stderr
    assert done.stdout.startswith("Brc1ccccc1\t")


def test_an_absent_molecular_ion_is_noticed():
    assert "seems to be absent" in run("elucidate", saved(record(TEXTBOOK["CC(C)(C)O"]))).stderr


def test_each_of_several_spectra_gets_an_answer():
    text = "".join(record(TEXTBOOK[s], Name=s, Formula="C5H10O") for s in list(TEXTBOOK)[:2])
    answers = quietly(saved(text), top=1).by_spectrum()
    assert len(answers) == 2
    assert all(
        found[0].molecule == molgen.Molecule(label.split()[0]) for label, found in answers.items()
    )


@pytest.mark.kernel
def test_the_report_names_the_fragments_and_keeps_text_as_text():
    name = saved(record(TEXTBOOK["CCCC(C)=O"], Name="<script>") * 2)
    quietly(name, formula="C5H10O", top=1).write("report.html")
    with open("report.html", encoding="utf-8") as file:
        page = file.read()
    assert "measured above, predicted below" in page and "<script>" not in page
    assert "<b>43</b> (100%) C2H3O+" in page and "<b>58</b> (10%) C3H6O+" in page


def test_tandem_spectra_are_refused():
    with pytest.raises(InputError, match="molgen formulas"):
        quietly(saved(record({43: 1}, Precursor_type="[M+H]+")), formula="C3H6O")
