"""QSPR models and trend vectors, against the papers and scikit-learn."""

import csv
import json
import runpy
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from commands import run
from paths import TESTS
from rdkit import Chem
from sklearn import cross_decomposition, decomposition, linear_model, neighbors, svm, tree
from sklearn.compose import TransformedTargetRegressor
from sklearn.model_selection import LeaveOneOut, cross_val_predict
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import molgen
from molgen import InputError, qspr, trend
from molgen.properties.selection import best_subsets

pytestmark = pytest.mark.usefixtures("in_empty_folder")

DECANES = TESTS.parent / "examples/decanes.csv"
BOILING = {
    row["smiles"]: float(row["bp"]) for row in csv.DictReader(DECANES.read_text().splitlines())
}
# Gugisch et al. (2007), section 4.3 and Table 3.
TABLE_3 = [
    ("chi2v", "0.46101 0.40131 5.5019 5.7986 41.06"),
    ("mwc4 mwc8", "0.89336 0.87999 2.4732 2.6236 196.87"),
    ("chi3v twc mwc5", "0.93721 0.92689 1.9183 2.0700 228.87"),
    ("chi3v mwc6 mwc7 mwc8", "0.95011 0.94126 1.7287 1.8759 214.27"),
    ("W chi3v twc mwc4 mwc8", "0.95814 0.94709 1.6015 1.8005 201.42"),
]


def printed(statistics):
    return "{:.5f} {:.5f} {:.4f} {:.4f} {:.2f}".format(*statistics[1:])


def matrix(structures, names):
    return np.array(
        [list(row.values())[1:] for row in molgen.describe(structures, descriptors=names)], float
    )


def test_table_3():
    model = qspr.fit(DECANES, property="bp", size="1-5")
    assert [(" ".join(row.descriptors), printed(row)) for row in model.candidates] == TABLE_3
    assert model.dropped["mwc3"] == "is fully correlated with M2" and len(model.dropped) == 30 - 18
    assert printed(qspr.fit(BOILING).statistics) == "0.97439 0.94191 1.4923 2.2476 65.53"


def test_the_example_predicts_the_other_decanes(capsys):
    runpy.run_path(DECANES.with_suffix(".py"))
    head, predictions, _ = capsys.readouterr().out.split("\n\n")
    assert head.startswith("bp = 16.793 chi3v + 0.0085894 twc - 0.69764 mwc5 + 246.86")
    others = {molgen.Molecule(line.split()[1]) for line in predictions.splitlines()}
    assert others == set(molgen.isomers("C10H22")) - set(map(molgen.Molecule, BOILING))


@pytest.mark.parametrize("seed", range(4))
def test_selection_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=(8 + 5 * seed, 9)), rng.normal(size=8 + 5 * seed)
    x[:, 5] = x[:, 1] - 2 * x[:, 3]

    def score(subset):
        design = np.column_stack([x[:, list(subset)], np.ones(len(y))])
        return -((design @ np.linalg.lstsq(design, y)[0] - y) ** 2).sum()

    before = ()
    for size, (whole, stepped) in enumerate(
        zip(best_subsets(x, y, 5, "exhaustive"), best_subsets(x, y, 5, "step-up"), strict=True), 1
    ):
        assert score(whole) == pytest.approx(max(map(score, combinations(range(9), size))))
        assert score(stepped) == pytest.approx(max(score({*before, i}) for i in range(9)))
        assert set(before) < set(before := stepped)


LEARNERS = {
    "mlr": [linear_model.LinearRegression()],
    "knn": [neighbors.KNeighborsRegressor(3)],
    "tree": [tree.DecisionTreeRegressor(min_samples_leaf=3, random_state=0)],
    "network": [
        MLPRegressor(
            hidden_layer_sizes=(4,),
            activation="tanh",
            solver="lbfgs",
            alpha=0.1,
            max_iter=500,
            random_state=0,
        )
    ],
    "svm": [svm.SVR(C=10, gamma=1 / 4)],
    "pls": [cross_decomposition.PLSRegression(3)],
    "pcr": [decomposition.PCA(3), linear_model.LinearRegression()],
}
FEW, NAMES = dict(list(BOILING.items())[::4]), "J,chi2v,chi3v,lambda1"


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("method", LEARNERS)
def test_a_saved_model_predicts_as_scikit_learn_does(method):
    qspr.fit(FEW, descriptors=NAMES, method=method).save("model.json")
    model = qspr.load("model.json")
    pipeline = make_pipeline(StandardScaler(), *LEARNERS[method])
    theirs = TransformedTargetRegressor(pipeline, transformer=StandardScaler())
    x, y = matrix(FEW, NAMES), np.array(list(FEW.values()))
    expected = theirs.fit(x, y).predict(matrix(BOILING, NAMES))
    close = {"network": 0.2, "svm": 0.02}.get(method, 1e-6)  # these stop at a tolerance
    assert [row["value"] for row in qspr.predict(model, BOILING)] == pytest.approx(
        expected, abs=close
    )
    press = ((cross_val_predict(theirs, x, y, cv=LeaveOneOut()) - y) ** 2).sum()
    assert model.statistics.r2_cv == pytest.approx(1 - press / len(y) / y.var(), abs=close)


