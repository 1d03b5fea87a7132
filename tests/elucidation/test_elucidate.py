"""`elucidate` as a chemist uses it."""

import csv
import html
import pickle
import random
import sys
import types
import warnings

import pytest
from commands import run
from paths import ROOT
from rdkit import Chem
from simulated_spectra import simulated

import molgen
from molgen import InputError
from molgen.elucidation import options as module
from molgen.properties.kernel_graphs import kernel_graph
from molgen.shifts.increments import built_in_model

UNKNOWN, EUGENOL = ROOT / "examples/unknown.csv", "C=CCc1ccc(O)c(OC)c1"
CROTONATE = (
    "label,13C,hydrogens,COSY,HMBC\n1,166.6,0,,\n2,144.5,1,3 5,1 5\n3,122.7,1,2,5\n4,60.2,2,6,1 6\n"
    "5,18.0,3,2,2 3\n6,14.2,3,4,4\n"
)

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def saved(text, name="peaks.csv"):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def quietly(*files, **options):
    with warnings.catch_warnings(action="ignore"):
        return molgen.elucidate(*files, **{"predictor": "increments"} | options)


def table_of(smiles, **options):
    """With shifts that are up to 2 ppm from the increments'."""
    mol, draw = Chem.MolFromSmiles(smiles), random.Random(1)
    ranks = Chem.CanonicalRankAtoms(mol, breakTies=False)
    predicted = built_in_model().predict(*kernel_graph(mol))
    shifts = {
        a: round(shift + random.Random(ranks[a]).uniform(-2, 2), 1) for a, shift, _ in predicted
    }
    return simulated(mol, shifts, draw, **options)


@pytest.mark.kernel
@pytest.mark.parametrize(
    "smiles",
    [
        "CC(C)Cc1ccc(C(C)C(=O)O)cc1",
        "CCOC(=O)c1ccc([N+](=O)[O-])cc1",
        "CCCS(=O)(=O)N(C)C",
        "CC(O)CCN=[N+]=[N-]",
        "CCOP(=S)(OCC)CC(C)O",
        "[C-]#[N+]C1CCCCC1C",
        "CC1=CCC2CC1C2(C)C",
        "CC[N+](C)(C)CCO",
    ],
)
def test_the_compound_comes_first(smiles):
    spectra = table_of(smiles, seen=0.8, stretched=1, exchangeable=True)
    found = quietly(saved(spectra.csv()), formula=spectra.formula, top=3)
    assert Chem.CanonSmiles(found[0].molecule.smiles) == spectra.smiles
    assert len(found.stretched()) == 1


@pytest.mark.kernel
def test_a_hundred_heavy_atoms():
    smiles = "CC(C)" + "CC(C)O" * 24 + "C"
    mol = Chem.MolFromSmiles(smiles)
    shifts = {a: round(s + a / 50, 2) for a, s, _ in built_in_model().predict(*kernel_graph(mol))}
    spectra = simulated(mol, shifts, random.Random(1))
    found = quietly(
        saved(spectra.csv()), formula=spectra.formula, stretch=0, require="COC", rings=0, jobs=1
    )
    assert mol.GetNumAtoms() == 100
    assert found.is_complete and Chem.CanonSmiles(found[0].molecule.smiles) == spectra.smiles
    with pytest.raises(InputError, match="`planar` is limited to 64"):
        quietly("peaks.csv", formula=spectra.formula, planar=True)
    with pytest.raises(InputError, match="101 heavy atoms, and the limit is 100"):
        quietly("peaks.csv", formula=spectra.formula + "O")


@pytest.mark.parametrize("dept", [True, False])
def test_a_carbon_spectrum_alone(dept):
    spectra = table_of("CC(=O)OCc1ccccc1", seen=0)
    found = quietly(saved(spectra.csv(dept=dept)), formula="C9H10O2", top=3, require="c1ccccc1")
    assert spectra.smiles in [m.smiles for m, _ in found]
    labels = [row["label"] for row in found.assignment()]
    assert len(labels) == 9 and len(set(labels)) == 7


def test_the_command_names_what_it_stretches_and_is_the_same_on_any_cores():
    one, two = (
        run("elucidate", UNKNOWN, "--formula", "C10H12O2", "--predictor", "increments", "-j", j)
        for j in "12"
    )
    assert one.stdout == two.stdout and one.stdout.startswith(f"{EUGENOL}\t")
    assert "stretches COSY 6–10 (4 bonds)" in one.stderr
    scores = [float(line.split("\t")[1]) for line in one.stdout.splitlines()]
    assert scores == sorted(scores, reverse=True)


def test_nothing_is_stretched_without_need():
    with warnings.catch_warnings(action="error"):
        found = molgen.elucidate(saved(CROTONATE), formula="C6H10O2", top=0, predictor="increments")
    assert [m.smiles for m, _ in found] == ["CC=CC(=O)OCC"] and found.stretched() == []
    assert [(row["atom"], row["observed"]) for row in found.assignment()][:2] == [
        (0, 18.0),
        (1, 144.5),
    ]


