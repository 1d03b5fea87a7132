"""One connection table of a molfile: its atoms and bonds, with all their stereo."""

from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.graphs.constitution import Constitution
from molgen.reading.drawn_stereo import DrawnStereo
from molgen.reading.sd_records import MAX_RECORD
from molgen.smiles.rdkit_bridge import sanitise_as_written, written_order
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader
from molgen.smiles.writer import Parts
from molgen.utilities.errors import InputError

_AROMATIC_BOND = Chem.MolFromSmarts("*:*")
_SOURCE = "_molgenSource"


class Table(NamedTuple):
    text: str
    """Its SMILES, without marks."""
    parts: Parts
    sources: list[int]
    """For each atom of those, its index in the file."""
    doubts: list[str]


def parse_table(record: str) -> Chem.Mol:
    """Unsanitised, a drawing keeps its Kekulé form and any unusual valences."""
    with rdBase.BlockLogs():
        mol = Chem.MolFromMolBlock(record, sanitize=False, removeHs=False)
    if mol is None:
        raise InputError("cannot read this record")
    if not mol.GetNumAtoms():
        raise InputError("this record has no atoms")
    return mol


def read_table(mol: Chem.Mol, *, keeps_idle_marks: bool = False) -> Table:
    with rdBase.BlockLogs():
        for ends in mol.GetSubstructMatches(_AROMATIC_BOND, maxMatches=MAX_RECORD):
            for v in ends:
                mol.GetAtomWithIdx(v).SetIsAromatic(True)
        mol.UpdatePropertyCache(strict=False)
        skeleton = _without_hydrogens_and_stereo(mol)
        text = str(Chem.MolToSmiles(skeleton))
        doubts = _unsure_hydrogens(skeleton, text)
        order = written_order(skeleton)
        sources = [skeleton.GetAtomWithIdx(v).GetIntProp(_SOURCE) for v in order]
        drawn = DrawnStereo(mol, StereoReader(line := read_line(text)), sources)
        if "~" in text or not drawn.may_have_marks():
            return Table(text, Parts(line.atoms, line.bonds, []), sources, doubts)
        sanitise_as_written(skeleton)
        constitution = Constitution.of_rdkit(skeleton, order)
        marks, unread = drawn.read(constitution, keeps_idle=keeps_idle_marks)
    return Table(text, Parts(line.atoms, line.bonds, marks), sources, doubts + unread)


def _without_hydrogens_and_stereo(mol: Chem.Mol) -> Chem.Mol:
    """Each atom notes its index in `mol`."""
    copy = Chem.Mol(mol)
    Chem.RemoveStereochemistry(copy)
    for v in range(copy.GetNumAtoms()):
        copy.GetAtomWithIdx(v).SetIntProp(_SOURCE, v)
    # An aromatic nitrogen does not get its hydrogen back by itself.
    options = Chem.RemoveHsParameters()
    options.updateExplicitCount = options.removeDefiningBondStereo = True
    skeleton = Chem.RemoveHs(copy, options, sanitize=False)
    skeleton.UpdatePropertyCache(strict=False)
    # RDKit would write a bare carbon atom as C, unless it is known to be a radical.
    if not skeleton.GetAromaticAtoms():
        Chem.AssignRadicals(skeleton)
    return skeleton


def _unsure_hydrogens(skeleton: Chem.Mol, text: str) -> list[str]:
    """Aromatic bond types do not tell which nitrogens have hydrogen, unless that is drawn."""
    if "n" not in text:
        return []
    aromatic = [atom.GetIdx() for atom in skeleton.GetAromaticAtoms() if atom.GetAtomicNum() == 7]
    if Chem.SanitizeMol(copy := Chem.Mol(skeleton), catchErrors=True) == Chem.SANITIZE_KEKULIZE:
        raise InputError(
            "its aromatic bonds have no Kekulé form; draw the hydrogens of the ring's nitrogens"
        )
    if all(copy.GetAtomWithIdx(v).GetIsAromatic() for v in aromatic):
        return []
    return ["a ring with aromatic bonds is not aromatic as read; a nitrogen may lack its hydrogen"]
