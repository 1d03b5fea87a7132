"""The symmetry that decides stereoisomers: spellings, delocalisation, bridgeheads and groups."""

import warnings
from itertools import product

import pytest
import stereo_oracle
from hypothesis import assume, example, given
from hypothesis import strategies as st
from rdkit import Chem, rdBase
from strategies import examples

import molgen
from molgen import Molecule

pytestmark = pytest.mark.kernel


def count(smiles, **options):
    return molgen.stereoisomers(smiles, count=True, **options)


def listed(smiles, **options):
    return list(molgen.stereoisomers(smiles, **options).smiles())


def canon(*structures):
    return list(molgen.canon(structures).smiles())


def spellings(smiles, number=8, seed=1):
    return Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(smiles), number, randomSeed=seed)


CORES = ["C({0}){1}", "C({0})({1})O", "C({0})({1}){0}", "C({0})=C{1}", "P({0})({1})C"]
CORES += ["C9({0})CC9{1}", "C9({0})CC({1})C9", "C({0})(C)C({1})C", "C9({0})C({1})C9{0}"]
ARMS = ["C1CCC1", "C1CC1", "C1CC(C)C1", "C(C)F", "C=C1CCC1", "P(C1CC1)C1CC1", "C1C(C)C1C", "C=CC"]


@given(st.sampled_from(CORES), st.sampled_from(ARMS), st.integers(1, 1000))
@examples(80)
@example("C({0}){1}", "C1CCC1", 1)
def test_symmetric_structures_in_any_spelling(core, arm, seed):
    smiles = core.format(arm, arm)
    assume(smiles.count("P") < 3 or len(smiles) < 45)
    total, achiral = stereo_oracle.formal_counts(smiles)
    for spelling in spellings(smiles, 6, seed):
        assert count(spelling) == total
        assert count(spelling, merge_enantiomers=True) == (total + achiral) // 2
    found = list(molgen.stereoisomers(spelling))
    assert len(found) == len(set(found)) == total


@pytest.mark.parametrize(
    ("smiles", "total"),
    [
        ("C1CCC(C2CCCCC2)CC1", 1),
        ("c1ccc(P(CCP(c2ccccc2)c2ccccc2)c2ccccc2)cc1", 1),  # dppe
        ("c1ccc(P(C(C)C(P(c2ccccc2)c2ccccc2)C)c2ccccc2)cc1", 3),  # chiraphos
        # Delocalised ions and radicals
        ("CCC(C)n1cc[n+](C(C)CC)c1", 3),
        ("CC1CC=C[CH+]C1", 1),
        ("CC1C=C[CH]C1C", 3),
        ("CCC(C)c1cc(C(C)CC)[cH-]c1", 3),
        ("CCC(C)NC(N)=[NH+]C(C)CC", 3),
        ("CC1CC(=O)C=C([O-])C1", 1),
        ("CC=C(C)[O-]", 2),
        ("[O-]C(=O)C=Cc1ccccc1", 2),
        # Mobile protons
        ("COP(=O)(O)[O-]", 1),
        ("COP(=O)(O)OCC", 1),
        ("CO[P+]([O-])(O)OCC", 1),
        ("COP(=O)(S)OCC", 2),
        ("COP(=O)(OCC)Oc1ccccc1", 2),
        ("CS(=O)O", 1),
        ("CS(=O)(=N)N", 1),
        ("CS(=O)(=N)CC", 2),
        ("CC(N)(C(=O)O)C(=O)[O-]", 1),
        ("CC(CN)C[NH3+]", 1),
        ("OC(=O)C(O)C(O)C(=O)[O-]", 3),
        ("Nc1ncnc2c1ncn2C1OC(COP(=O)(O)OP(=O)([O-])OP(=O)(O)O)C(O)C1O", 16),  # ATP
        ("CC1CC(=O)C=C(O)C1", 2),  # tautomers of a neutral molecule stay apart
        # Nitrogen at a bridgehead
        ("Cc1ccc2c(c1)CN1CN2Cc2cc(C)ccc21", 2),  # Tröger's base
        ("C1CN2CCC1CC2", 1),
        ("C1N2CN3CN1CN(C2)C3", 1),
        ("CC1CN2CCN1CC2", 2),
        ("C=CC1CN2CCC1CC2C(O)c1ccnc2ccc(OC)cc12", 16),  # quinine
        ("CC1CCN2CCCC12", 4),  # a fused amine inverts
        # Salts and complexes
        ("CC(O)C(=O)[O-].[Na+]", 2),
        ("CC(O)C(=O)[O-].CC(O)C(=O)[O-].[Ca+2]", 3),
        ("CC(N)c1ccccc1.OC(=O)C(O)C(O)C(=O)O", 6),
        ("CC=CC[NH3+].[O-][Cl+3]([O-])([O-])[O-]", 2),
        ("CCP(C)(->[Au]Cl)c1ccccc1", 2),
    ],
)
def test_known_counts_in_any_spelling(smiles, total):
    assert {count(spelling) for spelling in spellings(smiles)} == {total}
    found = list(molgen.stereoisomers(smiles))
    assert len(found) == len(set(found)) == len(canon(*found)) == total
    assert {isomer.mirror_image() for isomer in found} == set(found)
    achiral = sum(not isomer.is_chiral for isomer in found)
    assert count(smiles, merge_enantiomers=True) == (total + achiral) // 2


