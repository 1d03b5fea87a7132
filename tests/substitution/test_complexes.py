"""Complexes by `substitute` and by `stereo`, against brute force on coordinates."""

import math
import warnings
from collections import Counter
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
from commands import run
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from strategies import examples

import molgen
from molgen.smiles.stereo_reader import without_marks

pytestmark = [
    pytest.mark.filterwarnings("ignore:.*by default"),
    pytest.mark.usefixtures("in_empty_folder"),
]

SQUARE = [(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)]
TRIANGLE = [(math.cos(a), math.sin(a), 0) for a in (0, 2 * math.pi / 3, 4 * math.pi / 3)]
POINTS = {
    "tetrahedral": np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]) / math.sqrt(3),
    "square-planar": np.array(SQUARE),
    "trigonal-bipyramidal": np.array([(0, 0, 1), (0, 0, -1), *TRIANGLE]),
    "square-pyramidal": np.array([(0, 0, 1), *SQUARE]),
    "octahedral": np.array([(0, 0, 1), (0, 0, -1), *SQUARE]),
}
# A letter for each kind of donor, and the donors that follow each other.
LIGANDS = {
    **{name: ("a", []) for name in ("F", "Cl", "[NH3]", "[OH2]")},
    **{name: ("aa", [(0, 1)]) for name in ("en", "ox", "acac", "bpy", "phen", "*SCCS*")},
    "gly": ("ab", [(0, 1)]),
    "*n1ccccc1-c1ccccc1*": ("ab", [(0, 1)]),
    "*OC(C)=CC(C(F)(F)F)=O*": ("ab", [(0, 1)]),
    "dien": ("aba", [(0, 1), (1, 2)]),
    "*[NH2]CC[NH](*)CC(=O)O*": ("abc", [(0, 1), (1, 2)]),
    "*[NH2]CC(C)(C[NH2]*)C[NH2]*": ("aaa", [(0, 1), (1, 2), (0, 2)]),
    "trien": ("abba", [(0, 1), (1, 2), (2, 3)]),
    "*[N](CC[NH2]*)(CC[NH2]*)CC[NH2]*": ("abbb", [(0, 1), (0, 2), (0, 3)]),
}


def symmetries(points, with_mirrors):
    for order in permutations(range(len(points))):
        moved = points[list(order)]
        if np.allclose(moved @ moved.T, points @ points.T):
            turn = np.linalg.lstsq(points, moved, rcond=None)[0]
            if with_mirrors or np.linalg.det(turn) > -0.5:
                yield order


def brute_force(shape, names, with_mirrors):
    points = POINTS[shape]
    group, found = list(symmetries(points, with_mirrors)), set()
    donors = [(name, letter) for name in names for letter in LIGANDS[name][0]]
    starts = np.cumsum([0] + [len(LIGANDS[name][0]) for name in names])
    rings = [
        (start + a, start + b)
        for name, start in zip(names, starts, strict=False)
        for a, b in LIGANDS[name][1]
    ]
    seen = set()

    def picture(sites):
        return frozenset(zip(sites, donors, strict=True)), frozenset(
            frozenset((sites[a], sites[b])) for a, b in rings
        )

    for sites in permutations(range(len(points))):
        if picture(sites) not in seen and all(
            points[sites[a]] @ points[sites[b]] > -0.9 for a, b in rings
        ):
            found.add(sites)
            seen.update(picture([turn[site] for site in sites]) for turn in group)
    return len(found)


@st.composite
def complexes(draw):
    shape, names = draw(st.sampled_from(sorted(POINTS))), []
    while left := len(POINTS[shape]) - sum(len(LIGANDS[name][0]) for name in names):
        fitting = [name for name, (kinds, _) in LIGANDS.items() if len(kinds) <= left]
        again = [name for name in names if name in fitting]
        names.append(draw(st.sampled_from(again if again and draw(st.booleans()) else fitting)))
    return shape, names


@given(complexes(), st.booleans())
@examples(50)
def test_against_brute_force(given, merged):
    shape, names = given
    ligands = [f"{name}:{names.count(name)}" for name in dict.fromkeys(names)]
    options = {"centre": "Co", "merge_enantiomers": merged}
    wanted = brute_force(shape, names, merged)
    listed = list(molgen.substitute(shape, ligands, **options).smiles())
    assert molgen.count_substitutions(shape, ligands, **options) == wanted
    assert len(listed) == len(list(molgen.canon(listed))) == wanted
    if listed:
        again = molgen.stereoisomers(
            without_marks(listed[-1]), shape=shape, merge_enantiomers=merged
        )
        assert len(list(again.smiles())) == wanted
        assert merged or molgen.count_overlap(again.smiles(), listed) == wanted


