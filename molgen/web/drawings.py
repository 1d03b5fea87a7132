"""The jobs that read the editor's molfile. Its own SMILES gives a wavy bond a configuration."""

import warnings

from rdkit import Chem

from molgen.constraints.lists import drawn_query
from molgen.reading.molfiles import read_molfile
from molgen.web.fields import Answer, Fields


def drawn_structure(fields: Fields) -> Answer:
    smiles, doubts = read_molfile(fields.text("molfile"))
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=1)
    return {"text": smiles}


def drawn_pattern(fields: Fields) -> Answer:
    """As a drawing in a goodlist is read."""
    return {"text": Chem.MolToSmarts(drawn_query(fields.text("molfile")), isomericSmiles=False)}
