"""`Molecule`: identity, immutability and conversions."""

import copy
import pickle
import random

import networkx as nx
import oracle
import pytest
from hypothesis import example, given
from rdkit import Chem
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from strategies import formulas

import molgen
from molgen import AtomType, InputError, Molecule


def shuffled(molecule):
    graph = molecule.to_networkx()
    nodes = list(graph.nodes(data=True))
    random.Random(0).shuffle(nodes)
    other = nx.Graph()
    other.add_nodes_from(nodes)
    other.add_edges_from(graph.edges(data=True))
    return Molecule.from_networkx(other)


@given(formulas())
@example(([("C", 4, 0, 0)] * 6, 4))
@example(([("C", 4, 0, 0), ("N", 5, 0, 0), ("O", 2, 0, 0), ("O", 2, 0, 0)], 3))
@example(([("H", 1, 0, 2)], 1))
def test_identity_survives_every_conversion(formula):
    text = oracle.formula_text(*formula)
    molecules = list(molgen.isomers(text, limit=60))
    assert len(set(molecules)) == len(molecules)
    for molecule in molecules:
        assert molecule.formula == str(molgen.Formula(text))
        for other in (
            shuffled(molecule),
            Molecule(shuffled(molecule).smiles),
            Molecule.from_rdkit(molecule.to_rdkit()),
            pickle.loads(pickle.dumps(molecule)),
        ):
            assert other == molecule
            assert hash(other) == hash(molecule)
            assert oracle.forms([other.smiles]) == oracle.forms([molecule.smiles])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("CC1=C(C)C=CC=C1", "CC1=CC=CC=C1C"),
        ("[13CH3]CO", "C[13CH2]O"),
        ("CSC", "C[SH2]C"),
        ("C[CH+]C", "C[CH-]C"),
        ("C#CC=C", "C=C=C=C"),
        ("[2H]OC", "[2H]CO"),
    ],
)
def test_near_misses_differ(first, second):
    assert Molecule(first) != Molecule(second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("c1ccccc1", "C1=CC=CC=C1"),
        ("c1cc[nH]c1", "N1C=CC=C1"),
        ("[H]OC([H])([H])[H]", "CO"),
        ("[HH]", "[H][H]"),
    ],
)
def test_spellings_of_one_molecule_are_equal(first, second):
    assert len({Molecule(first), Molecule(second)}) == 1


def test_kekule_form_survives_rdkit_aromaticity():
    ring = Chem.MolFromSmarts("c1ccccc1")
    aromatic = [m for m in molgen.isomers("C8H10") if m.to_rdkit().HasSubstructMatch(ring)]
    assert len(aromatic) == 5
    assert [Molecule.from_rdkit(molecule.to_rdkit()) for molecule in aromatic] == aromatic


@pytest.mark.parametrize("formula", ["C4H5NO", "C4H7+", "C3C[rad=1]H7"])
def test_to_rdkit_gives_what_rdkit_reads(formula):
    for molecule in molgen.isomers(formula):
        mol, read = molecule.to_rdkit(), Chem.MolFromSmiles(molecule.smiles)
        assert Chem.MolToSmiles(mol) == Chem.MolToSmiles(read)
        assert CalcMolFormula(mol) == CalcMolFormula(read)


def test_rdkit_molecule_can_be_edited_and_read_back():
    mol = Chem.RWMol(Molecule("c1ccccc1").to_rdkit())
    mol.AddBond(0, mol.AddAtom(Chem.Atom("Cl")), Chem.BondType.SINGLE)
    Chem.SanitizeMol(mol)
    assert Molecule.from_rdkit(mol) == Molecule("Clc1ccccc1")
    assert Molecule.from_rdkit(Chem.AddHs(mol)) == Molecule("Clc1ccccc1")


def test_atoms_bonds_and_networkx_attributes():
    molecule = Molecule("[13CH2]=[NH2+]")
    assert molecule.atoms == (AtomType("C", isotope=13), AtomType("N", charge=1))
    assert molecule.bonds == ((0, 1, 2),)
    graph = molecule.to_networkx()
    assert graph.edges[0, 1] == {"order": 2}
    assert graph.nodes[1] == {
        "element": "N",
        "valence": 4,
        "charge": 1,
        "radical": 0,
        "isotope": None,
        "hydrogens": 2,
    }


def test_networkx_needs_only_elements():
    cube = nx.hypercube_graph(3)
    nx.set_node_attributes(cube, "C", "element")
    assert Molecule.from_networkx(cube) == Molecule("C12C3C4C1C5C2C3C45")


@pytest.mark.parametrize(
    ("node", "edge", "cause"),
    [
        ({}, {}, "no 'element'"),
        ({"element": "F"}, {"order": 2}, "more bonds than its valence"),
        ({"element": "C"}, {"order": 1.5}, "use 1, 2 or 3"),
        ({"element": "C", "valence": 4, "hydrogens": 1}, {}, "add up to 2"),
    ],
)
def test_bad_networkx_graphs(node, edge, cause):
    graph = nx.Graph([(0, 1, edge)])
    graph.add_nodes_from([0, 1], **node)
    with pytest.raises(InputError, match=cause):
        Molecule.from_networkx(graph)


@pytest.mark.parametrize(
    ("smiles", "cause"),
    [
        ("C1CC", "cannot read"),
        ("CCé", "cannot read"),
        ("", "one connected piece"),
        ("C.C", "one connected piece"),
        ("c1cccc1", "no Kekulé form"),
        ("[Mo]$[Mo]", "QUADRUPLE"),
        ("*C", "unknown element"),
    ],
)
def test_bad_smiles(smiles, cause):
    with pytest.raises(InputError, match=cause):
        Molecule(smiles)


def test_immutable():
    molecule = next(molgen.isomers("C2H6"))
    for name in ("smiles", "formula", "other"):
        with pytest.raises(AttributeError):
            setattr(molecule, name, "C")
        with pytest.raises(AttributeError):
            delattr(molecule, name)
    assert copy.deepcopy(molecule).smiles == molecule.smiles == "CC"
