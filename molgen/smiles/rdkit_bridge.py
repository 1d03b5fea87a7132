"""Molecular graphs to and from RDKit, which also reads and writes their SMILES."""

import re
from functools import cache

from rdkit import Chem, rdBase

from molgen.atoms.compositions import spell
from molgen.atoms.types import AtomType
from molgen.graphs.constitution import AROMATIC_ORDER
from molgen.graphs.graph import Graph, build_graph
from molgen.smiles.donors import with_charged_carbonyls, with_dative_bonds
from molgen.smiles.lone_pairs import as_meant, has_unusual_centre, to_or_from_rdkit
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader, without_marks
from molgen.smiles.suffix import Suffix, read_suffix, split_suffix
from molgen.smiles.tokens import atom_tokens
from molgen.smiles.writer import Parts, undisputed
from molgen.utilities.errors import InputError

MAX_ATOMS = 1000
"""Of a record in a collection."""
MAX_MOLECULE_ATOMS = 5000

_BOND_TYPES = {1: Chem.BondType.SINGLE, 2: Chem.BondType.DOUBLE, 3: Chem.BondType.TRIPLE}
# A graph has a dative bond as a single one, which raises the valence of both atoms.
_ORDERS = {Chem.BondType.DATIVE: 1} | {kind: order for order, kind in _BOND_TYPES.items()}
_MARK_OR_NUMBER = re.compile(r"[@/\\:]")
_MARKED_CARBON = re.compile(r"\[C@@?H?\]")
_ATOM_NUMBER = re.compile(r"(?<!\*):\d+(?=\])")
_BRACKETED_DONOR = re.compile(r"\[\d*(P|As|Sb|S|Se|Te)(H\d?)?\]")
_DONOR_AND_METAL = Chem.MolFromSmarts(
    "[$([P,As,Sb;v4;+0]),$([S,Se,Te;v3,v5;+0])]-[#21,#22,#23,#24,#25,#26,#27,#28,#29,#30,"
    "#39,#40,#41,#42,#43,#44,#45,#46,#47,#48,#72,#73,#74,#75,#76,#77,#78,#79,#80]"
)
# RDKit forgets the Kekulé form when it marks a ring aromatic, so each bond keeps its order here.
_ORDER_PROPERTY = "_molgenOrder"
# The clean-up steps would turn N(=O)=O and the like into other structures, and the property
# check would reject valences that a formula may ask for.
_SANITIZE = Chem.SANITIZE_ALL & ~(
    Chem.SANITIZE_CLEANUP | Chem.SANITIZE_CLEANUP_ORGANOMETALLICS | Chem.SANITIZE_PROPERTIES
)


def read_smiles(smiles: str) -> Graph:
    """The structure as written. Aromatic rings get one of their Kekulé forms."""
    _check_size(smiles, MAX_MOLECULE_ATOMS)
    with rdBase.BlockLogs():
        text = with_dative_bonds(split_suffix(smiles)[0])
        mol = Chem.MolFromSmiles(text, sanitize=False) if text.isascii() else None
    if mol is None:
        raise InputError(f"cannot read {smiles[:100]!r} as SMILES")
    return _read(mol)