def test_a_chiral_tripod_binds_one_way_round():
    isomers = list(molgen.substitute("octahedral", "*[NH2][C@H](C(=O)O*)CC(=O)O*:2"))
    assert len(isomers) == 3 == len(molgen.embed(isomers, tolerance=25, jobs=1))


def test_stereo_asks_only_that_ligands_be_configured():
    assert molgen.count_substitutions("octahedral", "trien:1", "Cl:2", stereo=True) == 5


def test_ranges_add_up():
    ligands = "en", "gly:0-2", "dien", "Cl", "F:1-2", "H:0"
    table = molgen.count_substitutions_by_content("octahedral", ligands)
    listed = list(molgen.substitute("octahedral", ligands).smiles())
    assert sum(table.values()) == molgen.count_substitutions("octahedral", ligands) == len(listed)
    assert table[2, 0, 0, 0, 2, 0] == 3


def labels(molecules):
    return sorted(line.split("\t")[-1] for line in molecules.lines())


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ("square-planar [NH3]:2 Cl:2", "cis trans"),
        ("octahedral [NH3]:3 Cl:3", "fac mer"),
        ("octahedral [NH3]:4 Cl:1 Br:1", "cis trans"),
        ("octahedral en:2 Cl:2", "cis-Δ cis-Λ trans"),
        ("octahedral gly:3", "fac-Δ fac-Λ mer-Δ mer-Λ"),
        ("octahedral dien:1 Cl:3", "fac mer"),
        ("octahedral trien:1 Cl:2", "cis-α-Δ cis-α-Λ cis-β-Δ cis-β-Λ trans"),
    ],
)
def test_labels(arguments, wanted):
    assert labels(molgen.substitute(*arguments.split(), labels=True)) == wanted.split()


def test_delta_is_a_right_handed_propeller():
    for line in molgen.substitute("octahedral", "ox:3").lines():
        smiles, label = line.split("\t")
        mol = molgen.embed(smiles)[0].to_rdkit()
        # RDKit has measured the model's arrangement.
        assert Chem.MolToSmiles(Chem.RemoveHs(mol)) == Chem.CanonSmiles(smiles)
        points = mol.GetConformer().GetPositions()
        points -= points[0]
        blades = [
            points[[m[1], m[4]]] for m in mol.GetSubstructMatches(Chem.MolFromSmarts("[Co]1OCCO1"))
        ]
        axis = np.cross(*(blade.sum(axis=0) for blade in blades[:2]))
        # Along a right-handed screw, to advance is to turn anticlockwise about the axis.
        assert {(axis @ (b - a)) * (axis @ np.cross(a, b)) > 0 for a, b in blades} == {label == "Δ"}


@pytest.mark.parametrize(
    "arguments",
    [
        "octahedral gly:2 Cl:2",
        "octahedral acac:3",
        "square-planar gly:2",
        "square-pyramidal gly:1 F:3",
        "square-pyramidal F:4 Cl:1",
        "trigonal-bipyramidal bpy:2 Cl:1",
        "tetrahedral gly:2",
    ],
)
def test_the_arrangement_survives_models_and_files(arguments):
    isomers = molgen.substitute(*arguments.split(), centre="Co")
    listed, ideal = list(isomers.smiles()), POINTS[arguments.split()[0]]
    models = molgen.embed(listed, jobs=1)
    for model in models:
        donors = [b for a, b, _ in model.molecule.bonds if a == 0] + [
            a for a, b, _ in model.molecule.bonds if b == 0
        ]
        arms = model.coordinates[donors] - model.coordinates[0]
        # A chelate's bite narrows its angle.
        assert angles(arms) == pytest.approx(angles(ideal), abs=29)
    models.write("a.sdf")
    # Without the note, only the coordinates are read.
    Path("a.sdf").write_text(Path("a.sdf").read_text().replace("<note>", "<x>"))
    with pytest.warns(UserWarning, match="SMILES field"):
        isomers.write("b.sdf")
    wanted = list(molgen.canon(listed).smiles())
    assert list(molgen.canon("a.sdf").smiles()) == list(molgen.canon("b.sdf").smiles()) == wanted
    assert len(wanted) == len(listed) > 1


