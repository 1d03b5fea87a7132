"""Permutational isomers, against published counts and against RDKit's reading of the output."""

import shlex
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem import AllChem
from sympy.combinatorics import CyclicGroup

import molgen

DIOXIN, BIPHENYL = "c1ccc2Oc3ccccc3Oc2c1", "c1ccccc1-c1ccccc1"
SIX = "N:1 O:1 F:1 Cl:1 Br:1 I:1"
FIVE = "N:1 O:1 F:1 Cl:1 Br:1"


def canonical(*arguments, **options):
    return [Chem.CanonSmiles(line) for line in molgen.substitute(*arguments, **options).smiles()]


@pytest.mark.parametrize(
    ("arguments", "total", "merged"),
    [
        (f"{DIOXIN} Cl:4", 22, 22),  # Gugisch et al. 2007
        (f"{DIOXIN} Cl", 76, 76),  # the 75 chlorinated dioxins, and the parent
        (f"{BIPHENYL} Cl:1-", 209, 209),  # the PCB congeners
        ("C1=CC=CC=C1 C:4", 3, 3),  # Faulon 1996
        ("c1ccc2cc3cc4ccccc4cc3cc2c1 C:4", 135, 135),
        ("*c1ccc(*)cc1 F Cl Br", 10, 10),
        ("C1CCCCC1 Cl:2", 4, 4),
        # Textbook counts for coordination compounds
        ("octahedral N:2 Cl:2 Br:2", 6, 5),
        (f"octahedral {SIX}", 30, 15),
        ("octahedral [NH3]:3", 2, 2),
        ("square-planar N:2 Cl:2", 2, 2),
        ("square-planar N:1 F:1 Cl:1", 3, 3),
        (f"trigonal-bipyramidal {FIVE}", 20, 10),
        ("trigonal-bipyramidal F:2", 3, 3),
        ("tetrahedral F Cl Br", 36, 35),
        ("cubane F Cl", 333, 267),  # OEIS A000543 and A128766
        ("c60 F:2", 37, 23),
    ],
)
def test_counted_and_listed(arguments, total, merged):
    for merge, expected in ((False, total), (True, merged)):
        words = shlex.split(arguments)
        assert molgen.substitute(*words, count=True, merge_enantiomers=merge) == expected
        found = canonical(*words, merge_enantiomers=merge)
        assert len(found) == len(set(found)) == expected


def test_fullerene_counts():
    assert molgen.substitute("c60", "F", count=True) == 19_215_358_678_900_736  # Bayreuth's tables
    assert sum(molgen.substitute("c60", "F", by_content=True).values()) == 19_215_358_678_900_736
    assert len(set(molgen.substitute("c60", "F:4").smiles())) == 8236


SKELETONS = [
    "CC",
    "CC(C)O",
    "c1cc[nH]c1",
    "O=c1cccc[nH]1",
    "[SiH3]O[SiH3]",
    "C[NH3+]",
    "C=CC#N",
    "C1CC1",
    "*n1cccc1*",
    "*C(*)=C(*)C*",
    "[2H]c1ccccc1",
    "*C12CC(*)(C1)C2*",
]


@given(
    st.sampled_from(SKELETONS),
    st.dictionaries(
        st.sampled_from(["F", "Cl", "C1CC1", "c1ccccc1", "[N+](=O)[O-]", "C%11CCC%11"]),
        st.sampled_from([(0, 9), (1, 1), (2, 2), (1, 2), (2, 9)]),
        min_size=1,
        max_size=2,
    ),
)
@settings(max_examples=60)
def test_same_molecules_as_all_placements(skeleton, ranges):
    """Isotopes tag the ligands, so that none can be mistaken for a part of the skeleton."""
    mol = Chem.AddHs(Chem.MolFromSmiles(skeleton))
    element = 0 if "*" in skeleton else 1
    sites = [
        a.GetIdx() for a in mol.GetAtoms() if (a.GetAtomicNum(), a.GetIsotope()) == (element, 0)
    ]
    by_tags = {}
    for labels in product([None, *ranges], repeat=len(sites)):
        if all(low <= labels.count(ligand) <= high for ligand, (low, high) in ranges.items()):
            for site, ligand in zip(sites, labels, strict=True):
                mol.GetAtomWithIdx(site).SetAtomicNum(0 if ligand else 1)
                mol.GetAtomWithIdx(site).SetIsotope([None, *ranges].index(ligand))
            by_tags[Chem.MolToSmiles(Chem.RemoveHs(mol))] = Chem.Mol(mol)
    expected = []
    for tagged in by_tags.values():
        for tag, ligand in enumerate(ranges, start=1):
            stub, group = Chem.MolFromSmarts(f"[{tag}#0]"), Chem.MolFromSmiles(ligand)
            tagged = Chem.ReplaceSubstructs(tagged, stub, group, replaceAll=True)[0]
        for atom in tagged.GetAtoms():
            atom.SetNumRadicalElectrons(0)
        expected.append(Chem.CanonSmiles(Chem.MolToSmiles(tagged)))

    ligands = [f"{ligand}:{low}-{high}" for ligand, (low, high) in ranges.items()]
    assert sorted(canonical(skeleton, ligands)) == sorted(expected)
    assert molgen.substitute(skeleton, ligands, count=True) == len(expected)