def test_models_of_version_1_still_open():
    folder = TESTS / "stored/models-1"
    expected = json.loads((folder / "predictions.json").read_text())
    assert expected.keys() == {*LEARNERS, "trend"}
    for name, values in expected.items():
        model = (trend if name == "trend" else qspr).load(folder / f"{name}.json")
        assert {smiles: model(smiles) for smiles in values} == pytest.approx(values)
        model.save("again.json")
        before, after = (
            json.loads(p.read_text()) for p in (folder / f"{name}.json", Path("again.json"))
        )
        assert after | {"release": 0} == before | {"release": 0}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "later molgen"),
        ({"format": "molgen-trend"}, "molgen-trend file"),
        ({"descriptors": ["W"]}, "damaged"),
        ({"predictor": {"kind": "linear", "coefficients": [1], "intercept": 0}}, "damaged"),
        ({"predictor": {"kind": "os.system"}}, "damaged"),
    ],
)
def test_bad_models(change, cause):
    stored = json.loads((TESTS / "stored/models-1/mlr.json").read_text())
    Path("model.json").write_text(json.dumps(stored | change))
    with pytest.raises(InputError, match=cause):
        qspr.load("model.json")


def test_inverse_qspr_from_the_command_line():
    done = run("qspr", "fit", DECANES, "--size", "3", "-o", "bp.json", "--plot", "bp.png")
    assert "0.93721\t0.92689" in done.stdout and Path("bp.png").read_bytes().startswith(b"\x89PNG")
    values = [row["value"] for row in qspr.predict("bp.json", molgen.isomers("C10H22"))]
    assert molgen.best("C10H22", minimize="bp.json")[0].value == min(values)
    (found,) = molgen.anneal("C10H22", target="model:bp.json=170", seed=1)
    assert found.value == min(values, key=lambda value: abs(value - 170))


@pytest.mark.parametrize(
    "text",
    [
        "name;bp;SMILES\na;−0,5;CCCC\nb;36,1;CCCCC\nc;68,7;CCCCCC\nd;n/a;C\n",
        "smiles id bp\nCCCC 1 -0.5\nCCCCC 2 36.1\nCCCCCC 3 68.7\nC 4\n",
        "".join(
            f"{Chem.MolToMolBlock(Chem.MolFromSmiles('C' * n))}>  <BP>\n{bp}\n\n$$$$\n"
            for n, bp in ((4, -0.5), (5, 36.1), (6, 68.7), (1, ""))
        ),
    ],
    ids=["spreadsheet", "spaces", "sdf"],
)
def test_measurements_as_people_save_them(text):
    Path("data").write_text(text)
    with pytest.warns(UserWarning, match="1 of 4 structures have no value"):
        model = qspr.fit("data", property="bp", descriptors="HeavyAtomCount")
    assert model.equation() == "bp = 34.6 HeavyAtomCount - 138.23"


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        ("1 2 >3", {}, "line 3: '>3' is not a number"),
        ("1,200 2,300 3,100", {}, "ambiguous"),
        ("1 1 1", {}, "equal"),
        ("1 2 4", {}, "too few"),
        ("1 2 4", {"size": 2}, "from 1 to 1"),
        ("1 2 4", {"hidden": 2}, 'goes with `method="network"`'),
        ("1 2 4", {"property": "mp"}, "no column 'mp'"),
    ],
)
def test_bad_data(values, options, cause):
    Path("data").write_text("".join(f"{'C' * n}\t{v}\n" for n, v in enumerate(values.split(), 3)))
    with pytest.raises(InputError, match=cause):
        qspr.fit("data", **options)


def test_trend_vectors_follow_the_equations():
    lines = list(molgen.sample("C7H15NO", 80, seed=1).smiles())
    pairs = [set(molgen.atom_pairs(line)) for line in lines]
    active = np.array([float("CX2-(2)-OX1" in some) for some in pairs])
    model = trend.fit(zip(lines, active, strict=True), trials=50)
    for pair, score in model.scores.items():
        has = np.array([pair in some for some in pairs])
        assert score == pytest.approx(has.mean() * (active[has].mean() - active.mean()), abs=1e-11)
    assert model.explain(1)[0][0] == "CX2-(2)-OX1"
    assert model.randomisation.z > 3 and model.randomisation.p == 1 / 51
    noise = np.random.default_rng(1).permutation(active)
    assert trend.fit(zip(lines, noise, strict=True)).randomisation.p > 0.05

    scores = np.array(list(model.scores.values()))
    low, high = scores[scores < 0].sum(), scores[scores > 0].sum()
    rows = trend.rank(model, ["CCCCCl", "CCCCO"])
    for row, unseen in zip(rows, (0, 4 / 9), strict=True):
        rank = sum(model.scores.get(pair, 0) for pair in molgen.atom_pairs(row["smiles"]))
        wanted = rank, (rank - low) / (high - low), unseen
        assert (row["rank"], row["relative"], row["unseen"]) == pytest.approx(wanted)
    assert trend.rank(model, ["CCCCCl", "CCCCO"], max_unseen=0.05) == rows[:1]