def read_compound(smiles: str, *, shown: str | None = None, any_valence: bool = False) -> Chem.Mol:
    """A record of a collection, sanitised as RDKit does by default. It may have several pieces.

    Valences that RDKit rejects are taken as they stand, except on H, C, O and F, where they are
    far more likely a slip. An error quotes `shown`, if it is given.
    """
    _check_size(smiles, MAX_ATOMS)
    text, suffix = split_suffix(smiles)
    with rdBase.BlockLogs():
        readable = text.isascii() and text.isprintable() and text and "~" not in text
        shown = shown or text
        smiles = text = with_charged_carbonyls(with_dative_bonds(text))
        if readable and (suffix or has_unusual_centre(text)):
            is_sound = Chem.MolFromSmiles(text, sanitize=False) is not None
            smiles = _for_rdkit(as_meant(text), suffix) if is_sound else text
        if readable and (mol := Chem.MolFromSmiles(smiles)) is not None:
            return mol
        shown = repr(shown[:100])
        if not readable or (mol := Chem.MolFromSmiles(smiles, sanitize=False)) is None:
            raise InputError(f"cannot read {shown} as SMILES")
        Chem.CleanupOrganometallics(mol)
        for problem in Chem.DetectChemistryProblems(mol):
            if problem.GetType() != "AtomValenceException":
                raise InputError(f"the aromatic atoms of {shown} have no Kekulé form")
            element = mol.GetAtomWithIdx(problem.GetAtomIdx()).GetSymbol()
            if element in ("H", "C", "O", "F") and not any_valence:
                raise InputError(f"an atom {element} of {shown} has too many bonds")
        mol.UpdatePropertyCache(strict=False)
        mol = Chem.RemoveHs(mol, sanitize=False)
        Chem.SanitizeMol(mol, _SANITIZE | Chem.SANITIZE_CLEANUP, catchErrors=True)
    return mol


def _for_rdkit(text: str, suffix: str) -> str:
    """For a SMILES that is well formed. RDKit is given only the stereo groups of the suffix."""
    return to_or_from_rdkit(text) + str(Suffix(groups=read_suffix(text, suffix).groups))


def read_constitution(smiles: str) -> Chem.Mol:
    """As `read_compound`, without stereo, and without map numbers except on a `*`.

    The atoms are numbered as `read_marks` numbers them.
    """
    text = smiles.partition(" ")[0]
    bare = _ATOM_NUMBER.sub("", without_marks(text)) if _MARK_OR_NUMBER.search(text) else text
    mol = read_compound(bare, shown=text)
    # A fault may have been in what was taken out.
    if bare != text and _MARK_OR_NUMBER.search(_MARKED_CARBON.sub("", text)):
        with rdBase.BlockLogs():
            if Chem.MolFromSmiles(text, sanitize=False) is None:
                raise InputError(f"cannot read {text[:100]!r} as SMILES")
    # RDKit makes a metal's bond to ammonia dative, but takes a bound phosphine for a radical.
    while _BRACKETED_DONOR.search(bare) and (match := mol.GetSubstructMatch(_DONOR_AND_METAL)):
        edited = Chem.RWMol(mol)
        edited.RemoveBond(*match)
        edited.AddBond(*match, Chem.BondType.DATIVE)
        edited.GetAtomWithIdx(match[0]).SetNumRadicalElectrons(0)
        edited.UpdatePropertyCache(strict=False)
        sanitise_as_written(mol := edited.GetMol())
    return mol


def _check_size(smiles: str, most: int) -> None:
    """Before RDKit sees it, which would take minutes over a huge one."""
    if len(smiles) > most and (len(smiles) > 20 * most or len(atom_tokens(smiles)) > most):
        raise InputError(f"the structure is past the limit of {most:,} atoms")


def parse_smiles(smiles: str, role: str, *, most_atoms: int, shown: str | None = None) -> Chem.Mol:
    """One molecule, sanitised as RDKit does by default. An error quotes `shown`, if it is given."""
    subject = f"the {role} {(shown or smiles)[:100]!r}"
    readable = smiles.isascii() and len(smiles.split()) == 1 and len(smiles) <= 20 * most_atoms
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(smiles, sanitize=False) if readable else None
        if mol is None:
            raise InputError(f"cannot read {subject} as SMILES")
        if mol.GetNumAtoms() > most_atoms:
            raise InputError(f"{subject} is past the limit of {most_atoms} atoms")
        if len(Chem.GetMolFrags(mol)) > 1:
            raise InputError(f"{subject} must be one connected piece")
        if (sanitised := Chem.MolFromSmiles(smiles)) is None:
            raise InputError(f"{subject} has too many bonds on an atom, or no Kekulé form")
    return sanitised


def write_smiles(graph: Graph) -> str:
    return str(Chem.MolToSmiles(kekule_mol(graph)))


