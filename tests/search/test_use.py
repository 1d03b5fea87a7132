"""`anneal`, `best`, `sample` and `validate` as people call them."""

import csv
import json
import math
import runpy
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
from commands import run
from paths import ROOT
from rdkit import Chem
from rdkit.Chem import Crippen
from scipy import stats

import molgen
from molgen import InputError, Molecule
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.search.membership import Membership

EXAMPLES = ROOT / "examples"


pytestmark = pytest.mark.usefixtures("in_empty_folder")


def test_report_of_a_file():
    Path("in.smi").write_text("smiles\nCCCO a\nOCCC b\nCC(C)O\nC1CC\nCCO\nC(C)(C)(C)(C)C\nCC.CO\n")
    done = run("validate", "in.smi", "--formula", "C3H8O", "--json", "--missing", "left.smi")
    report = json.loads(done.stdout)
    assert [report[k] for k in ("total", "read", "unique", "invalid", "outside")] == [3, 7, 2, 2, 2]
    assert report["coverage"] == pytest.approx(2 / 3)
    assert "invalid: line 5, 7" in done.stderr and "outside: line 6, 8" in done.stderr
    assert list(map(Molecule, Path("left.smi").read_text().split())) == [Molecule("CCOC")]


@pytest.mark.parametrize("name", ["all.smi", "all.sdf.gz"])
def test_our_own_output_covers_everything(name):
    molgen.isomers("C7H8").write(name)
    report = molgen.validate(name, "C7H8")
    assert (report.unique, report.coverage, report.invalid, report.outside) == (1031, 1, 0, 0)


def test_aromatic_and_kekule_input():
    xylenes = ["Cc1ccccc1C", "CC1=CC=CC=C1C", "CC1=C(C)C=CC=C1", Chem.MolFromSmiles("CCc1ccccc1")]
    merged = molgen.validate(xylenes, "C8H10", require="c1ccccc1", merge_kekule=True)
    assert (merged.total, merged.unique, merged.outside) == (4, 2, 0)
    apart = molgen.validate(xylenes, "C8H10", require="c1ccccc1")
    assert (apart.total, apart.unique) == (5, 3)


def test_coverage_of_a_set_too_large_to_list():
    report = molgen.validate(["Cn1cnc2c1c(=O)n(C)c(=O)n2C"], "C8H10N4O2")
    assert report.coverage == 1 / 276_652_424_652
    with pytest.raises(InputError, match="limit for `missing`"):
        molgen.validate([], "C8H10N4O2", missing="left.smi")
    assert not list(Path().iterdir())


def test_uniformity_is_pearsons_test():
    members = list(molgen.isomers("C5H8").smiles())
    repeats = [3 + i % 9 for i in range(len(members) - 1)]
    drawn = [line for line, times in zip(members, repeats, strict=False) for _ in range(times)]
    expected = stats.chisquare([*repeats, 0]).pvalue
    assert molgen.validate(drawn, "C5H8").uniformity == pytest.approx(expected)


def test_uniformity_of_few_draws_from_a_large_set():
    drawn = list(molgen.sample("C20H30O2", 200, seed=1))
    report = molgen.validate(drawn, "C20H30O2")
    assert (report.unique, report.uniformity) == (200, 1)
    assert molgen.validate(drawn + drawn[:1], "C20H30O2").uniformity < 1e-6


def test_hopeless_rejection_stops():
    with (
        pytest.raises(InputError, match=r"only 0 of 3,000 draws"),
        pytest.MonkeyPatch.context() as m,
    ):
        m.setattr("molgen.search.sampling.MAX_WALK_SECONDS", 0)
        molgen.sample("C20H30O2", predicate=lambda molecule: False)


def test_the_search_for_a_start_ends(monkeypatch):
    monkeypatch.setattr("molgen.search.starts.MAX_START_SECONDS", 0)
    with pytest.raises(InputError, match="give one with `start`"):
        molgen.anneal("C20H30O2", minimize="wiener", predicate=lambda molecule: False)


def test_sample_is_repeatable():
    first, again, other = (run("sample", "C17H26Cl10", "-n", "5", "--seed", s) for s in "112")
    assert first.stdout == again.stdout != other.stdout
    assert Counter(Molecule(line).formula for line in first.stdout.split()) == {"C17H26Cl10": 5}


