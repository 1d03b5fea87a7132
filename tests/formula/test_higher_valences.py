"""`--higher-valences` gives what a plain filter leaves of all charges and valences."""

from collections import Counter
from itertools import combinations_with_replacement, product

import engines
import oracle
import pytest
from commands import run
from hypothesis import example, given
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from strategies import examples

import molgen

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore::UserWarning")]

# Valence and charge. The first of each is the default.
STATES = {
    "C": [(4, 0), (3, -1)],
    "N": [(3, 0), (4, 1), (2, -1)],
    "O": [(2, 0), (1, -1)],
    "S": [(2, 0), (4, 0), (6, 0)],
    "P": [(3, 0), (5, 0)],
    "Cl": [(1, 0)],
}


def group_at(v, atoms, bonds):
    """The atoms of the group of a cation or a hypervalent atom, or None if it has none."""
    near = [(a + b - v, order) for (a, b), order in bonds.items() if v in (a, b)]
    multiple = sorted((atoms[u][:2], order) for u, order in near if order > 1)
    bound = {v, *(u for u, order in near if order > 1)}
    if atoms[v][0] != "N":
        oxo = (("O", 2), 2)
        allowed = {4: [[oxo]], 6: [[oxo, oxo]], 5: [[oxo], [(("S", 2), 2)]]}[atoms[v][1]]
        return bound if multiple in allowed else None
    if oxides := [u for u, _ in near if atoms[u][:3] == ("O", 1, -1)]:
        return {v, oxides[0]}
    states = sorted((*atoms[u][:3], order) for u, order in near if order > 1)
    azo = [sorted([("N", 2, -1, 2), (*other, 0, 2)]) for other in (("C", 4), ("N", 3))]
    return bound if states in [*azo, [("C", 3, -1, 3)]] else None


def has_only_groups(atoms, bonds):
    special = {v for v, atom in enumerate(atoms) if atom[1:3] != STATES[atom[0]][0]}
    groups = [group_at(v, atoms, bonds) for v in special if atoms[v][2] >= 0]
    members = [v for group in groups for v in group or ()]
    return None not in groups and len(set(members)) == len(members) and special <= set(members)


def by_filter(elements, hydrogens):
    choices = [
        combinations_with_replacement([(element, *state, 0) for state in STATES[element]], count)
        for element, count in Counter(elements).items()
    ]
    for choice in product(*choices):
        atoms = [atom for some in choice for atom in some]
        if sum(atom[2] for atom in atoms) == 0:
            for line in molgen.isomers(oracle.formula_text(atoms, hydrogens)).smiles():
                if has_only_groups(*(structure := oracle.rdkit_structure(line))):
                    yield oracle.canonical(*structure)


def lines(formula, **options):
    return list(molgen.isomers(formula, higher_valences=True, **options).smiles())


@given(st.lists(st.sampled_from([*"CCNNNOOSP", "Cl"]), min_size=2, max_size=5), st.integers(0, 3))
@examples(40)
@example([*"CNNNN"], 0)
@example([*"CCOOS"], 2)
@example([*"COPSS"], 1)
def test_same_set_as_a_plain_filter(tmp_path_factory, elements, pairs):
    hydrogens = 2 * pairs + sum(STATES[element][0][0] for element in elements) % 2
    formula = "".join(f"{e}{n}" for e, n in Counter(elements).items()) + f"H{hydrogens}"
    expected = sorted(by_filter(elements, hydrogens))
    assert sorted(oracle.forms(lines(formula))) == expected
    assert molgen.count(formula, higher_valences=True) == len(expected)
    # This constraint rules out nothing, but must see the atoms of the groups.
    for engine in engines.ENGINES.values():
        with engine():
            assert sorted(oracle.forms(lines(formula, max_coordination=9))) == expected
    path = tmp_path_factory.getbasetemp() / "groups.sdf"
    molgen.isomers(formula, higher_valences=True).write(path)
    blocks = path.read_text().split("$$$$\n")[:-1]
    assert sorted(oracle.canonical(*oracle.rdkit_structure(b, "sdf")) for b in blocks) == expected