def formula_of_smiles(text: str) -> str | None:
    """The formula, if the text is the SMILES of one molecule with ordinary valences."""
    if not text.isascii() or len(text.split()) != 1:
        return None
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(text)
    try:
        return None if mol is None else spell(_read(mol).composition())
    except InputError:
        return None


def to_rdkit(graph: Graph) -> Chem.Mol:
    mol = kekule_mol(graph)
    for bond, (_, _, order) in zip(mol.GetBonds(), graph.bonds, strict=True):
        bond.SetIntProp(_ORDER_PROPERTY, order)
    sanitise_as_written(mol)
    # Where RDKit would infer the same hydrogens, let it, so that the molecule can be edited.
    for atom, hydrogens in zip(mol.GetAtoms(), graph.hydrogens(), strict=True):
        if not atom.GetNumRadicalElectrons():
            _imply_hydrogens(atom, hydrogens)
    return mol


def with_aromatic_bonds(graph: Graph) -> Graph:
    """With AROMATIC_ORDER for the bonds that RDKit finds aromatic. Its hydrogens mean nothing."""
    if len(graph.bonds) < len(graph.atoms):
        return graph
    types = (bond.GetBondType() for bond in to_rdkit(graph).GetBonds())
    bonds = [
        (a, b, AROMATIC_ORDER if kind == Chem.BondType.AROMATIC else order)
        for (a, b, order), kind in zip(graph.bonds, types, strict=True)
    ]
    return Graph(graph.atoms, tuple(bonds))


def isomeric_to_rdkit(smiles: str) -> Chem.Mol:
    """With as much of the stereo as RDKit can hold. The SMILES must be well formed."""
    text, suffix = split_suffix(smiles)
    with rdBase.BlockLogs():
        mol = Chem.MolFromSmiles(
            to_or_from_rdkit(with_dative_bonds(text)) + str(read_suffix(text, suffix)),
            sanitize=False,
        )
        mol.UpdatePropertyCache(strict=False)
        mol = Chem.RemoveHs(mol, sanitize=False)
        sanitise_as_written(mol)
        Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    return mol


def sanitise_as_written(mol: Chem.Mol) -> None:
    """Finds rings and aromaticity, and leaves every valence and charge as it is."""
    with rdBase.BlockLogs():
        Chem.SanitizeMol(mol, _SANITIZE, catchErrors=True)


def isomeric_smiles(mol: Chem.Mol, *, canonical: bool = False) -> str:
    """As RDKit writes it, with its stereo groups, unless toolkits would differ on that spelling."""
    return undisputed(_in_rdkits_order(mol, canonical))


def parts_of(mol: Chem.Mol) -> tuple[Parts, list[int]]:
    """The molecule taken apart, and for each atom of the parts, its index in the molecule."""
    text, suffix = split_suffix(_in_rdkits_order(mol, canonical=False))
    atoms, bonds, *_ = read_line(without_marks(text))
    marks = StereoReader(read_line(text)).marks(read_suffix(text, suffix))
    return Parts(atoms, bonds, marks), written_order(mol)


def _in_rdkits_order(mol: Chem.Mol, canonical: bool) -> str:
    text = to_or_from_rdkit(Chem.MolToSmiles(mol, canonical=canonical))
    if not (groups := stereo_groups(mol)):
        return text
    words = atom_tokens(text)
    places = enumerate(written_order(mol))
    return text + str(
        Suffix(groups={i: groups[v] for i, v in places if v in groups and "@" in words[i]})
    )


def stereo_groups(mol: Chem.Mol) -> dict[int, str]:
    """For each atom that is in an AND or an OR group, the group's name as in CXSMILES."""
    return {
        atom.GetIdx(): f"{sign}{number}"
        for number, group in enumerate(mol.GetStereoGroups(), start=1)
        if (sign := {"STEREO_AND": "&", "STEREO_OR": "o"}.get(group.GetGroupType().name))
        for atom in group.GetAtoms()
    }


