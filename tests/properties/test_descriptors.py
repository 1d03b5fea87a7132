"""Indices and atom pairs, against the papers, NetworkX and RDKit."""

import csv
import json
import math
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from commands import run
from paths import TESTS
from rdkit import Chem, DataStructs
from rdkit.Chem import Descriptors, GraphDescriptors, rdFingerprintGenerator

import molgen

# Table 1 of Gugisch et al. (2007).
DECANES = TESTS / "properties/decane_indices.csv"
DIAZEPAM = "CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc21"


def test_table_1_to_the_printed_digits():
    printed = list(csv.DictReader(DECANES.read_text().splitlines()))
    computed = csv.DictReader(run("describe", DECANES).stdout.splitlines())
    assert len(printed) == 50 and len(printed[0]) == 26
    for wanted, found in zip(printed, computed, strict=True):
        for name in wanted.keys() - {"smiles", "bp"}:
            digits = len(wanted[name].partition(".")[2])
            assert f"{float(found[name]):.{digits}f}" == wanted[name], (wanted["smiles"], name)


@pytest.mark.parametrize("formula", ["C7H9NO", "C5H5ClS", "C10H10"])
def test_indices_of_cyclic_structures(formula):
    molecules = list(molgen.sample(formula, 12, seed=1))
    rows = molgen.describe(molecules, descriptors="topological,chi5,mwc11,TPSA,Chi2v,molwt")
    for molecule, row in zip(molecules, rows, strict=True):
        graph, mol = molecule.to_networkx(), Chem.MolFromSmiles(molecule.smiles)
        a, d = nx.to_numpy_array(graph), nx.floyd_warshall_numpy(graph)
        paths = (p for u in graph for v in range(u) for p in nx.all_simple_paths(graph, u, v, 5))
        expected = {
            "W": nx.wiener_index(graph),
            "MTI": (a @ (a + d)).sum(),
            "M2": (a @ a @ a).sum() / 2,
            "mwc11": np.linalg.matrix_power(a, 11).sum(),
            "twc": sum(np.linalg.matrix_power(a, k).sum() for k in range(1, len(a))),
            "lambda1": max(abs(np.linalg.eigvals(a))),
            "J": GraphDescriptors.BalabanJ(mol, dMat=d),
            "chi5": sum(
                math.prod(graph.degree(v) for v in p) ** -0.5 for p in paths if len(p) == 6
            ),
            "chi1": Descriptors.Chi1(mol),
            "chi0v": Descriptors.Chi0v(mol),
            "chi2v": row["Chi2v"],
            "TPSA": Descriptors.TPSA(mol),
            "MolWt": Descriptors.MolWt(mol),
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected)


def test_odd_structures(in_empty_folder):
    methane, salt, heavy = table = molgen.describe(["C", "CC[O-].[Na+]", "[2H]C([2H])C"])
    assert (methane["W"], methane["chi0"], methane["IC0"]) == (0, 0, pytest.approx(0.72193, 1e-5))
    assert math.isnan(salt["W"]) and math.isnan(salt["J"]) and salt["M1"] == 6
    assert heavy | {"smiles": "CC"} == molgen.describe("CC")[0]
    table.write("a.jsonl")
    assert json.loads(Path("a.jsonl").read_text().splitlines()[1])["W"] is None
    assert molgen.describe("C1CC1", descriptors="mwc200")[0]["mwc200"] == 3 * 2**200


@pytest.mark.parametrize(("name", "cause"), [("TPSB", "mean TPSA"), ("chi1001", "limit")])
def test_bad_names(name, cause):
    with pytest.raises(molgen.InputError, match=cause):
        molgen.describe("C", descriptors=name)


@pytest.mark.parametrize("name", ["J", "IC2", "TPSA"])
def test_a_descriptor_is_a_goal(name):
    highest = max(row[name] for row in molgen.describe(molgen.isomers("C5H12O"), descriptors=name))
    assert molgen.best("C5H12O", maximize=name)[0].value == highest
    assert molgen.anneal("C5H12O", maximize=name, seed=1, steps=300, runs=1)[0].value == highest


def test_table_i_of_carhart():
    assert molgen.atom_pairs("O=C1CCC(=O)CC1") == {
        **{"CX2-(2)-CX2": 2, "CX2-(2)-C.X3": 4, "C.X3-(2)-O.X1": 2, "CX2-(3)-CX2": 2},
        **{"CX2-(3)-C.X3": 4, "CX2-(3)-O.X1": 4, "CX2-(4)-CX2": 2, "C.X3-(4)-C.X3": 1},
        **{"CX2-(4)-O.X1": 4, "C.X3-(5)-O.X1": 2, "O.X1-(6)-O.X1": 1},
    }


def test_scores_of_carhart():
    assert molgen.similar("CC(C)=O", "CC(C)=C")[0].value == 0.5
    printed = {
        "CNC1=Nc2ccc(Cl)cc2C(c2ccccc2)=[N+]([O-])C1": 0.740,
        "Cc1nc2ccccc2c(=O)n1-c1ccccc1Cl": 0.687,
        "Cc1ccc2c(-c3ccccc3)nc(=O)n(C(C)C)c2c1": 0.665,
        "Cc1ccccc1-n1c(C)nc2ccccc2c1=O": 0.654,
    }
    found = molgen.similar(DIAZEPAM, reversed(printed))
    assert [(molecule.smiles, round(value, 3)) for molecule, value in found] == list(
        printed.items()
    )


def test_atoms_are_described_as_carhart_says():
    assert molgen.atom_pairs("C[N+](=O)[O-]")["O.X1-(2)-N..X3"] == 2
    assert molgen.atom_pairs("CN=[N+]=[N-]") == molgen.atom_pairs("C[N-][N+]#N")
    assert molgen.atom_pairs("c1cc[nH]c1")["C.X2-(2)-NX2"] == 2
    assert molgen.atom_pairs("[2H]C[SnH3].[Cl-]") == {"CX1-(2)-YX1": 1}


def test_similarity_is_rdkits_dice_where_nothing_is_aromatic():
    lines = list(molgen.sample("C9H17NOS", 60, seed=2).smiles())
    generator = rdFingerprintGenerator.GetAtomPairGenerator()
    prints = {s: generator.GetSparseCountFingerprint(Chem.MolFromSmiles(s)) for s in lines}
    for molecule, value in molgen.similar(lines[0], lines):
        assert value == pytest.approx(
            DataStructs.DiceSimilarity(prints[lines[0]], prints[str(molecule)])
        )


def test_atom_pairs_of_an_ylide_do_not_depend_on_the_spelling():
    assert molgen.atom_pairs("C[N+](C)(C)[CH-][P+](C)(C)C") == molgen.atom_pairs(
        "C[P+](C)(C)[CH-][N+](C)(C)C"
    )
