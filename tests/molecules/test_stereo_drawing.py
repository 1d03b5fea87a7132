import pytest

from molgen.molecules.parsed import ParsedSmiles
from molgen.molecules.stereo_drawing import StereoDrawing


@pytest.mark.parametrize(
    ("smiles", "labels"),
    [
        ("C[C@@H](C(=O)O)N", "S"),  # L-alanine
        ("C([C@@H](C(=O)O)N)S", "R"),  # L-cysteine
        ("C[C@@H]1CC[C@H]([C@@H](C1)O)C(C)C", "RSR"),  # (-)-menthol
        ("C[C@@H]([C@@H](C1=CC=CC=C1)O)NC", "SR"),  # (-)-ephedrine
        ("CC(=CCC/C(=C/CO)/C)C", "E"),  # geraniol
        (r"CC/C(=C(\C1=CC=CC=C1)/C2=CC=C(C=C2)OCCN(C)C)/C3=CC=CC=C3", "Z"),  # tamoxifen
        ("CCO", ""),
    ],
)
def test_labels_of_known_compounds(smiles, labels):
    drawing = StereoDrawing(ParsedSmiles(smiles))
    assert "".join(drawing.labels) == labels
    assert (drawing.svg() != drawing.svg(with_labels=False)) == bool(labels)


@pytest.mark.parametrize("pair", [("CC=[C@]=CC", "CC=[C@@]=CC"), ("C/C=C=C=C/C", r"C/C=C=C=C\C")])
def test_cumulenes_are_drawn_apart(pair):
    with pytest.warns(UserWarning, match="get no label"):
        one, other = (StereoDrawing(ParsedSmiles(smiles)).svg() for smiles in pair)
    assert one != other
