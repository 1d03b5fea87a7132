"""The increments against textbook shifts, and what is learned on top of them."""

import random
import statistics

import pytest
from rdkit import Chem

import molgen
from molgen import InputError
from molgen.properties.kernel_graphs import kernel_graph
from molgen.shifts import learning
from molgen.shifts.increments import built_in_model

pytestmark = pytest.mark.kernel

# In CDCl3, in the order of the carbons (Fulmer et al., Organometallics 2010, 29, 2176).
SOLVENTS = {
    "CC(=O)OCC": [21.0, 171.4, 60.5, 14.2],
    "Cc1ccccc1": [21.5, 137.9, 129.1, 128.3, 125.3, 128.3, 129.1],
    "CCCCCC": [14.1, 22.7, 31.6, 31.6, 22.7, 14.1],
    "CC(=O)CC": [29.5, 209.6, 36.9, 7.9],
    "n1ccccc1": [149.9, 123.8, 136.0, 123.8, 149.9],
    "CC#N": [1.9, 116.4],
    "C1CCOC1": [25.6, 25.6, 68.0, 68.0],
    "CCN(CC)CC": [11.6, 46.3, 46.3, 11.6, 46.3, 11.6],
    "CS(C)=O": [40.8, 40.8],
    "C[N+](=O)[O-]": [62.5],
}


def predicted(model, mol):
    return {atom: shift for atom, shift, _ in model.predict(*kernel_graph(mol))}


def test_increments_are_near_measured_shifts():
    errors = [
        abs(own - measured)
        for smiles, shifts in SOLVENTS.items()
        for own, measured in zip(
            predicted(built_in_model(), Chem.MolFromSmiles(smiles)).values(), shifts, strict=True
        )
    ]
    assert statistics.fmean(errors) < 2.5 and max(errors) < 13


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache/molgen"


def invented(smiles):
    """Unlike in nature, each chlorine two bonds away adds 12 ppm more."""
    mol = Chem.MolFromSmiles(smiles)
    apart = Chem.GetDistanceMatrix(mol)
    chlorines = [atom.GetIdx() for atom in mol.GetAtoms() if atom.GetSymbol() == "Cl"]
    return {
        a: s + 12 * sum(apart[a, c] == 2 for c in chlorines)
        for a, s in predicted(built_in_model(), mol).items()
    }


def as_table(molecules):
    rows = (
        f"{s}\t" + " ".join(f"{a}:{shift:.2f}" for a, shift in invented(s).items())
        for s in molecules
    )
    return "\n".join(["smiles\tc13", *rows])


def as_sd_file(molecules):
    """With its hydrogens as atoms, and a field that is wrapped."""
    records = []
    for smiles in molecules:
        peaks = "".join(f"{shift:.2f};0.0T;{a}|" for a, shift in invented(smiles).items())
        block = Chem.MolToMolBlock(Chem.AddHs(Chem.MolFromSmiles(smiles)))
        records.append(
            f"{block}> <Spectrum 1H 0>\n1.2;0.0;9|\n\n> <Spectrum 13C 1>\n{peaks[:20]}\n"
            f"{peaks[20:]}\n\n$$$$\n"
        )
    return "".join(records)


@pytest.mark.parametrize("written", [as_table, as_sd_file])
def test_what_is_learned_carries_over_to_other_molecules(tmp_path, cache, written):
    (path := tmp_path / "shifts").write_text(written(m.smiles for m in molgen.isomers("C6H12Cl2")))
    model = learning.learned_model(str(path))
    unseen = [m.smiles for m in molgen.isomers("C7H15Cl")]

    def error(own):
        return statistics.fmean(
            abs(predicted(own, Chem.MolFromSmiles(s))[a] - shift)
            for s in unseen
            for a, shift in invented(s).items()
        )

    assert error(model) < 0.35 * error(built_in_model())


def test_a_prediction_does_not_depend_on_the_spelling(tmp_path, cache):
    drugs = [
        "CN1CCCC1c1cccnc1",
        "COc1ccc2cc(C(C)C(=O)O)ccc2c1",
        "CC1=CCC2CC1C2(C)C",
        "Clc1ccc2[nH]ccc2c1",
    ]
    (path := tmp_path / "shifts").write_text(as_table(drugs))
    model = learning.learned_model(str(path))
    for mol in map(Chem.MolFromSmiles, drugs):
        wanted = sorted(predicted(model, mol).values())
        for seed in range(5):
            order = random.Random(seed).sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
            other = Chem.MolFromSmiles(
                Chem.MolToSmiles(Chem.RenumberAtoms(mol, order), canonical=False)
            )
            assert sorted(predicted(model, other).values()) == pytest.approx(wanted, abs=1e-3)


def test_the_cache(tmp_path, cache, monkeypatch):
    (path := tmp_path / "shifts").write_text(as_table(["CCCl"]))
    first = predicted(learning.learned_model(str(path)), mol := Chem.MolFromSmiles("CCCl"))
    (stored,) = cache.iterdir()
    stored.write_bytes(stored.read_bytes()[:-3])
    assert predicted(learning.learned_model(str(path)), mol) == first
    monkeypatch.setattr(learning, "fitted_weights", None)
    assert predicted(learning.learned_model(str(path)), mol) == first
    path.write_text(as_table(["CCCCl"]))
    with pytest.raises(TypeError):
        learning.learned_model(str(path))


def test_bad_records(tmp_path, cache):
    (path := tmp_path / "shifts").write_text(as_table(["CCCl"]) + "\nCCO\t2:58\nC(\t0:1\n")
    with pytest.warns(UserWarning, match="left out 2 of its records, the first at line 3"):
        learning.learned_model(str(path))
    path.write_text("smiles,name\nCCO,ethanol\n")
    with pytest.raises(InputError, match="has no assigned spectra"):
        learning.learned_model(str(path))