def test_rdkits_log_p_and_python_functions():
    values = [Crippen.MolLogP(Chem.MolFromSmiles(s)) for s in molgen.isomers("C5H10O").smiles()]
    assert molgen.best("C5H10O", minimize="logp")[0].value == pytest.approx(min(values))
    found = molgen.anneal("C5H10O", maximize=lambda m: Crippen.MolLogP(m.to_rdkit()), seed=1)
    assert found[0].value == pytest.approx(max(values))


def test_faulons_log_p_gives_the_first_rows_of_his_table():
    formulas = [f"C{n}H{2 * n + 2}O" for n in range(1, 7)]
    values = [molgen.best(formula, minimize="faulon_logp")[0].value for formula in formulas]
    assert values == pytest.approx([-0.72, -0.31, 0.11, 0.46, 0.87, 1.22], abs=0.011)


def test_energy_finds_strain():
    found = molgen.best("C4H6", minimize="energy", top=9)
    assert not found[0].molecule.to_rdkit().GetRingInfo().NumRings()
    assert found[-1].molecule.to_rdkit().GetRingInfo().NumRings()


def test_frozen_bonds_leave_the_positional_isomers():
    found = molgen.anneal(
        "C10H14",
        start="Cc1ccc(C)c(C)c1C",
        freeze="c:c",
        forbid="[CX4][CX4]",
        merge_kekule=True,
        minimize="wiener",
        top=10,
        steps=500,
        seed=1,
    )
    names = {Chem.MolToSmiles(molecule.to_rdkit()) for molecule, _ in found}
    tetramethyl = ["Cc1ccc(C)c(C)c1C", "Cc1cc(C)c(C)c(C)c1", "Cc1cc(C)c(C)cc1C"]
    assert names == set(map(Chem.CanonSmiles, tetramethyl))


def test_shift_model_from_a_file():
    Path("model.csv").write_text("subtree,coefficient\nconstant,-2.3\nCC,9.1\nCCC,9.4\nCCCC,-2.5\n")
    goal = {"target": "shift:model.csv=38.7"}
    (true,) = molgen.best("C[iso=13]C5H14", **goal)
    (found,) = molgen.anneal("C[iso=13]C5H14", method="kvasnicka", steps=300, seed=1, **goal)

    def shift(molecule):
        root = [atom.isotope for atom in molecule.atoms].index(13)
        spheres = Counter(nx.shortest_path_length(molecule.to_networkx(), root).values())
        return -2.3 + 9.1 * spheres[1] + 9.4 * spheres[2] - 2.5 * spheres[3]

    nearest = min(map(shift, molgen.isomers("C[iso=13]C5H14")), key=lambda s: abs(s - 38.7))
    assert true.value == found.value == pytest.approx(nearest)


