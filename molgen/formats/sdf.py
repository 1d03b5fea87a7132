"""SD records with a proper drawing. The kernel writes the quick ones."""

import warnings
from collections.abc import Mapping

from rdkit import Chem, rdBase

from molgen.formats.structures import smiles_of_drawing
from molgen.model.drawing import laid_out
from molgen.model.molecule import Molecule

_LOSS = "some stereo marks cannot be drawn in SDF; they are only in the SMILES field"


def sdf_record(smiles: str, more: Mapping[str, str]) -> str:
    """Wedges cannot show every stereo unit, so the SMILES goes along as a field."""
    molecule = Molecule._of_line(smiles)
    fields = {"SMILES": smiles, **more}
    mol = laid_out(molecule)
    mol.SetProp("_Name", smiles)
    with rdBase.BlockLogs():
        block: str = Chem.MolToMolBlock(mol, kekulize=False)
    # Reading it back is the one sure way to know what a reader will get.
    read = smiles_of_drawing(block) if molecule._marks else None
    if len(molecule._marks) > (len(Molecule._of_line(read)._marks) if read else 0):
        fields["note"] = _LOSS
        warnings.warn(_LOSS, stacklevel=1)
    # A value must not look like the end of the record, or like the next field.
    texts = (
        f">  <{name}>\n{' ' * value.startswith(('$', '>'))}{value}\n\n"
        for name, value in fields.items()
        if value
    )
    return block + "".join(texts) + "$$$$\n"
