"""Reading NMR data from any kind of file, which is told by its content."""

import warnings

from molgen.reading.sd_records import is_sd_file
from molgen.reading.sheets import read_content
from molgen.spectra.lsd import is_lsd, read_lsd
from molgen.spectra.nmr_data import NmrData
from molgen.spectra.nmredata import is_nmredata, read_nmredata
from molgen.spectra.peak_tables import read_peak_table
from molgen.utilities.errors import InputError


def read_nmr_data(name: str, *, needs_formula: bool) -> NmrData:
    content = read_content(name)
    if isinstance(content, str) and is_nmredata(content):
        data = read_nmredata(content, name)
        if needs_formula and not data.formula:
            data = data._replace(formula=_formula_of_molfile(content, name))
    elif isinstance(content, str) and is_sd_file(content):
        raise InputError(
            f"{name} is an SD file without NMReDATA; for structures to rank, see --candidates"
        )
    elif isinstance(content, str) and (is_lsd(content) or name.lower().endswith(".lsd")):
        data = read_lsd(content, name)
    else:
        data = read_peak_table(content, name)
    return data.checked()


def _formula_of_molfile(text: str, name: str) -> str | None:
    from rdkit import Chem, rdBase
    from rdkit.Chem.rdMolDescriptors import CalcMolFormula

    with rdBase.BlockLogs():
        mol = Chem.MolFromMolBlock(text)
    if not mol or not mol.GetNumAtoms():
        return None
    formula = str(CalcMolFormula(mol))
    warnings.warn(
        f"{name}: taking the formula {formula}, and nothing else, from its structure", stacklevel=1
    )
    return formula
