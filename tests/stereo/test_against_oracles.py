"""Stereoisomers against brute force, RDKit, InChI, geometry and published counts."""

import re
from functools import cache
from itertools import islice

import numpy as np
import pytest
import stereo_oracle
from hypothesis import assume, example, given
from hypothesis import strategies as st
from rdkit import Chem, rdBase
from rdkit.Chem import AllChem, rdCIPLabeler
from strategies import examples

import molgen
from molgen import Molecule

pytestmark = pytest.mark.kernel

FORMULAS = [
    "C9H16",
    "C8H12",
    "C8H8",
    "C10H14",
    "C12H24",
    "C6H10O3",
    "C6H6Cl4",
    "C5H9N3",
    "C6H12N+",
    "C5H9P",
    "C4H8OS[val=4]2",
    "C4H9O2P[val=5]",
    "C4H7DSiFCl",
    "C4H4N4",
]


@cache
def drawn_from(formula):
    return list(molgen.sample(formula, 300, seed=1).smiles())


@st.composite
def structures(draw, formulas=FORMULAS):
    smiles = draw(st.sampled_from(drawn_from(draw(st.sampled_from(formulas)))))
    assume(not any(atom.GetIsAromatic() for atom in Molecule(smiles).to_rdkit().GetAtoms()))
    return smiles


def listed(smiles, **options):
    return list(molgen.stereoisomers(smiles, **options).smiles())


def inchi(smiles):
    with rdBase.BlockLogs():
        return Chem.MolToInchi(Chem.MolFromSmiles(smiles), "/FixedH")


@given(structures())
@examples(150)
@example("CC1CC(C)CC(C)C1")
@example("C1(N23)N=CN(N1)C2=C3")
@example("C1=CC=CC=CC=C1")
@example("C1=NC=NC=NC=N1")
@example("N1=NN=NN=NN=N1")
@example("CC=C1C(=CC)C(=CC)C1=CC")
@example("CC=C=C1CCC(=C=CC)CC1")
@example("CC1CC2(C1)CC1(C2)CC(C)C1")
@example("CP1P(C)P(C)P1C")
@example("CC=CC(C=CC)=CC")
def test_count_listing_and_brute_force_agree(smiles):
    # The oracle knows no delocalisation, beyond that of an acid group.
    assume("+" not in smiles or "=" not in smiles)
    total, achiral = stereo_oracle.formal_counts(smiles)
    assume(total <= 64)
    found = list(molgen.stereoisomers(smiles, formal=True))
    assert molgen.stereoisomers(smiles, formal=True, count=True) == total
    assert len(found) == len(set(found)) == total
    assert sum(not isomer.is_chiral for isomer in found) == achiral
    assert {isomer.mirror_image() for isomer in found} == set(found)

    halves = list(molgen.stereoisomers(smiles, formal=True, merge_enantiomers=True))
    assert molgen.stereoisomers(smiles, formal=True, merge_enantiomers=True, count=True) == len(
        halves
    )
    assert len(halves) == (total + achiral) // 2
    assert {*halves, *(isomer.mirror_image() for isomer in halves)} == set(found)

    usual = list(molgen.stereoisomers(smiles))
    assert 1 <= len(usual) == molgen.stereoisomers(smiles, count=True)
    assert set(usual) <= set(found)
    for isomer in found[:4]:
        assert list(molgen.stereoisomers(isomer, formal=True)) == [isomer]


def all_by_rdkit(smiles):
    """Every way to set what RDKit takes for a stereo unit."""
    mol = Chem.MolFromSmiles(smiles)
    units = Chem.FindPotentialStereo(mol)
    for bits in range(2 ** len(units)):
        for i, unit in enumerate(units):
            if unit.type == Chem.StereoType.Atom_Tetrahedral:
                mol.GetAtomWithIdx(unit.centeredOn).SetChiralTag(
                    Chem.ChiralType(1 + (bits >> i & 1))
                )
            elif max(ends := list(unit.controllingAtoms)[::2]) < mol.GetNumAtoms():
                bond = mol.GetBondWithIdx(unit.centeredOn)
                bond.SetStereoAtoms(*ends)
                bond.SetStereo(
                    Chem.BondStereo.STEREOCIS if bits >> i & 1 else Chem.BondStereo.STEREOTRANS
                )
        yield Chem.MolToSmiles(mol)


@pytest.mark.parametrize(
    ("formula", "rings"),
    [
        ("C9H20", 0),
        ("C6H12O3", 0),
        ("C8H12", 0),
        ("C4H7N3", 0),
        ("C8H16", 1),
        ("C5H7Cl3", 1),
        ("C5H11P", 1),
        ("C4H8OS[val=4]", 1),
    ],
)
@pytest.mark.large
def test_inchi_finds_the_set_distinct_and_complete(formula, rings):
    """InChI and RDKit have no allenes, and give no configuration to some atoms with hydrogen."""
    options = {"rings": rings, "forbid": ["*=*=*", "[P,S;!H0]", "S(-*)(-*)-*"]}
    found = [inchi(line) for line in molgen.isomers(formula, stereo=True, **options).smiles()]
    plain = molgen.isomers(formula, **options).smiles()
    expected = {inchi(isomer) for smiles in plain for isomer in all_by_rdkit(smiles)}
    assert len(found) == len(set(found))
    assert set(found) == expected


