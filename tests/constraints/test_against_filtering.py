"""A constrained search gives just what filtering the full set gives."""

from collections import Counter

import filters
import oracle
import pytest
from constraint_strategies import FORMULAS, mixes, patterns
from engines import ENGINES
from hypothesis import assume, example, given
from hypothesis import strategies as st
from rdkit import Chem
from strategies import examples, formulas

import molgen
from molgen.constraints.pattern import _make_aromatic

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::UserWarning")]


def lines(formula, **options):
    return list(molgen.isomers(formula, **options).smiles())


def kekule_forms(formula, folder, **options):
    """SDF always has the Kekulé form that the kernel chose."""
    molgen.isomers(formula, **options).write(folder / "out.sdf")
    blocks = (folder / "out.sdf").read_text().split("$$$$\n")[:-1]
    return [oracle.canonical(*oracle.rdkit_structure(block, "sdf")) for block in blocks]


def assert_same_as_filter(formula, options, folder):
    for engine in ENGINES.values():
        with engine():
            assert_engine_filters(formula, options, folder)


def assert_engine_filters(formula, options, folder):
    texts = [
        t for name in ("require", "forbid", "fragment", "matches") for t in options.get(name, ())
    ]
    assume(not any(_make_aromatic(Chem.MolFromSmarts(text)) for text in texts))
    expected = [x.form for x in filters.filtered(formula, **options)]
    found = kekule_forms(formula, folder, **options)
    assert molgen.count(formula, **options) == len(found) == len(set(lines(formula, **options)))
    if options.get("merge_kekule"):
        sets = filters.kekule_sets(formula)
        assert set(found) <= set(expected)
        assert sorted(sets[form] for form in found) == sorted({sets[form] for form in expected})
    else:
        assert sorted(found) == sorted(expected)


@given(st.sampled_from(FORMULAS), mixes())
@examples(100)
@example("C8H4", {"merge_kekule": True, "forbid": ["[R2]=[R2]"]})
@example("C8H4", {"merge_kekule": True, "avoid": [2, 3]})
@example("C3H5FOS[val=6]", {"avoid": [5]})
@pytest.mark.large
def test_mixes_of_constraints(tmp_path_factory, formula, options):
    assert_same_as_filter(formula, options, tmp_path_factory.getbasetemp())


@given(formulas(most_atoms=5), mixes())
def test_mixes_on_random_formulas(tmp_path_factory, formula, options):
    # RDKit turns a bond from an overfull atom to a metal into a dative one.
    assume(not ({"Na", "Fe", "Al"} & {atom[0] for atom in formula[0]}))
    assert_same_as_filter(oracle.formula_text(*formula), options, tmp_path_factory.getbasetemp())


@given(st.sampled_from(FORMULAS), patterns)
@examples(150)
@pytest.mark.large
def test_every_number_of_matches(formula, smarts):
    assume(not _make_aromatic(Chem.MolFromSmarts(smarts)))
    counts = {x.smiles: x.matches(smarts) for x in filters.all_isomers(formula)}
    for span in ((0, 0), (1, None), (2, 3)):
        expected = sum(filters.within(count, span) for count in counts.values())
        for engine in ENGINES.values():
            with engine():
                assert molgen.count(formula, matches=(span, smarts), jobs=1) == expected


SEEDS = [
    ["*1~*~*~*~*~*1"],
    ["c1ccccc1"],
    ["C1CC1C", "*~*~*~*"],
    ["*~*~*~*", "*~*~*~*"],
    ["*~*(~*)~*", "[CH3]C~*~*"],
    ["*1~*~*1~*", "*1~*~*1~*"],
    ["*12~*~*~*1~*2"],
    ["[D2]1~[D2]~*~[D3]~*1"],
    ["Cl*~*~*~*~[D1]"],
    ["[CH3]C(C)C~*"],
]


@pytest.mark.parametrize("fragments", SEEDS, ids=" ".join)
@pytest.mark.parametrize("formula", ["C9H16", "C8H4", "C6H9ClO", "C10H20"])
def test_growing_from_a_seed_misses_and_repeats_nothing(formula, fragments, monkeypatch):
    monkeypatch.setattr(
        "molgen.constraints.compiled.CompiledConstraints.seed_for", lambda self, _: self._seed
    )
    expected = sorted(x.form for x in filters.filtered(formula, fragment=fragments))
    found = lines(formula, fragment=fragments, jobs=1)
    assert sorted(oracle.forms(found)) == expected
    assert lines(formula, fragment=fragments, jobs=3) == found


