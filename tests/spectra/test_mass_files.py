"""One mass spectrum, in each format."""

import pytest

from molgen import InputError
from molgen.spectra.files import read_spectra

PEAKS = [(15.0, 10.5), (43.0, 100.0), (58.0, 33.0)]
PAIRS = "15 10.5\n43 100\n58 33\n"
JCAMP = "##TITLE=acetone\n##JCAMP-DX=4.24\n##DATA TYPE=MASS SPECTRUM\n"
SPELLINGS = {
    "MSP": f"Name: acetone\nFormula: C3H6O\nNum Peaks: 3\n{PAIRS}",
    "NIST": "NAME: acetone\nNum peaks: 3\n15 10.5; 43 100;\n58 33;\n",
    "annotated": 'Name: acetone\nNum Peaks: 3\n15\t10.5\t"CH3; 1 2"\n43\t100\t"?"\n58\t33\n',
    "AMDIS": "NAME:acetone\nNUM PEAKS: 3\n( 15 10.5) ( 43 100)\n( 58 33)\n",
    "Golm": "Name: acetone\nNum Peaks: 3\n15:10.5 43:100 58:33\n",
    "MGF": f"COM=all\nBEGIN IONS\nTITLE=acetone\n{PAIRS}END IONS\n",
    "MassBank": "ACCESSION: X1\nCH$NAME: acetone\nPK$ANNOTATION: m/z formula\n"
    "  43 C2H3O+\nPK$NUM_PEAK: 3\nPK$PEAK: m/z int. rel.int.\n"
    "  15 10.5 105\n  43 100 999\n  58 33 330\n//\n",
    "JCAMP-DX": f"{JCAMP}##YFACTOR=0.5\n##PEAK TABLE=(XY..XY)\n"
    "15,21 43,200 $$ base\n58,66\n##END=\n",
    "JSON": '{"name": "acetone", "peaks": [[58, 33], [15, 10.5], [43, 100]]}\n',
    "bare": PAIRS,
    "decimal commas": "m/z;Intensity\n15;10,5\n43;100\n58;33\n",
    "title and units": "Scan 7\nno,m/z,,abundance\n-,Th,,%\n1,15,,10.5\n2,43,,100\n3,58,,33\n",
}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.txt").write_bytes(text.encode(encoding))
        return read_spectra(str(tmp_path / "a.txt"))

    return read


@pytest.mark.parametrize("name", SPELLINGS)
def test_formats(name, read):
    text = SPELLINGS[name]
    for spectra in read(text), read(text.replace("\n", "\r\n"), "utf-16"):
        assert [(own.peaks, own.name) for own in spectra] == [
            (PEAKS, "acetone" * ("acetone" in text))
        ]


@pytest.mark.parametrize("name", ["MSP", "NIST", "AMDIS", "MGF", "MassBank", "JCAMP-DX", "JSON"])
def test_several_records(name, read):
    spectra = read(SPELLINGS[name] * 3)
    assert [own.peaks for own in spectra] == [PEAKS] * 3
    assert len({own.label for own in spectra}) == 3


def test_fields(read):
    mona = "Name: a\nPrecursor_type: [M-H]-\nPrecursorMZ: 57.03\nIon_mode: N\n"
    mona += f'Comments: "SMILES=CC(C)=O" "x=y"\nNum Peaks: 3\n{PAIRS}'
    (own,) = read(mona)
    assert (own.structure, own.precursor, own.adduct) == ("CC(C)=O", 57.03, "[M-H]-")
    assert own.is_negative and own.is_tandem
    assert read(f"BEGIN IONS\nNAME=acetone M+Cl\n{PAIRS}END IONS")[0].adduct == "M+Cl"


def test_a_short_record_draws_a_warning(read):
    with pytest.warns(UserWarning, match="has 3 peaks, but says that it has 4"):
        read(SPELLINGS["MSP"].replace("Peaks: 3", "Peaks: 4"))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (f"BEGIN IONS\n{PAIRS}", "no END IONS"),
        ("Name: a\nNum Peaks: 2\n15 1\n43 n/a\n", "line 4: cannot read"),
        ("Name: a\nNum Peaks: 1\n15 -1\n", "which cannot be"),
        (SPELLINGS["JCAMP-DX"].replace("MASS", "INFRARED"), "only mass spectra"),
        (f"{JCAMP}##XYDATA=(X++(Y..Y))\n1 2 3\n", "only a peak table"),
        ('{"peaks": [1, 2]}', "pairs of m/z"),
        ("m/z,intensity\n", "a row for each peak"),
        ("14.4 1.2\n60.5 4.1\n", "`13C` or `m/z`"),
    ],
)
def test_bad_files(text, says, read):
    with pytest.raises(InputError, match=says):
        read(text)