def written_order(mol: Chem.Mol) -> list[int]:
    """Its atoms, as the SMILES that RDKit last wrote of it has them."""
    return list(map(int, re.findall(r"\d+", mol.GetProp("_smilesAtomOutputOrder"))))


def from_rdkit(mol: Chem.Mol) -> Graph:
    if not isinstance(mol, Chem.Mol):
        raise TypeError(f"expected an RDKit Mol, not {type(mol).__name__}")
    return _read(Chem.Mol(mol))


def _imply_hydrogens(atom: Chem.Atom, hydrogens: int) -> None:
    for implied in (True, False):
        atom.SetNumExplicitHs(0 if implied else hydrogens)
        atom.SetNoImplicit(not implied)
        atom.UpdatePropertyCache(strict=False)
        if atom.GetTotalNumHs() == hydrogens:
            return


def kekule_mol(graph: Graph) -> Chem.Mol:
    mol = Chem.RWMol()
    for kind, hydrogens in zip(graph.atoms, graph.hydrogens(), strict=True):
        atom = Chem.Atom(kind.element)
        atom.SetFormalCharge(kind.charge)
        atom.SetIsotope(kind.isotope or 0)
        atom.SetNumRadicalElectrons(kind.radical)
        atom.SetNumExplicitHs(hydrogens)
        atom.SetNoImplicit(True)
        mol.AddAtom(atom)
    for a, b, order in graph.bonds:
        mol.AddBond(a, b, _BOND_TYPES[order])
    mol.UpdatePropertyCache(strict=False)
    return mol.GetMol()


def _read(mol: Chem.Mol) -> Graph:
    """May change `mol`."""
    mol.UpdatePropertyCache(strict=False)
    atoms = [mol.GetAtomWithIdx(i) for i in range(mol.GetNumAtoms())]
    bonds = [mol.GetBondWithIdx(i) for i in range(mol.GetNumBonds())]
    orders = [_ORDERS.get(bond.GetBondType()) for bond in bonds]
    if None in orders:
        orders = _kekule_orders(mol, bonds)
    valences = [atom.GetTotalNumHs() for atom in atoms]
    edges = []
    for bond, order in zip(bonds, orders, strict=True):
        if order is None:
            raise InputError(f"a bond is {bond.GetBondType()}, not single, double or triple")
        edges.append((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), order))
        for end in edges[-1][:2]:
            valences[end] += order
    types = [
        _atom_type(atom.GetSymbol(), valence, atom.GetFormalCharge(), atom.GetIsotope())
        for atom, valence in zip(atoms, valences, strict=True)
    ]
    return build_graph(types, edges)


def _kekule_orders(mol: Chem.Mol, bonds: list[Chem.Bond]) -> list[int | None]:
    """Those that `to_rdkit` noted, if they still fit; otherwise those that RDKit finds."""
    aromatic = [bond for bond in bonds if bond.GetBondType() == Chem.BondType.AROMATIC]
    noted = {
        b.GetIdx(): b.GetIntProp(_ORDER_PROPERTY) for b in aromatic if b.HasProp(_ORDER_PROPERTY)
    }
    try:
        with rdBase.BlockLogs():
            Chem.Kekulize(mol, clearAromaticFlags=True)
    except Chem.MolSanitizeException as error:
        raise InputError(f"the aromatic atoms have no Kekulé form: {error}") from None
    found = [_ORDERS.get(bond.GetBondType()) for bond in bonds]
    change = [0] * mol.GetNumAtoms()
    for index, order in noted.items():
        for end in (bonds[index].GetBeginAtomIdx(), bonds[index].GetEndAtomIdx()):
            change[end] += order - (found[index] or 0)
    return found if any(change) else [noted.get(i, order) for i, order in enumerate(found)]


@cache
def _atom_type(element: str, valence: int, charge: int, isotope: int) -> AtomType:
    return AtomType(element, valence=valence, charge=charge, isotope=isotope or None)
