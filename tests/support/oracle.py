"""Independent truth: a plain generator, and readers, that share no code with molgen.

An atom is (element, valence, charge, isotope). A structure is a list of atoms other than plain
hydrogen, and a dict from pairs of indices to bond orders.
"""

from collections import Counter
from itertools import combinations

import pynauty
from openbabel import openbabel
from rdkit import Chem

HYDROGEN = ("H", 1, 0, 0)


def canonical(atoms, bonds):
    """nauty's certificate of a graph in two layers, one for each bit of the bond order."""
    n = len(atoms)
    adjacency = {v: [v + n] for v in range(n)} | {v + n: [] for v in range(n)}
    for (a, b), order in bonds.items():
        for layer in (0, 1):
            if order >> layer & 1:
                adjacency[a + layer * n].append(b + layer * n)
    colouring = [{v for v in range(n) if atoms[v] == kind} for kind in sorted(set(atoms))]
    graph = pynauty.Graph(2 * n, False, adjacency, [*colouring, set(range(n, 2 * n))])
    return tuple(sorted(atoms)), pynauty.certificate(graph)


def generate(atoms, hydrogens):
    """All isomers, as canonical forms: add one bond at a time, and drop the duplicates."""
    bond_count, odd = divmod(sum(atom[1] for atom in atoms) - hydrogens, 2)
    if odd or bond_count < len(atoms) - 1:
        return set()
    level = {canonical(atoms, {}): {}}
    for step in range(bond_count):
        following = {}
        for bonds in level.values():
            load = _loads(len(atoms), bonds)
            for a, b in combinations(range(len(atoms)), 2):
                # The first bonds grow a spanning tree, so that the result is connected.
                joins = step == 0 or step >= len(atoms) - 1 or (load[a] == 0) != (load[b] == 0)
                order = bonds.get((a, b), 0) + 1
                if joins and order <= 3 and load[a] < atoms[a][1] and load[b] < atoms[b][1]:
                    larger = bonds | {(a, b): order}
                    following.setdefault(canonical(atoms, larger), larger)
        level = following
    return set(level)


def formula_text(atoms, hydrogens):
    def spell(element, valence, charge, isotope):
        return f"{element}[val={valence},chg={charge}{f',iso={isotope}' if isotope else ''}]"

    return "".join(f"{spell(*atom)}{n}" for atom, n in Counter(atoms).items()) + f"H{hydrogens}"


def hydrogens_of(atoms, bonds):
    return sum(atom[1] for atom in atoms) - 2 * sum(bonds.values())


def rdkit_structure(text, kind="smi"):
    """As RDKit reads it, with no sanitising, which would refuse or rewrite some valences."""
    if kind == "smi":
        mol = Chem.MolFromSmiles(text, sanitize=False)
    else:
        mol = Chem.MolFromMolBlock(text, sanitize=False, removeHs=False)
    mol.UpdatePropertyCache(strict=False)
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    bonds = map(mol.GetBondWithIdx, range(mol.GetNumBonds()))
    return _structure(
        [(a.GetSymbol(), a.GetTotalNumHs(), a.GetFormalCharge(), a.GetIsotope()) for a in atoms],
        {(b.GetBeginAtomIdx(), b.GetEndAtomIdx()): int(b.GetBondTypeAsDouble()) for b in bonds},
    )


def openbabel_structure(text, kind="smi"):
    conversion, mol = openbabel.OBConversion(), openbabel.OBMol()
    assert conversion.SetInFormat(kind) and conversion.ReadString(mol, text)
    return _structure(
        [
            (
                openbabel.GetSymbol(a.GetAtomicNum()),
                a.GetImplicitHCount(),
                a.GetFormalCharge(),
                a.GetIsotope(),
            )
            for a in openbabel.OBMolAtomIter(mol)
        ],
        {
            (b.GetBeginAtomIdx() - 1, b.GetEndAtomIdx() - 1): b.GetBondOrder()
            for b in openbabel.OBMolBondIter(mol)
        },
    )


def forms(smiles):
    """The canonical form of each SMILES, in order."""
    return [canonical(*rdkit_structure(text)) for text in smiles]


def _loads(size, bonds):
    load = [0] * size
    for (a, b), order in bonds.items():
        load[a] += order
        load[b] += order
    return load


def _structure(atoms_with_hydrogens, bonds):
    load = _loads(len(atoms_with_hydrogens), bonds)
    atoms = [
        (element, hydrogens + load[v], charge, isotope)
        for v, (element, hydrogens, charge, isotope) in enumerate(atoms_with_hydrogens)
    ]
    return atoms, bonds
