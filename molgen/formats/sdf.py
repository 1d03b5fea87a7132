"""SD records with a proper drawing. The kernel writes the quick ones."""

import warnings
from collections.abc import Mapping

from rdkit import Chem, rdBase

from molgen.formats.structures import NOTE_OF_LOSS, smiles_of_drawing
from molgen.model.drawing import laid_out
from molgen.model.molecule import Molecule

_LOSS = f"some stereo marks cannot be drawn in SDF; they are only {NOTE_OF_LOSS}"


def sdf_record(smiles: str, more: Mapping[str, str]) -> str:
    """Wedges cannot show every stereo unit, so the SMILES goes along as a field."""
    molecule = Molecule._of_line(smiles)
    fields = {"SMILES": smiles, **more}
    mol = laid_out(molecule)
    mol.SetProp("_Name", smiles)
    with rdBase.BlockLogs():
        block: str = Chem.MolToMolBlock(mol, kekulize=False)
    if loses_marks(molecule, block):
        fields["note"] = _LOSS
        warnings.warn(_LOSS, stacklevel=1)
    return block + data_fields(fields)


def loses_marks(molecule: Molecule, block: str) -> bool:
    """Reading it back is the one sure way to know what a reader will get."""
    if not molecule._marks:
        return False
    read = smiles_of_drawing(block)
    return not read or Molecule._of_line(read) != molecule


def data_fields(fields: Mapping[str, str]) -> str:
    """And the end of the record."""
    # A value must not look like the end of the record, or like the next field.
    texts = (
        f">  <{name}>\n{' ' * value.startswith(('$', '>'))}{value}\n\n"
        for name, value in fields.items()
        if value
    )
    return "".join(texts) + "$$$$\n"