def test_marks_on_a_cage_put_every_ligand_outside():
    for line in molgen.substitute("cubane", "F:1", "Cl:1", "Br:1").smiles():
        mol = Chem.AddHs(Chem.MolFromSmiles(line))
        flat = Chem.AddHs(Chem.MolFromSmiles(line.replace("@", "")))
        assert AllChem.EmbedMolecule(flat, randomSeed=1) == 0
        images = set()
        for _ in range(2):
            Chem.AssignStereochemistryFrom3D(flat)
            images.add(Chem.MolToSmiles(flat))
            flat.GetConformer().SetPositions(-np.array(flat.GetConformer().GetPositions()))
        assert Chem.MolToSmiles(mol) in images


def test_site_list_means_what_the_mark_does():
    """Opposite sites are 1 and 6, 2 and 4, 3 and 5."""
    for line in molgen.substitute("octahedral", SIX.split(), sites=True).lines():
        smiles, sites = line.split("\t")
        centre = Chem.MolFromSmiles(smiles).GetAtomWithIdx(0)
        ligands = centre.GetNeighbors()
        assert [atom.GetSymbol() for atom in ligands] == sites.split(",")
        assert centre.GetUnsignedProp("_chiralPermutation") == 1


def test_square_pyramid_has_a_site_list():
    lines = list(molgen.substitute("square-pyramidal", "F:2").lines())
    assert [line.split("\t")[1] for line in lines] == ["F,F,H,H,H", "H,F,F,H,H", "H,F,H,F,H"]
    assert molgen.substitute("square-pyramidal", FIVE.split(), count=True) == 30


@pytest.mark.parametrize(
    ("group", "total"),
    [
        ("(1 2 3 4 5 6)", 4),
        ("(123456), (2,6)(3,5)", 3),
        (["(1 2 3 4 5 6)", "(1 2)"], 1),
        ("()", 20),
        (CyclicGroup(6), 4),
    ],
)
def test_group_of_the_users_own(group, total):
    assert molgen.substitute("c1ccccc1", "F:3", group=group, count=True) == total
    assert len(set(molgen.substitute("c1ccccc1", "F:3", group=group).lines())) == total


def test_large_group_of_twins():
    """Neopentane's hydrogens have 31,104 symmetries, and this has 6.8 * 10^13."""
    skeleton = "C(C(C)(C)C)(C(C)(C)C)(C(C)(C)C)C(C)(C)C"
    found = canonical(skeleton, "F:4")
    assert len(found) == len(set(found)) == molgen.substitute(skeleton, "F:4", count=True)


def test_molecules_and_sdf(tmp_path):
    found = molgen.substitute(DIOXIN, "Cl:4", limit=20)
    assert {molecule.formula for molecule in found} == {"C12H4Cl4O2"}
    assert found.write(tmp_path / "out.sdf") == 20
    read = [Chem.MolToSmiles(mol) for mol in Chem.SDMolSupplier(tmp_path / "out.sdf")]
    assert read == canonical(DIOXIN, "Cl:4")[:20]


def test_stereo_marks_of_a_skeleton_draw_a_warning():
    with pytest.warns(UserWarning, match="stereo marks"):
        assert canonical("C[C@H](N)*", "F:1") == ["CC(N)F"]


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ("octohedral F", {}, "the names are tetrahedral"),
        ("c1cccc1 F", {}, "no Kekulé form"),
        ("C.C F", {}, "one connected piece"),
        ("C*C F", {}, "one single bond"),
        ("ClCl F", {}, "0 sites"),
        ("C" * 200 + " F", {}, "402 sites"),
        ("C", {}, "no ligand"),
        ("C OH", {}, "O is hydroxy"),
        ("C =O", {}, "start with the atom"),
        ("C F:3-1", {}, "write 1-3"),
        ("C F:", {}, "a range such as"),
        ("C OC:1 O[CH3]:2", {}, "one ligand"),
        ("C F", {"group": "(1 5)"}, "from 1 to 4\n  \\(1 5\\)\n     \\^"),
        ("C F", {"group": "(1 2)(2 3)"}, "put a comma"),
        ("C F", {"group": "(1 2"}, "expected a cycle"),
        ("C F", {"centre": "Pt"}, "only these skeletons"),
        ("C F", {"count": True, "explain": True}, "choose one"),
        ("C F", {"limit": -1}, "0 or more"),
        ("octahedral [C@H](F)Cl", {"merge_enantiomers": True}, "chiral ligand"),
        ("c60 F", {"group": "(1 2 3), (" + " ".join(map(str, range(1, 60))) + ")"}, "the limit"),
    ],
)
def test_bad_arguments_raise_at_once(arguments, options, cause):
    with pytest.raises(molgen.InputError, match=cause):
        molgen.substitute(*arguments.split(), **options)