@pytest.mark.parametrize(
    "smiles",
    [
        "CCC(C)n1cc[n+](C(C)CC)c1",
        "OC(=O)C(O)C(O)C(=O)[O-]",
        "CC(O)COP(=O)([O-])OCC(C)O",
        "OC(=O)CC(O)(CC(=O)[O-])C(=O)O",
    ],
)
def test_inchi_has_the_same_classes(smiles):
    pieces = Chem.MolFromSmiles(smiles)
    centres = [atom for atom in pieces.GetAtoms() if atom.GetDegree() + atom.GetTotalNumHs() == 4]
    centres = [atom for atom in centres if atom.GetTotalNumHs() < 2]
    by_inchi = {}
    for tags in product((1, 2), repeat=len(centres)):
        for atom, tag in zip(centres, tags, strict=True):
            atom.SetChiralTag(Chem.ChiralType(tag))
        with rdBase.BlockLogs():
            by_inchi.setdefault(Chem.MolToInchi(pieces), []).append(Chem.MolToSmiles(pieces))
    assert len(by_inchi) == count(smiles) == len(canon(*sum(by_inchi.values(), [])))  # noqa: RUF017
    assert all(len(set(map(Molecule, same))) == 1 for same in by_inchi.values())


@pytest.mark.parametrize(
    "formula",
    [
        "C6H9+",
        "C5H7C[rad=1]H2",
        "C3H7N2+",
        "C4H5O2-",
        "C2H7O3P[val=5]",
        "C2H7NO2S[val=6]",
        pytest.param("C3H7NO2S[val=6]", marks=pytest.mark.slow),
        "C4H6N2",
    ],
)
@pytest.mark.large
def test_formulas_follow_the_same_rules(formula):
    """The kernel has the rules for a formula, and Python those for one structure."""
    with warnings.catch_warnings(action="ignore"):
        each = [count(smiles) for smiles in molgen.isomers(formula, merge_kekule=True).smiles()]
    assert molgen.count(formula, stereo=True, merge_kekule=True) == sum(each) > len(each)


@pytest.mark.parametrize(
    ("arguments", "total"),
    [
        ("[cH-]1cccc1 Cl:1", 1),
        ("[cH-]1cccc1 Cl:2", 2),
        ("[CH2+]C=C Cl:1", 2),
        ("[CH]1C=Cc2cccc3cccc1c23 Cl:1", 2),  # phenalenyl
        ("[cH+]1cccccc1 Cl:2", 3),
        ("Cn1cc[n+](C)c1 Cl:1", 3),
        ("c1c[nH]cn1 Cl:1", 4),
        ("C1=CC=CC=CC=C1 Cl:2", 6),  # no charge, so the bonds stay where they are
    ],
)
def test_delocalised_skeletons(arguments, total):
    skeleton, ligand = arguments.split()
    for spelling in spellings(skeleton, 4):
        assert len(list(molgen.substitute(spelling, ligand))) == total


def test_substitute_sees_the_symmetry_of_two_rings():
    assert molgen.substitute("C1CC(C2CCC2)C1", "Cl:0-1", stereo=True, count=True) == 8


def test_double_bonds_that_resonance_moves_draw_a_warning():
    with pytest.warns(UserWarning, match="only for the double bonds as drawn"):
        assert count("CC=C[CH+]C") == 2


@pytest.mark.parametrize(
    "same",
    [
        ("COP(=O)(O)OCC", "CO[P@](=O)(O)OCC", "CO[P@@](=O)(O)OCC"),
        ("NC12CC3CC(CC(C3)C1)C2", "N[C@]12C[C@H]3C[C@H](C[C@H](C3)C1)C2"),
        ("CS(F)(F)(F)(F)F", "C[S@OH1](F)(F)(F)(F)F", "C[S@@](F)(F)(F)(F)F"),
        ("CP(C)(C)->[Pd]", "C[P](C)(C)[Pd]"),
    ],
)
def test_marks_and_spellings_that_say_nothing(same):
    assert len(canon(*same)) == 1


def test_an_amine_that_follows_from_its_cage_needs_no_mark():
    quinine = "C=C[C@H]1CN2CC[C@H]1C[C@H]2[C@H](O)c1ccnc2ccc(OC)cc12"
    assert [Chem.CanonSmiles(line) for line in listed(quinine)] == [Chem.CanonSmiles(quinine)]
    formal = listed(quinine, formal=True)
    assert len(canon(*formal)) == 2 == len(canon(quinine, *formal))
    # However RDKit spells the mark on nitrogen, the cage tells what it meant.
    (outwards,) = (line for line in formal if Molecule(line) == Molecule(quinine))
    assert len(canon(quinine, *spellings(outwards, 20))) == 1


