"""One record of a MOL or SD file, as a SMILES with all its stereo."""

import re
from contextlib import suppress

from rdkit import Chem, rdBase

from molgen.graphs.constitution import Constitution
from molgen.reading.drawn_stereo import DrawnStereo
from molgen.reading.sd_records import MAX_RECORD, field_of
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.rdkit_bridge import sanitise_as_written, written_order
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader
from molgen.smiles.writer import Parts, write_line
from molgen.utilities.errors import InputError

NOTE_OF_LOSS = "in the SMILES field"

_AROMATIC_BOND = Chem.MolFromSmarts("*:*")
_SOURCE = "_molgenSource"
_MARKUSH_FEATURES = {
    "repeat units": re.compile(r"^M  (STY.*|V30 +\d+) (SRU|COP|MER|CRO|GRA|MOD|GEN|ANY)\b", re.M),
    "link nodes": re.compile(r"^M  (LIN|V30 LINKNODE)", re.M),
    "position variation": re.compile(r"^M  V30 .*ENDPTS=", re.M),
    "R-groups": re.compile(r"^M  V30 BEGIN RGROUP", re.M),
}
_ANY_MARKUSH_FEATURE = re.compile(r"\nM  (STY|LIN|V30)")


def read_record(record: str) -> tuple[str, list[str]]:
    """That of the drawing, with a message for all that could not be read of it.

    If molgen noted that only the SMILES field has every mark, that is taken.
    """
    drawn, doubts = read_molfile(record)
    if NOTE_OF_LOSS in record and NOTE_OF_LOSS in field_of(record, "note"):
        with suppress(InputError):
            written = field_of(record, "SMILES").strip()
            if len({canonical_smiles(smiles, stereo=False) for smiles in (drawn, written)}) == 1:
                return written, []
    return drawn, doubts


def read_molfile(record: str) -> tuple[str, list[str]]:
    """Unsanitised, a drawing keeps its Kekulé form and any unusual valences."""
    with rdBase.BlockLogs():
        mol = Chem.MolFromMolBlock(record, sanitize=False, removeHs=False)
        if mol is None:
            raise InputError("cannot read this record")
        if not mol.GetNumAtoms():
            raise InputError("this record has no atoms")
        for ends in mol.GetSubstructMatches(_AROMATIC_BOND, maxMatches=MAX_RECORD):
            for v in ends:
                mol.GetAtomWithIdx(v).SetIsAromatic(True)
        mol.UpdatePropertyCache(strict=False)
        skeleton = _without_hydrogens_and_stereo(mol)
        text = str(Chem.MolToSmiles(skeleton))
        doubts = _markush_features(record) + _unsure_hydrogens(skeleton, text)
        order = written_order(skeleton)
        sources = [skeleton.GetAtomWithIdx(v).GetIntProp(_SOURCE) for v in order]
        drawn = DrawnStereo(mol, StereoReader(line := read_line(text)), sources)
        if "~" in text or not drawn.may_have_marks():
            return text, doubts
        sanitise_as_written(skeleton)
        marks, unread = drawn.read(Constitution.of_rdkit(skeleton, order))
    return write_line(Parts(line.atoms, line.bonds, marks)) if marks else text, doubts + unread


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


def _markush_features(record: str) -> list[str]:
    if not _ANY_MARKUSH_FEATURE.search(record):
        return []
    return [
        f"its {feature} cannot be read, and the structure is taken as it is drawn"
        for feature, pattern in _MARKUSH_FEATURES.items()
        if pattern.search(record)
    ]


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
