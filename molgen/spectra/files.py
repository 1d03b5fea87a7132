"""Reading spectra from any kind of file, which is told by its content."""

import warnings

from molgen.reading.sd_records import is_sd_file
from molgen.reading.sheets import Sheet, binary_sheets
from molgen.reading.text_files import decoded, read_bytes
from molgen.spectra.mass_files import read_mass_spectra
from molgen.spectra.mass_spectrum import MassSpectrum
from molgen.spectra.mass_tables import read_mass_table
from molgen.spectra.nmr_data import NmrData
from molgen.utilities.errors import InputError


def read_spectra(name: str, *, needs_formula: bool = False) -> NmrData | list[MassSpectrum]:
    content = _content_of(read_bytes(name), name)
    return _mass_spectra(content, name, is_expected=False) or _nmr_data(
        content, name, needs_formula
    )


def mass_spectra_in(data: bytearray, name: str) -> list[MassSpectrum]:
    if not (spectra := _mass_spectra(_content_of(data, name), name, is_expected=True)):
        raise InputError(
            f"{name} has no mass spectrum; give MSP, MGF, a MassBank record, JCAMP-DX, or two "
            "columns"
        )
    return spectra


def _content_of(data: bytearray, name: str) -> str | list[Sheet]:
    sheets = binary_sheets(data, name)
    if sheets is not None:
        return sheets
    if not (text := decoded(data, name)).strip():
        raise InputError(f"{name} is empty")
    return text


def _mass_spectra(
    content: str | list[Sheet], name: str, *, is_expected: bool
) -> list[MassSpectrum]:
    if isinstance(content, str) and (spectra := read_mass_spectra(content, name)):
        return spectra
    spectrum = read_mass_table(content, name, is_expected=is_expected)
    return [spectrum] if spectrum else []


def _nmr_data(content: str | list[Sheet], name: str, needs_formula: bool) -> NmrData:
    from molgen.spectra.lsd import is_lsd, read_lsd
    from molgen.spectra.nmredata import is_nmredata, read_nmredata
    from molgen.spectra.peak_tables import read_peak_table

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