def test_statistics_follow_boltzmann():
    """Butane and isobutane differ by 1 in cost, so the specific heat follows from the mean."""
    options = "--temperature 2 --final-temperature 0.5 --cooling 0.5 --steps 30000 --seed 1"
    files = ["--statistics", "s.csv", "--plot", "s.svg"]
    done = run("anneal", "C4H10", "--minimize", "wiener", *options.split(), *files)
    assert done.stdout.split()[1] == "9"
    with open("s.csv") as file:
        rows = [{k: float(v) for k, v in row.items()} for row in csv.DictReader(file)]
    assert [row["temperature"] for row in rows] == [2, 1, 0.5]
    weights = []
    for row in rows:
        p, t = row["mean"] - 9, row["temperature"]
        weights.append(p / (1 - p) * math.exp(1 / t))
        assert row["mean_square"] == pytest.approx(81 + 19 * p)
        assert row["entropy"] == pytest.approx(stats.entropy([p, 1 - p]))
        assert row["specific_heat"] == pytest.approx(p * (1 - p) / t**2)
    assert weights == pytest.approx([weights[0]] * 3, rel=0.1)
    assert "<svg" in Path("s.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("best C6H14", "give one goal"),
        ("best C6H14 --minimize size", "unknown descriptor"),
        ("best C6H14 --target wiener", "a property and a number"),
        ("anneal C600H1202 --minimize wiener", "limit is 500"),
        ("anneal C6H14 --minimize wiener --schedule g", "unknown schedule"),
        ("anneal C6H14 --minimize wiener --start CCC", "has the formula C3H8"),
        ("anneal C6H14 --minimize wiener --statistics s.csv --plot s.gif", "must end in"),
        ("anneal C6H14 --minimize wiener --statistics s.csv -o ./s.csv", "of their own"),
        ("sample C6H14 -n -1", "n must"),
        ("validate CC --formula C2H6 -o a.smi --missing a.smi", "a file of their own"),
        ("anneal C4H11 --minimize wiener --runs 0", "runs must be"),
        ("stereo CC --count --limit 1", "not a count"),
        ("count C7H8 --require Ph", "write [cH]1"),
        ("count C7H8 --require CH3", "write [CH3]"),
        ("count C7H8 --hydrogens ArH=5", "--matches"),
        ("validate absent.smi --formula C6H14", "absent.smi"),
    ],
)
def test_bad_input(arguments, cause):
    done = run(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert not list(Path().iterdir())


@pytest.mark.slow
def test_faulon_example(capsys):
    example = runpy.run_path(EXAMPLES / "faulon.py")
    for name, carbons in [("coverage_curve", 5), ("wiener_table", 20), ("log_p_table", 6)]:
        example[name](carbons)
    printed = capsys.readouterr().out
    rows = {line.split()[0]: line.split()[1:] for line in printed.splitlines() if line}
    assert rows["C20H42"] == 3 * ["613"] + 3 * ["1330"]
    assert rows["C5H12"] == ["3"] + 8 * ["100%"]
    assert rows["C6H14O"][:3] == ["1.22", "1.23", "1.23"]


@pytest.mark.slow
def test_kvasnicka_example():
    printed = subprocess.check_output(
        [sys.executable, EXAMPLES / "kvasnicka.py", "--plateau", "2000"], text=True
    )
    path, cycle = (Molecule(line.split()[-1]) for line in printed.splitlines()[::2])
    assert (path, cycle) == (Molecule("C" * 25), Molecule("C1CCCCCCCCC1"))
    assert Path("path.png").read_bytes().startswith(b"\x89PNG")


def test_validate_says_what_may_mislead():
    Path("made.txt").write_text("C c 1 c c c c c 1\nCc1ccccc1\n\n\nC((\n")
    done = run("validate", "made.txt", "--formula", "C7H8", "-o", "report.json")
    report = json.loads(Path("report.json").read_text())
    assert (report["validity"], report["uniqueness"]) == (pytest.approx(2 / 3), 1)
    for words in ("2 blank", "tokens", "--merge-kekule", "nothing is repeated"):
        assert words in done.stderr
    assert molgen.validate(["CC", math.nan], "C2H6").invalid_lines == (2,)


@pytest.mark.parametrize(
    "arguments", ["anneal C3H8O2 --minimize wiener", "enumerate C3H8O2 -o run/"]
)
def test_a_list_in_a_pipe_is_read_once(arguments):
    done = run(*arguments.split(), "--badlist", "-", input="C\n")
    assert done.returncode == 0 and "none meets" in done.stderr


def test_a_fullerene_has_too_many_kekule_forms():
    cage = (
        "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1"
        "c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"
    )
    with pytest.raises(InputError, match="too many Kekulé forms"):
        Membership(Plan(checked_request("C60", constraints={"merge_kekule": True}))).identity(
            Molecule(cage)
        )


@pytest.mark.parametrize(
    ("formula", "options"),
    [("CH3NO2", {"valences": "N=3,5"}), ("CH3N[chg=+1]OO[chg=-1]", {})],
)
def test_both_spellings_of_a_nitro_group(formula, options):
    report = molgen.validate(["C[N+](=O)[O-]", "CN(=O)=O"], formula, **options)
    assert (report.outside, report.unique) == (0, 1)
    for pattern in ("CN(=O)=O", "C[N+](=O)[O-]", "[$([NX3](=O)=O)][#6]"):
        assert molgen.count(formula, require=pattern, **options) == 1


@pytest.mark.parametrize(
    ("formula", "charged", "hypervalent"),
    [
        ("C3H9NO", "C[N+](C)(C)[O-]", "CN(C)(C)=O"),
        ("CH3N3", "CN=[N+]=[N-]", "CN=N#N"),
        ("C4H4N2O", "c1cnc[n+]([O-])c1", "c1cncn(=O)c1"),
    ],
)
def test_both_spellings_of_other_oxides_and_of_azides(formula, charged, hypervalent):
    one, other = (
        list(molgen.isomers(formula, valences="N=3,5", require=pattern).smiles())
        for pattern in (charged, hypervalent)
    )
    assert one == other != []
    assert molgen.validate([charged], formula, valences="N=3,5").outside == 0


def test_a_negative_seed_is_another_seed():
    draws = {tuple(molgen.sample("C10H20O", 5, seed=seed).smiles()) for seed in (1, -1, 2, -2)}
    assert len(draws) == 4