def test_contradictions_name_the_peaks():
    saved(CROTONATE.replace("6,14.2,3,4,4", "6,14.2,3,4,4 5"))
    with pytest.warns(UserWarning, match=r"stretches HMBC 6→5 \(7 bonds\)"):
        assert molgen.elucidate("peaks.csv", formula="C6H10O2", predictor="increments")
    with pytest.warns(UserWarning, match="no structure of C6H10O2 fits.*HMBC 6→5"):
        assert not molgen.elucidate(
            "peaks.csv", formula="C6H10O2", stretch=0, predictor="increments"
        )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CROTONATE, {"formula": "C5H10O2"}, "signals for 6 carbons, but C5H10O2 has 5"),
        (CROTONATE, {"formula": "C6H8O2"}, "10 hydrogens, but C6H8O2 has 8: 1 on 2"),
        (CROTONATE, {"formula": "C6H14O2"}, "room for 12 hydrogens"),
        (CROTONATE.replace("18.0", "180"), {"formula": "C6H10O2"}, "signal 5 is a CH3 at 180 ppm"),
        (
            "13C,hydrogens,1H\n20,3,1\n,1,2\n",
            {"formula": "C2H6"},
            r"protons without a 13C shift \(X2\)",
        ),
        (CROTONATE, {}, "has no formula"),
        (CROTONATE, {"formula": "C6H11O2"}, "has no isomers"),
        (CROTONATE, {"formula": "C6H10O2", "time_limit": 0}, "positive number of seconds"),
        (CROTONATE, {"formula": "C6H10O2", "top": -1}, "top must be"),
        (CROTONATE, {"formula": "C6H10O2", "predictor": "learned"}, "needs `shifts`"),
        (CROTONATE, {"formula": "C6H10O2", "merge_kekule": False}, "cannot be turned off"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        quietly(saved(text), **options)


def test_a_shift_outside_its_range_is_named_and_the_ranges_can_be_turned_off():
    """The CH2 of a ketene is far upfield of any alkene's."""
    saved("13C,hydrogens\n194,0\n2.5,2\n")
    assert not quietly("peaks.csv", formula="C2H2O", stretch=0)
    assert quietly("peaks.csv", formula="C2H2O", stretch=0, shift_ranges=False)
    with pytest.warns(UserWarning, match=r"outside the usual range for signal 2 \(2.5 ppm\)"):
        assert (
            molgen.elucidate("peaks.csv", formula="C2H2O", predictor="increments")[
                0
            ].molecule.smiles
            == "C=C=O"
        )


@pytest.mark.large
def test_a_time_limit_gives_the_best_so_far():
    spectra = table_of("CC(C)CCCC(C)C1CCC2C3CC=C4CC(O)CCC4(C)C3CCC12C", seen=0)
    done = run(
        "elucidate",
        saved(spectra.csv()),
        "--formula",
        spectra.formula,
        "--time-limit",
        "4",
        "--predictor",
        "increments",
    )
    assert done.returncode == 0 and done.stdout
    assert "time limit was reached, so the search is incomplete" in done.stderr


@pytest.mark.kernel
def test_candidates_are_ranked_as_the_search_ranks_them():
    given = ["COc1ccc(CC=C)cc1O", "Oc1ccc(CC=C)cc1OC", "CC=Cc1ccc(O)c(OC)c1", "CCO", "C(", EUGENOL]
    with pytest.warns(UserWarning) as notes:
        found = molgen.elucidate(
            UNKNOWN, formula="C10H12O2", candidates=given, predictor="increments"
        )
    assert len(found) == 2 and found[0] == quietly(UNKNOWN, formula="C10H12O2")[0]
    assert sum("left out 1 of the candidates" in str(note.message) for note in notes) == 3
    assert quietly(UNKNOWN, candidates=saved("\n".join(given), "given.smi")) == found


def test_the_report_and_the_table():
    label = "<script>'&"
    found = quietly(saved(UNKNOWN.read_text().replace("\nOH,", f"\n{label},")), formula="C10H12O2")
    found.write("report.html", columns="inchikey")
    with open("report.html", encoding="utf-8") as file:
        page = file.read()
    assert page.count("<svg") == len(found) and "<script" not in page
    assert f"HMBC {label}→7 <b><sup>3</sup>J</b>" in html.unescape(page)
    assert "<td>146.4<td>" in page and "RRAFCDWBNXTKKO" in page
    found.write("table.csv")
    with open("table.csv", encoding="utf-8") as file:
        first = next(csv.DictReader(file))
    assert first == {
        "smiles": EUGENOL,
        "score": f"{found[0].value:.2f}",
        "stretched": "COSY 6–10 (4 bonds)",
    }


def test_a_pickle_keeps_the_assignments():
    found = quietly(UNKNOWN, formula="C10H12O2")
    again = pickle.loads(data := pickle.dumps(found))
    assert again == found and again.assignment() == found.assignment()
    assert b"molgen.elucidation" not in data


def test_csp5_has_the_last_word(monkeypatch):
    """A stand-in predicts the observed shifts for the runner-up, and nothing for the others."""
    saved("171.0, 60.4, 21.0, 14.2")
    before = quietly("peaks.csv", formula="C4H8O2")
    favourite, rows = before[1].molecule.smiles, before.assignment(1)

    def predict_smiles(smiles, **_):
        found = [
            types.SimpleNamespace(smiles=own, atom_index=row["atom"], shift_ppm=row["observed"])
            for own in smiles
            for row in rows
            if own == favourite
        ]
        return types.SimpleNamespace(predictions=types.SimpleNamespace(itertuples=lambda: found))

    monkeypatch.setitem(sys.modules, "csp5", types.SimpleNamespace(predict_smiles=predict_smiles))
    monkeypatch.setattr(module, "find_spec", lambda name: name == "csp5")
    after = quietly("peaks.csv", formula="C4H8O2", predictor=None)
    place = [m.smiles for m, _ in after].index(favourite)
    assert after[place].value > before[1].value
    assert all(row["predicted"] == row["observed"] for row in after.assignment(place))