@pytest.mark.parametrize(
    "formula",
    [
        "C7H10",
        "C6H6",
        "C5H8O2",
        pytest.param("C4H5ClN2", marks=pytest.mark.slow),
        "C4H9FP[val=5]O",
        "C3H6PBr",
    ],
)
def test_formula_gives_the_stereoisomers_of_each_structure(formula):
    options = {"stereo": True, "merge_kekule": True}
    plain = list(molgen.isomers(formula, merge_kekule=True).smiles())
    found = list(molgen.isomers(formula, jobs=1, **options).smiles())
    assert sum(molgen.stereoisomers(smiles, count=True) for smiles in plain) == len(found)
    assert molgen.count(formula, **options) == len(set(found)) == len(found)
    assert list(molgen.isomers(formula, jobs=3, **options).smiles()) == found
    halves = sum(molgen.stereoisomers(s, count=True, merge_enantiomers=True) for s in plain)
    assert molgen.count(formula, merge_enantiomers=True, **options) == halves
    assert molgen.count(formula, part="2/3", **options) == molgen.isomers(
        formula, part="2/3", **options
    ).write("/dev/null")


@pytest.mark.parametrize(
    ("formula", "options", "total"),
    [
        # OEIS A000628, A000625 and A036672
        ("C10H22", {}, 136),
        ("C18H38", {}, 408_429),
        ("C10H22O", {"require": "[OX2H]"}, 1_553),
        ("C8H2-18", {"rings": 0}, 1_446),
        ("C10H2-22", {"rings": 0}, 23_791),
    ],
)
def test_published_counts_of_formulas(formula, options, total):
    assert molgen.count(formula, stereo=True, **options) == total
    assert len(set(molgen.isomers(formula, stereo=True, **options).smiles())) == total


@pytest.mark.parametrize(
    ("smiles", "usual", "formal"),
    [
        ("OC1C(O)C(O)C(O)C(O)C1O", 9, 9),  # Gugisch et al. 2007
        ("OC1C(O)C(O)C(O)C(O)C1OC1C(O)C(O)C(O)C(O)C1O", 528, 528),
        ("CCC(C)C(C(C)CC)(C(C)CC)C(C)CC", 5, 5),
        ("CC=C1CCC(C)CC1", 2, 2),
        ("C1=CC2(C=C1)C=CC=C2", 1, 1),
        ("C1CCC=CCC1", 1, 1),
        ("C1CCCC=CCC1", 2, 2),
        ("C1CCC2CCCCC2C1", 2, 2),  # decalin
        ("C1CCC2CCCCC(C1)C2", 2, 2),  # bicyclo[4.4.1]undecane
        ("C1CC2CCCC(C1)C2", 1, 2),  # bicyclo[3.3.1]nonane
        ("CC1(C)C2CCC1(C)C(=O)C2", 2, 4),  # camphor
        ("FC12CC3(Cl)CC(Br)(C1)CC(I)(C2)C3", 2, 16),
        ("C12C3C4C1C1C2C3C41", 1, 14),  # cubane
        ("C12C3C1C23", 1, 3),  # tetrahedrane
        ("Cc1ccccc1C(O)C1=C(C)C=CC=C1", 1, 1),  # two tolyl groups, however they are typed
    ],
)
def test_known_structures(smiles, usual, formal):
    for is_formal, total in ((False, usual), (True, formal)):
        assert molgen.stereoisomers(smiles, formal=is_formal, count=True) == total
        assert len(set(listed(smiles, formal=is_formal))) == total


@pytest.mark.parametrize(
    "smiles",
    [
        "CC1(C)C2CCC1(C)C(=O)C2",
        "FC12C3C4C1C1(Cl)C2C3C41Br",
        "OC1C2CC3CC1CC(F)(C2)C3",
        "CC1=CCC2CC1C2(C)C",
    ],
)
def test_bridgeheads_point_outwards(smiles):
    """What is measured on a model, built with no marks at all, is among the isomers."""
    found = set(map(inchi, listed(smiles)))
    for seed in range(1, 4):
        model = Chem.AddHs(Chem.MolFromSmiles(smiles))
        assert AllChem.EmbedMolecule(model, randomSeed=seed) == 0
        AllChem.UFFOptimizeMolecule(model)
        Chem.AssignStereochemistryFrom3D(model)
        assert inchi(Chem.MolToSmiles(model)) in found


def cip(smiles):
    mol = Chem.MolFromSmiles(smiles)
    rdCIPLabeler.AssignCIPLabels(mol)
    parts = [*mol.GetAtoms(), *mol.GetBonds()]
    return "".join(sorted(part.GetProp("_CIPCode") for part in parts if part.HasProp("_CIPCode")))