@pytest.mark.parametrize(
    ("smiles", "total"),
    [
        ("C[C@H](O)CC |&1:1|", 2),
        ("C[C@H](O)CC |o1:1|", 2),
        ("C[C@H](O)CC |r|", 2),
        ("C[C@H](O)CC |a:1|", 1),
        ("C[C@H](O)[C@H](C)N |&1:1,3|", 2),
        ("C[C@H](O)[C@H](C)N |&1:1,&2:3|", 4),
        ("C[C@H](O)[C@H](C)N |a:1,&1:3,r|", 2),
        ("C[C@H](O)C(C)N |&1:1|", 4),
        ("C[C@H](O)[C@H](C)O |&1:1,3|", 2),
        ("C[C@H](O)[C@@H](C)O |&1:1,3|", 1),
        ("C[C@H](O)[C@H](C)O |&1:1,&2:3|", 3),
        ("[H][C@](C)(O)CC |&1:1|", 2),
        ("CC=[C@]=CC |&1:2|", 2),
        ("CC1(C)[C@@H]2CC[C@@]1(C)C(=O)C2 |&1:3,&2:6|", 2),
        ("C[C@H](O)C(=O)[O-].[Na+] |&1:1|", 2),
    ],
)
def test_stereo_groups_are_expanded(smiles, total):
    found = listed(smiles)
    assert count(smiles) == len(canon(*found)) == len(found) == total
    assert not any("|" in line for line in found)


def test_a_group_expands_to_its_drawing_and_its_mirror_image():
    drawn = Molecule("C[C@H](O)[C@H](C)N")
    assert set(molgen.stereoisomers(f"{drawn} |&1:1,3|")) == {drawn, drawn.mirror_image()}


def test_racemates_unknown_enantiomers_and_pure_ones_differ():
    classes = [
        ["C[C@H](O)[C@H](C)N"],
        ["C[C@@H](O)[C@@H](C)N"],
        ["C[C@H](O)[C@H](C)N |&1:1,3|", "C[C@@H](O)[C@@H](C)N |&7:3,1|", "C[C@H](O)[C@H](C)N |r|"],
        ["C[C@H](O)[C@@H](C)N |&1:1,3|"],
        ["C[C@H](O)[C@H](C)N |o1:1,3|", "N[C@H](C)[C@@H](C)O |o2:1,3|"],
        ["C[C@H](O)[C@H](C)N |&1:1,&2:3|", "C[C@H](O)[C@@H](C)N |&2:1,&1:3|"],
        ["C[C@H](O)[C@H](C)N |&1:1|", "C[C@@H](O)[C@H](C)N |a:3,&1:1|"],
        ["C[C@H](O)[C@@H](C)O", "C[C@H](O)[C@@H](C)O |&1:1,3|"],
        ["C[C@H](O)[C@H](C)O |&1:1|", "C[C@H](O)[C@H](C)O |&1:3|"],
        ["CC(C)O", "C[C@H](C)O |&1:1|"],
    ]
    everything = [smiles for same in classes for smiles in same]
    assert len(canon(*everything)) == len(set(map(Molecule, everything))) == len(classes)
    for same in classes:
        (text,) = canon(*same)
        assert {Molecule(text)} == set(map(Molecule, same))
        assert Molecule.from_rdkit(Molecule(text).to_rdkit()) == Molecule(text)


@pytest.mark.parametrize(
    "smiles", ["CC |&1:2|", "C[C@H](O)CC |&1:1,o1:1|", "CC |&1:x|", "CC |&1:1"]
)
def test_bad_suffixes(smiles):
    with pytest.raises(molgen.InputError, match="suffix"):
        count(smiles)


@pytest.mark.parametrize(
    ("smiles", "feature"),
    [
        ("*c1ccccc1 |$_R1;;;;;;$|", "labels"),
        ("Cl*.c1ccncc1 |m:1:2.3.4|", "position variation"),
        ("CCOC |Sg:n:1,2:n:ht|", "repeat units"),
        ("OC1CCC1 |LN:2:1.3|", "link nodes"),
    ],
)
def test_markush_suffixes_draw_a_warning(smiles, feature):
    with pytest.warns(UserWarning, match=feature):
        canon(smiles)


def test_harmless_suffixes_draw_none():
    with warnings.catch_warnings(action="error"):
        assert canon("C[C@H](O)CC |(0,0,;1,1,;1,2,;2,0,;3,1,),wU:1.0,atomProp:0.x.1|") == canon(
            "C[C@H](O)CC"
        )


@pytest.mark.parametrize("smiles", ["C1C[Pt]1(Cl)(Cl)Cl", "FP(F)(F)(Cl)Cl"])
def test_arrangements_that_are_not_listed_draw_a_warning(smiles):
    with pytest.warns(UserWarning, match="arrangements"):
        assert count(smiles) == 1
