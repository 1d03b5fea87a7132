"""Canonical SMILES: one for each compound, and a different one for each other."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from strategies import examples

import molgen
from molgen import Molecule
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader, renumbered, without_marks
from molgen.smiles.suffix import read_suffix, split_suffix
from molgen.smiles.writer import Parts, write_line

pytestmark = pytest.mark.kernel


def shuffled(smiles, rng):
    """The same text from another atom on. `Molecule` confirms it where that matters."""
    text, suffix = split_suffix(smiles)
    atoms, bonds, *_ = read_line(without_marks(text))
    order = rng.sample(range(len(atoms)), len(atoms))
    new = {v: i for i, v in enumerate(order)}
    marks = renumbered(StereoReader(read_line(text)).marks(read_suffix(text, suffix)), new)
    return write_line(
        Parts([atoms[v] for v in order], [(new[a], new[b], s) for a, b, s in bonds], marks)
    )


@pytest.mark.parametrize("formula", ["C8H8", "C5H5NO", "C4H4N2S", "C3H4N[chg=+1]O[chg=-1]N"])
@pytest.mark.large
def test_classes_are_rdkits(formula):
    lines = list(molgen.isomers(formula).smiles())
    lines = [s for s in lines if Chem.MolFromSmiles(s).GetAromaticAtoms()] + lines[
        :: len(lines) // 200
    ]
    pairs = {(canonical_smiles(s), Chem.CanonSmiles(s)) for s in lines}
    assert len(pairs) == len({ours for ours, _ in pairs}) == len({theirs for _, theirs in pairs})
    assert all(Chem.CanonSmiles(ours) == theirs for ours, theirs in pairs)


@pytest.mark.parametrize("formula", ["C7H10", "C4H6Cl2", "C3H5NO", "C3H8OS[val=4]", "C2H5PSi"])
def test_stereoisomers_stay_themselves(formula):
    rng = random.Random(1)
    molecules = list(molgen.isomers(formula, stereo=True, merge_kekule=True))
    texts = [canonical_smiles(molecule.smiles) for molecule in molecules]
    assert len(set(texts)) == len(texts)
    for molecule, text in rng.sample(
        list(zip(molecules, texts, strict=True)), min(len(texts), 150)
    ):
        other = shuffled(molecule.smiles, rng)
        assert Molecule(text) == molecule == Molecule(other)
        # A suffix keeps the kernel's quick way from being taken.
        assert (
            text == canonical_smiles(other) == canonical_smiles(other + " ||" * (" " not in other))
        )


SYMMETRIC = [
    "OC1C(O)C(O)C(O)C(O)C1O",
    "CCC(C)C(C(C)CC)(C(C)CC)C(C)CC",
    "CC(C)(C)C(O)C(O)C(O)C(C)(C)C",
    "CC=CC(C=CC)=C(C=CC)C=CC",
    "C1=CC=CC=CC=C1",
    "CC=C1CCC(=CC)CC1",
    "CC1CC2(C1)CC(C)C2",
    "CC=C=CC(O)C=C=CC",
]


@given(st.sampled_from(SYMMETRIC), st.randoms(use_true_random=False))
@examples(24)
def test_symmetric_structures(smiles, rng):
    lines = list(molgen.stereoisomers(smiles).smiles())
    texts = [canonical_smiles(line) for line in lines]
    assert len(set(texts)) == len(lines)
    assert [canonical_smiles(shuffled(line, rng)) for line in lines] == texts
    assert list(map(canonical_smiles, texts)) == texts


@pytest.mark.parametrize(
    "smiles",
    [
        "C[C@H](CCCC(C)C)[C@H]1CC[C@@H]2[C@@]1(CC[C@H]3[C@H]2CC=C4[C@@]3(CC[C@@H](C4)O)C)C",
        "CC1=C(C(CCC1)(C)C)/C=C/C(=C/C=C\\C(=C\\C=O)\\C)/C",
        "C/C=C/C=CC=C/C.[Na+].[Cl-]",
        "COc1ccc2[nH]c([S@@](=O)Cc3ncc(C)c(OC)c3C)nc2c1",
        "C/N=c1/ccccn1C",
        "[H]/N=C(\\C)[13C@H]([2H])[N+](=O)[O-]",
        "F[Pt@SP2](Cl)(Br)I",
        "N[Co@OH17](F)(Cl)(Br)(I)O",
        "C[As@TB9](F)(Cl)(Br)I",
        "N->[Pt](Cl)(Cl)<-NC",
        "[*:1]c1ccccc1[*:2]",
    ],
)
def test_rdkit_reads_the_same_compound(smiles):
    text, mol = canonical_smiles(smiles), Chem.MolFromSmiles(smiles)
    assert Chem.CanonSmiles(text) == Chem.MolToSmiles(mol)
    assert set(map(canonical_smiles, Chem.MolToRandomSmilesVect(mol, 15, randomSeed=1))) == {text}


@pytest.mark.parametrize(
    "spellings",
    [
        ("CC(C)O", "C[C@H](C)O", "[CH3:1]C([H])(C)O"),
        ("C1CC=CCC1", "C1C/C=C\\CC1"),
        ("CC=C(C)C", "C/C=C(/C)C"),
        ("C[N+](=O)[O-]", "CN(=O)=O"),
        ("C[C@H](O)C(O)[C@H](C)O", "C[C@H](O)[C@H](O)[C@H](C)O", "C[C@H](O)[C@@H](O)[C@H](C)O"),
    ],
)
def test_what_says_nothing_is_dropped(spellings):
    assert len(set(map(canonical_smiles, spellings))) == 1


@pytest.mark.parametrize(
    "smiles",
    [r"C\[C@H\](N)O", "C[C@@@H](N)O", "CC@C", "F/C=C/", "/CC", "C[CH@](N)O", "C[C@TB99H](N)O"],
)
def test_malformed_marks_are_refused(smiles):
    with pytest.raises(molgen.InputError, match="cannot read"):
        canonical_smiles(smiles)