@pytest.mark.parametrize(
    ("smiles", "labels"),
    [
        ("N[C@@H](C)C(=O)O", "S"),  # L-alanine
        ("[C@H](N)(C)C(=O)O", "S"),
        ("CC1=CC[C@@H](CC1)C(=C)C", "R"),  # (+)-limonene
        ("C[S@@](=O)c1ccccc1", "R"),
        ("C[P@@](C1(F)F)CC1", "R"),
        ("OC(=O)/C=C\\C(=O)O", "Z"),  # maleic acid
        ("C1CCC/C=C/CC1", "E"),
        ("[H]/N=C/C", "E"),
        ("C[N@](C1)C1(C)C", "R"),
    ],
)
def test_named_isomer_comes_out_as_itself(smiles, labels):
    (found,) = listed(smiles)
    assert cip(found) == cip(smiles) == labels
    assert Chem.CanonSmiles(found) == Chem.CanonSmiles(smiles)


def helicity(smiles):
    """Of 1,3-dichloroallene: P if the torsion from one chlorine to the other is positive."""
    mark = re.fullmatch(r"ClC=\[C(@@?)\]=CCl", smiles)[1]
    for twist, name in ((1, "P"), (-1, "M")):
        # The axis is z. Seen from below, from +x to +y is clockwise.
        near, far = np.array([1, 0, -1]), np.array([0, twist, 1])
        first, *rest = near, near * (-1, 1, 1), far * (1, -1, 1), far
        if (np.linalg.det([point - first for point in rest]) < 0) == (mark == "@"):
            return name


@pytest.mark.parametrize(
    ("smiles", "name"),
    [
        ("ClC([H])=[C@AL1]=C([H])Cl", "M"),
        ("[H]C(Cl)=[C@]=C([H])Cl", "P"),
        ("C(Cl)=[C@@]=CCl", "M"),
        ("[C@](=CCl)=CCl", "P"),
        ("C1=[C@]=CCl.Cl1", "P"),
    ],
)
def test_named_allene_comes_out_as_itself(smiles, name):
    (found,) = listed(smiles)
    assert helicity(found) == name
    assert Molecule(found) == Molecule(smiles) != Molecule(found).mirror_image()


def test_only_stereogenic_atoms_have_marks():
    pentitols = listed("OCC(O)C(O)C(O)CO")
    assert sorted(line.count("[C@") for line in pentitols) == [2, 2, 3, 3]
    assert sorted(len(re.findall(r"[/\\]", line)) > 4 for line in listed("CC=CC(=CC)C=CC")) == [
        False,
        False,
        True,
        True,
    ]
    assert listed("CC(C)C(C)(C)C=C(C)C") == ["CC(C)C(C)(C)C=C(C)C"]


@given(structures(["C9H18", "C6H10O3", "C8H12"]), st.data())
@examples(60)
def test_marks_in_the_input_stay_fixed(smiles, data):
    """Some marks of one isomer are kept, and the rest are set in all ways."""
    line = data.draw(st.sampled_from(listed(smiles, formal=True)))
    pieces = re.split("(@+)", line)
    kept = data.draw(st.lists(st.booleans(), min_size=len(pieces), max_size=len(pieces)))
    partial, variants = "", [""]
    for piece, keep in zip(pieces, kept, strict=True):
        is_open = piece.startswith("@") and not keep
        partial += "" if is_open else piece
        variants = [
            start + end for start in variants for end in (["@", "@@"] if is_open else [piece])
        ]
    found = list(molgen.stereoisomers(partial, formal=True))
    assert len(found) == len(set(found)) == molgen.stereoisomers(partial, formal=True, count=True)
    # A unit that needs no mark in this isomer may need one in another.
    if (
        all(line.count("[C@") == other.count("[C@") for other in listed(smiles, formal=True))
        and "=" not in line
    ):
        assert set(found) == set(map(Molecule, variants))
    assert Molecule(line) in found


def test_long_chains_are_counted_without_listing():
    assert molgen.stereoisomers("OC" + "C(O)" * 40 + "CO", count=True) == 2**39 + 2**19
    assert molgen.stereoisomers("C" + "C(O)" * 64 + "CC", count=True) == 2**64
    # Of the chains with an R at one given end, those with R at both ends come in both directions.
    assert (
        molgen.stereoisomers("OC[C@H](O)" + "C(O)" * 39 + "CO", count=True) == 2**38 + 2**37 + 2**18
    )
    assert len(list(islice(molgen.stereoisomers("OC" + "C(O)" * 40 + "CO"), 3))) == 3


@pytest.mark.parametrize("formula", ["C40H82", "C27H46O", "C20F30H12"])
def test_first_stereoisomers_of_large_formulas(formula):
    found = list(molgen.isomers(formula, stereo=True, limit=30))
    assert len(set(found)) == 30