def angles(arms):
    arms = arms / np.linalg.norm(arms, axis=1)[:, None]
    return sorted(math.degrees(math.acos(np.clip(a @ b, -1, 1))) for a, b in combinations(arms, 2))


EDTA = "O=C1C[N]23CC[N]45CC(=O)O[Co-]24(O1)(OC(=O)C3)OC(=O)C5"


@pytest.mark.parametrize(
    ("smiles", "isomers", "chiral"),
    [
        ("Cl[Pt](Cl)([NH3])[NH3]", 2, 0),
        ("[NH3+][Pt-2]([NH3+])(Cl)Cl", 2, 0),
        ("N->[Pt](<-N)(Cl)Cl", 2, 0),
        ("[H][Pt]([H])([PH3])[PH3]", 2, 0),
        ("[Co+3]123([NH2]CC[NH2]1)([NH2]CC[NH2]2)[NH2]CC[NH2]3", 2, 2),
        ("C1CN->[Co+3]23(<-N1)(<-NCCN->2)<-NCCN->3.[Cl-].[Cl-].[Cl-]", 2, 2),
        ("[Co-3]12([NH2+]CC[NH+]1CC[NH2+]2)(Cl)(Cl)Cl", 2, 0),
        ("[Ru+2]123(n4ccccc4-c4ccccn41)(n4ccccc4-c4ccccn42)n4ccccc4-c4ccccn43", 2, 2),
        ("[Ir]123(n4ccccc4-c4ccccc41)(n4ccccc4-c4ccccc42)n4ccccc4-c4ccccc43", 4, 4),
        ("[Cr-3]123(OC(C)=CC(C)=[O+]1)(OC(C)=CC(C)=[O+]2)OC(C)=CC(C)=[O+]3", 2, 2),
        ("[Be]12(OC(C)=CC(C)=[O]1)OC(C)=CC(C)=[O]2", 1, 0),
        ("[Be]12(OC(C)=CC(CC)=[O]1)OC(C)=CC(CC)=[O]2", 2, 2),
        (EDTA, 2, 2),
        ("[Mo](C#O)(C#O)(C#O)([PH3])([PH3])[PH3]", 2, 0),
        ("Cl[Pt]([NH3])([NH3])n1ccc(=O)[nH]c1=O", 2, 0),
        ("Cl[Pt](n1ccccc1)([NH3])n1ccccc1=O", 3, 0),
        # Flat pincers: terpyridine, and a porphyrin with none, one and two further ligands.
        ("[Ru]12(n3ccccc3-c3cccc(-c4ccccn41)n32)(Cl)(Cl)Br", 2, 0),
        *(
            (f"[Fe]123{own}n4c5ccc4C=C4C=CC(=[N]14)C=c1ccc(n12)=CC1=[N]3C(=C5)C=C1", 1, 0)
            for own in ("", "(Cl)", "(Cl)(F)")
        ),
        ("[Al]123(OC(C)=CC(C)=[O]1)(OC(C)=CC(C)=[O]2)OC(C)=CC(C)=[O]3", 2, 2),
        # Tripods: triaminocyclohexane, sepulchrate, and aspartate of either hand or of one.
        ("[Co]12([NH2]C3CC([NH2]1)CC([NH2]2)C3)(F)(Cl)Br", 2, 2),
        ("[Co+3]12345[NH]6CC[NH]1CN(C[NH]2CC[NH]3C7)C[NH]4CC[NH]5CN7C6", 2, 2),
        ("[Co]12([NH2]C(C(=O)O1)CC(=O)O2)(F)(F)F", 2, 2),
        ("[Co-]1234([NH2][C@H](C(=O)O1)CC(=O)O2)[NH2][C@H](C(=O)O3)CC(=O)O4", 3, 3),
        ("[Co+3]123([NH2]CC(C)[NH2]1)([NH2]CC(C)[NH2]2)[NH2]CC(C)[NH2]3", 24, 24),
        ("[Co+3]123([NH2]C[C@@H](C)[NH2]1)([NH2]C[C@@H](C)[NH2]2)[NH2]C[C@@H](C)[NH2]3", 4, 4),
        ("[Pt]12([NH2]C(C)C(=O)O1)[NH2]C(C)C(=O)O2", 6, 4),
        ("[Pt]1([NH2]CC(C)C[NH2]1)(Cl)Br", 2, 2),
        ("[Pt]1([NH2]C2CCCCC2[NH2]1)(Cl)Cl", 3, 2),
        ("[PH3][Pt]1(Cl)[Cl][Pt]([PH3])(Cl)[Cl]1", 2, 0),
        ("F[Co](Cl)(Br)(I)([NH3])[OH2]", 30, 30),
        ("F[Pt@SP1](Cl)(Br)CC(C)O", 2, 2),
        ("F[Zn@SP](Cl)(Br)I", 3, 0),
        ("F[Fe@OH](F)(F)(F)Cl", 2, 0),
    ],
)
def test_stereo(smiles, isomers, chiral):
    listed = list(molgen.stereoisomers(smiles))
    assert len(listed) == len(set(listed)) == molgen.count_stereoisomers(smiles) == isomers
    assert len(list(molgen.canon(listed))) == isomers
    assert sum(own.is_chiral for own in listed) == chiral
    if "@" not in smiles:
        assert molgen.count_stereoisomers(smiles, merge_enantiomers=True) == isomers - chiral // 2


