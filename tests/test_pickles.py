"""What a release has pickled opens, and what is pickled now names no module that may move."""

import pickle
import pickletools

import pytest
from paths import TESTS
from rdkit import Chem

import molgen
from molgen import Molecule

STORED = TESTS / "stored"


def test_pickles_of_the_first_release_open(tmp_path):
    """RDKit's SMILES of each molecule was stored beside it."""
    stored = pickle.loads((STORED / "pickles-1/public.pickle").read_bytes())
    for molecule, as_rdkit_had_it in stored["molecules"]:
        assert Chem.MolToSmiles(molecule.to_rdkit()) == Chem.CanonSmiles(as_rdkit_had_it)
        assert pickle.loads(pickle.dumps(molecule)) == molecule
    assert stored["formula"] == molgen.Formula("C2-3H6S[val=4]O+")
    assert stored["atom"] == molgen.AtomType("N", charge=1)
    assert stored["best"] == molgen.best("C5H12", maximize="wiener", top=2)
    assert stored["table"] == molgen.describe(["CCO"], descriptors="W")
    assert stored["validation"] == molgen.validate(["CCO"], "C2H6O")
    assert stored["shifts"](Molecule("[13CH3]C")) == 9.1
    assert stored["trend"]("CCO") > 0
    assert stored["qspr"]("C" * 10) == pytest.approx(10)
    assert stored["qspr"].statistics == stored["statistics"]
    assert stored["chirotope"] == molgen.chirotopes.orientation(
        [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
    )
    assert [model.elements for model in stored["conformers"]] == [tuple("CCHHHHHH")]
    assert stored["error"].position == 2
    assert [rung.double_cosets for rung in stored["ladder"][1, 5]] == [1, 1]
    (model,) = stored["models"]
    Chem.MolToMolFile(model.to_rdkit(), str(path := tmp_path / "model.mol"))
    assert list(molgen.canon(path)) == [model.molecule]


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_new_pickles_name_only_one_module(protocol):
    import distributed  # noqa: F401 (it changes how exceptions are pickled)

    stored = pickle.loads((STORED / "pickles-1/public.pickle").read_bytes())
    stored["ensemble"] = molgen.anneal("C6H14", minimize="wiener", seed=1, steps=200)
    stored["errors"] = [molgen.InputError("a"), molgen.RunError("b")]
    data = pickle.dumps(stored, protocol)
    words = {word.split(" ")[0] for _, word, _ in pickletools.genops(data) if isinstance(word, str)}
    assert {word for word in words if word.startswith("molgen.")} == {"molgen._pickles"}
    again = pickle.loads(data)
    assert {key: type(again[key]) for key in again} == {key: type(stored[key]) for key in stored}
    for key in ("molecules", "formula", "atom", "best", "table", "validation", "ensemble"):
        assert again[key] == stored[key]
    assert again["ensemble"].statistics == stored["ensemble"].statistics


def test_a_later_version_is_refused():
    with pytest.raises(ValueError, match="needs a later molgen"):
        pickle.loads(b"cmolgen._pickles\ncall\n(I99\nVFormula\nVCH4\ntR.")
