"""SD records with a proper drawing. The kernel writes the quick ones."""

import re
import warnings
from collections.abc import Mapping

from rdkit import Chem, rdBase

from molgen.molecules.drawing import laid_out
from molgen.molecules.parsed import ParsedSmiles
from molgen.molecules.wedges import fully_wedged
from molgen.reading.molfiles import NOTE_OF_LOSS, read_molfile
from molgen.smiles.rdkit_bridge import isomeric_smiles
from molgen.utilities.errors import InputError
from molgen.writing.destination import Write
from molgen.writing.rows import Rows

_LOSS = (
    f"some stereo marks cannot be drawn so that every program reads them; all are {NOTE_OF_LOSS}"
)
# Where RDKit may leave a double bond uncrossed, though its layout is only chance.
_CUMULENE_OR_ALKYLIDENE = Chem.MolFromSmarts("[$(*=*=*=*),$([R]=!@[C,N;!D1])]")


def write_sdf(rows: Rows, write: Write) -> None:
    _, *headings = rows.headings

    def drawn(batch: list[list[str]]) -> list[str]:
        return [sdf_record(s, dict(zip(headings, rest, strict=True))) for s, *rest in batch]

    for records in rows.converted(drawn):
        write("".join(records).encode())


def sdf_record(smiles: str, more: Mapping[str, str]) -> str:
    """Not every program reads every stereo unit, so the SMILES goes along as a field."""
    molecule = ParsedSmiles(smiles)
    fields = {"SMILES": smiles, **more}
    mol = laid_out(molecule)
    block = molfile_of(mol, molecule, smiles)
    may_differ = molecule.marks or mol.HasSubstructMatch(_CUMULENE_OR_ALKYLIDENE)
    if may_differ and may_be_misread(molecule, block):
        block = molfile_of(fully_wedged(molecule), molecule, smiles)
        if may_be_misread(molecule, block):
            fields["note"] = _LOSS
            warn_of_loss()
    return block + data_fields(fields)


def warn_of_loss() -> None:
    warnings.warn(_LOSS, stacklevel=1)


def molfile_of(mol: Chem.Mol, molecule: ParsedSmiles, title: str) -> str:
    """The chiral flag is set for a single enantiomer. Stereo groups and dative bonds need V3000."""
    mol.SetProp("_Name", title)
    mol.SetIntProp("_MolFileChiralFlag", int(molecule.is_chiral()))
    with rdBase.BlockLogs():
        return str(Chem.MolToMolBlock(mol, kekulize=False))


def may_be_misread(molecule: ParsedSmiles, block: str) -> bool:
    """By molgen or by RDKit. Reading it back is the one sure way to know what a reader will get."""
    try:
        if not is_same_isomer(molecule, read_molfile(block)[0]):
            return True
    except InputError:
        return True
    return bool(molecule.marks) and not is_same_isomer(
        molecule, isomeric_smiles(molecule.to_rdkit())
    )


def is_same_isomer(molecule: ParsedSmiles, smiles: str) -> bool:
    """For a SMILES that has the molecule's constitution, perhaps in another Kekulé form."""
    return molecule.stereo_form() == ParsedSmiles(smiles).stereo_form()


def data_fields(fields: Mapping[str, str]) -> str:
    """And the end of the record."""
    # A value must not look like the end of the record, or like the next field.
    texts = (
        f">  <{re.sub('[<>]', '_', name)}>\n{' ' * value.startswith(('$', '>'))}{value}\n\n"
        for name, value in fields.items()
        if value
    )
    return "".join(texts) + "$$$$\n"