def test_it_says_which_shape_was_taken():
    cisplatin = "Cl[Pt](Cl)([NH3])[NH3]"
    assert "square-planar, by default" in run("stereo", cisplatin).stderr
    done = run("stereo", cisplatin, "--shape", "tetrahedral", "--count")
    assert done.stdout == "1\n" and "tetrahedral, as --shape says" in done.stderr
    assert "as its mark says" in run("stereo", "F[Pt@SP1](Cl)(Br)I").stderr
    with pytest.warns(UserWarning, match="square-planar, by default"):
        molgen.stereoisomers(cisplatin)
    with pytest.warns(UserWarning, match="not taken as octahedral"):
        molgen.stereoisomers("CCO", shape="octahedral")
    assert molgen.count_stereoisomers("FP(F)(F)(Cl)Cl", shape="trigonal-bipyramidal") == 3


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (["c1ccccc1", "en:1"], {}, "needs a shape"),
        (["octahedral", "*[NH2]CC[NH2]*:1", "en:1"], {}, "one ligand"),
        (["octahedral", "*N(*)C"], {}, "donor of its own"),
        (["octahedral", "*OC(C)(C)(C)O*"], {}, "too many bonds"),
        (["octahedral", "*C(C*"], {}, "cannot read"),
        (["octahedral", "en:3"], {"group": "(1 2)"}, "adjacent"),
        (["octahedral", "en:3"], {"explain": True}, "ladder"),
        (["octahedral", "*[NH2]CC(C)C[NH2]*:3"], {"stereo": True}, "has stereoisomers"),
    ],
)
def test_refusals(arguments, options, message):
    with pytest.raises(molgen.InputError, match=message):
        molgen.substitute(*arguments, **options)


@pytest.mark.parametrize(
    ("ligand", "atoms"),
    [
        ("n1ccccc1", "C10 H10 N2"),
        ("*[n]1ccc(C)cc1", "C12 H14 N2"),
        ("n1cccc1", "C8 H8 N2"),  # pyrrolide
        ("C#O", "C2 O2"),
        ("[P](C)(C)C", "C6 H18 P2"),
        ("P(C)C", "C4 H12 P2"),  # phosphide
        ("SC", "C2 H6 S2"),
    ],
)
def test_unidentate_ligands_keep_their_hydrogens(ligand, atoms):
    with warnings.catch_warnings(action="error"):
        cis, trans = molgen.substitute("square-planar", f"{ligand}:2", "Cl:2")
    for isomer in cis, trans:
        found = Counter(atom.GetSymbol() for atom in Chem.AddHs(isomer.to_rdkit()).GetAtoms())
        assert {f"{element}{n}" for element, n in found.items()} == {*atoms.split(), "Pt1", "Cl2"}


def test_a_hydrogen_on_a_phosphine_or_a_thioether_is_warned_of():
    for ligand in "P(C)(C)C:2", "*P(C)(C)CCP(C)(C)*:1", "S(C)C:2", "S(C)(C)=O:2":
        with pytest.warns(UserWarning, match=r"gets a hydrogen.* write \[[PS]\]"):
            molgen.substitute("square-planar", ligand, "Cl:2")
    with pytest.warns(UserWarning) as caught:
        molgen.stereoisomers("Cl[Pt](Cl)(P(C)(C)C)P(C)(C)C")
    assert "gets a hydrogen" in str(caught[0].message)