# Found by putting the groups on Surge's structures.
@pytest.mark.parametrize(
    ("formula", "isomers"),
    [("CH3NO2", 20), ("C2H6OS", 9), ("CH3N3", 16), ("C3H9O3PS", 5492), ("C2H7NO3S", 1181)],
)
def test_counts_and_rdkit_leaves_every_line_as_it_is(formula, isomers):
    assert molgen.count_by_formula(formula, higher_valences=True) == {formula: isomers}
    listed = lines(formula)
    assert len(listed) == isomers
    for line in listed:
        read, written = Chem.MolFromSmiles(line), Chem.MolFromSmiles(line, sanitize=False)
        charges = [[a.GetFormalCharge() for a in mol.GetAtoms()] for mol in (read, written)]
        assert charges[0] == charges[1]
        assert CalcMolFormula(read) == formula


def test_a_count_by_formula_is_that_of_the_walk():
    options = {"higher_valences": True}
    by_formula = molgen.count_by_formula("C2-4H5N3O2", method="formula", **options)
    assert by_formula == molgen.count_by_formula("C2-4H5N3O2", method="walk", **options)
    assert list(by_formula) == ["C2H5N3O2", "C3H5N3O2", "C4H5N3O2"]
    with pytest.raises(molgen.InputError, match="S=O or P=O"):
        molgen.count("C4H4O2S", method="formula", **options)


@pytest.mark.parametrize("formula", ["C5H5NO", "C4H4N2O", "C4H4OS"])
def test_aromatic_groups_are_written_alike_either_way(formula):
    options = {"merge_kekule": True, "ring_sizes": "5-6"}
    contracted, typed = lines(formula, **options), lines(formula, max_coordination=9, **options)
    assert sorted(map(Chem.CanonSmiles, contracted)) == sorted(map(Chem.CanonSmiles, typed))
    assert sum("c" in line for line in contracted) == sum("c" in line for line in typed) > 0


def test_the_other_commands_take_it():
    nitro = {"higher_valences": True, "require": ["c1ccccc1", "N(=O)=O"], "merge_kekule": True}
    nitrobenzene = Chem.CanonSmiles("c1ccccc1[N+](=O)[O-]")
    assert list(map(Chem.CanonSmiles, molgen.isomers("C6H5NO2", **nitro).smiles())) == [
        nitrobenzene
    ]
    assert molgen.validate([nitrobenzene], "C6H5NO2", **nitro).coverage == 1
    every = set(molgen.isomers("C2H6OS", higher_valences=True))
    assert set(molgen.sample("C2H6OS", 200, seed=1, higher_valences=True)) == every
    goal = {"minimize": "wiener", "top": 9, "higher_valences": True}
    ranking = molgen.best("C2H6OS", **goal)
    assert (molgen.Molecule("CS(C)=O"), 9) in ranking[:3]
    assert sorted(s.value for s in molgen.anneal("C2H6OS", seed=1, **goal)) == [
        s.value for s in ranking
    ]
    ethyl_methyl = {"higher_valences": True, "stereo": True, "require": "CS(=O)C"}
    assert molgen.count("C3H8OS", **ethyl_methyl) == 2


@pytest.mark.parametrize(("formula", "pattern"), [("C6H5NO2", "N(=O)=O"), ("C2H6OS", "S=O")])
def test_a_pattern_that_needs_the_flag_names_it(formula, pattern):
    assert "add --higher-valences" in run("count", formula, "--require", pattern).stderr


def test_a_validated_file_that_needs_the_flag_names_it(tmp_path):
    (path := tmp_path / "made.smi").write_text("CS(C)=O\nCSCO\n")
    assert "--higher-valences" in run("validate", str(path), "--formula", "C2H6OS").stderr
    path.write_text("CSC\nCSCO\n")
    assert "--higher-valences" not in run("validate", str(path), "--formula", "C2H6OS").stderr


@pytest.mark.parametrize("formula", ["C2H6NO+", "C2H6OS[val=4]", "CH3N[iso=15]O2"])
def test_a_formula_that_is_not_plain_is_refused(formula):
    with pytest.raises(molgen.InputError, match="valences"):
        molgen.count(formula, higher_valences=True)