@pytest.mark.parametrize(
    "formula",
    [
        "C5H5NO",
        pytest.param("C8H6", marks=pytest.mark.slow),
        pytest.param("C4H2N2O", marks=pytest.mark.slow),
        "C7H7+",
        "C4H4Se",
        "C4H3BS",
        "C5H4C[rad=1]H",
        "N8O",
    ],
)
@pytest.mark.large
def test_aromatic_smiles_is_as_rdkit_writes_it(formula):
    def aromatic_parts(mol):
        bonds = sum(bond.GetBondType() == Chem.BondType.AROMATIC for bond in mol.GetBonds())
        return sum(atom.GetIsAromatic() for atom in mol.GetAtoms()), bonds

    kekule = {Chem.CanonSmiles(x) for x in lines(formula) if any(c.isdigit() for c in x)}
    aromatic = [x for x in lines(formula, merge_kekule=True) if any(c.isdigit() for c in x)]
    assert len(set(aromatic)) == len(aromatic)
    shared = Counter(map(Chem.CanonSmiles, aromatic))
    for line in aromatic:
        mol = Chem.MolFromSmiles(line)
        # Where two isomers would share one aromatic SMILES, both stay in Kekulé form.
        written = aromatic_parts(Chem.MolFromSmiles(line, sanitize=False))
        assert written == (aromatic_parts(mol) if shared[Chem.MolToSmiles(mol)] == 1 else (0, 0)), (
            line
        )
        assert Chem.MolToSmiles(mol) in kekule


@pytest.mark.parametrize(
    "smiles",
    [
        "O=c1cccc[nH]1",
        "c1ccc2cccc2cc1",
        "c1ccc2c(c1)-c1ccccc12",
        "O=c1cccccc1",
        "c1cc2ccc3cccc4ccc(c1)c2c34",
        "Cn1c(=O)c2c(ncn2C)n(C)c1=O",
        "C1=Cc2cc3ccc(cc4nc(cc5ccc(cc1n2)[nH]5)C=C4)[nH]3",
    ],
)
def test_known_aromatic_systems_find_themselves(smiles):
    formula = molgen.Molecule(smiles).formula
    found = lines(formula, require=smiles, merge_kekule=True)
    assert list(map(Chem.CanonSmiles, found)) == [Chem.CanonSmiles(smiles)]


@pytest.mark.parametrize(
    "options",
    [
        {"forbid": ["OO", "C=C[OH]"]},
        {"require": "a", "merge_kekule": True},
        {"plausible": True},
        {"require": "*1~*~*~*~*~*1"},
        {"require": "[C^2]=[O^2]", "rings": 0},
    ],
    ids=str,
)
def test_jobs_parts_and_formats_agree(options, tmp_path):
    formula = "C6H6O2"
    whole = lines(formula, jobs=1, **options)
    assert lines(formula, jobs=3, **options) == whole
    parts = [lines(formula, part=(i, 3), **options) for i in (1, 2, 3)]
    assert sorted(line for part in parts for line in part) == sorted(whole)
    assert molgen.count(formula, part="2/3", **options) == len(parts[1]) > 0
    assert len(kekule_forms(formula, tmp_path, part="2/3", **options)) == len(parts[1])


@pytest.mark.parametrize(
    ("formula", "options", "total"),
    [
        # Surge 2.0
        ("C6H6", {"rings": 0}, 15),
        ("C10H16O", {"rings": 2}, 193_066),
        ("C10H16O", {"cycles": {3: 0, 4: 0}}, 103_907),
        ("C9H12O", {"cycles": "5=1-2,6=0"}, 71_999),
        ("C10H10", {"planar": True}, 355_566),
        ("C8H11NO", {"bonds": "3=0"}, 1_910_663),
        ("C9H12O", {"plausible": True}, 101_514),
        ("C7H9NO", {"plausible": True}, 96_321),
        ("C4H10O2S[val=6]", {"max_coordination": 4}, 460),
        # Surge 2.0, filtered by RDKit or NetworkX
        ("C8H12O", {"ring_sizes": "5-6"}, 5_804),
        ("C6H7NO", {"require": "a"}, 1_432),
        ("C6H10O3", {"require": ["C=O", "C(=O)O"]}, 1_349),
        ("C6H10O3", {"fragment": ["C=O", "C(=O)O"]}, 88),
        ("C8H16O", {"hydrogens": "CH3=3,CH2=2,OH=1"}, 207),
        ("C7H12O", {"c13_signals": 4}, 43),
        ("C13H18O2", {"require": ["c1ccccc1", "C(=O)[OX2H]"]}, 1_786),
        # MOLGEN
        ("C8H8", {"merge_kekule": True}, 7_426),
        ("C7H9N", {"merge_kekule": True}, 24_306),
        ("C7H8O3", {"merge_kekule": True}, 582_387),
        # Gugisch et al. 2007, and Faulon 1996
        ("C6H6", {"matches": (6, "[#6;H1]")}, 6),
        ("C12H4Cl4O2", {"fragment": "c1ccc2Oc3ccccc3Oc2c1", "merge_kekule": True}, 22),
        ("C8H18O", {"require": "[OX2H]"}, 89),
    ],
)
def test_published_counts(formula, options, total):
    assert molgen.count(formula, **options) == total
    assert molgen.isomers(formula, **options).write("/dev/null") == total
