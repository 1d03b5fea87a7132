"""One compound's peaks, in the many ways in which people keep them."""

import openpyxl
import pytest

from molgen import InputError
from molgen.spectra.files import read_spectra

# 2-Phenylethanol, with two lines for the protons of one CH2.
PLAIN = """label,13C,hydrogens,count,1H,COSY,HMBC
1,138.5,0,,,,
2,129.0,1,2,7.21,,"2, 4"
3,63.6,2,1,"3.84, 3.70","4, OH",1
4,39.2,2,1,2.85,3,"1, 2, 3"
OH,,1,1,1.60,3,
"""
SPELLINGS = {
    "paper": """Table 1. NMR data of 1 in CDCl3
position\tδC, type\tδH (J in Hz)\t¹H–¹H COSY\tHMBC (H→C)
1\t138.5, C\t\t\t
2/6\t129.0, CH\t7.21, d (7.5)\t\tC-6, C-8
7a\t63.6, CH₂\t3.84, dt (11.0, 6.6)\tH₂-8\tC-1
7b\t\t3.70, m\t7-OH\t
8\t39.2, CH₂\t2.85 (2H, t, J = 6.6 Hz)\tH-7a, H-7b\tC-1, 2, 7
7-OH\t–\t1.60, br s\tH-7\t
""",
    "by shifts, with decimal commas": """C shift (ppm);Mult.;n;H shift;COSY;HMBC
138,5;s;;;;
129,0;d;2;7,21;;129,0, 39,2
63,6;t;1;3,84 / 3,70;2,85 1,60;138,4
39,2;t;1;2,85;3,83;138,5, 129,1, 63,6
;;;1,60;3,70;
""",
    "from the carbons": """No.,δ (13C),DEPT,carbons,δ (1H),mult,COSY,HMBC (C→H)
1,1.385E+02,C,,,,,"3, 4"
2,129.0,CH,2,7.21,d,,"2, 4"
3,63.6,CH2,1,3.84; 3.70,m,4 OH,4
4,39.2,CH2,1,2.85,t,3,2
OH,,,,1.60,br s,3,
""",
    "markdown": """| # | 13C | type | count | 1H | COSY | HMBC |
|---|---|---|---|---|---|---|
| 1 | 138.5 | Cq | | | | |
| 2 | 129.0 | CH | 2 | 7.21 | | 2, 4 |
| 3 | 63.6 | CH2 | | 3.84, 3.70 | 4, X | 1 |
| 4 | 39.2 | CH2 | | 2.85 | 3 | 1, 2 (w), 3 |
| X | | | | 1.60 | 3 | |
""",
    "aligned by spaces": """label  13C    hydrogens  count  1H          COSY   HMBC
1      138.5  0
2      129.0  1          2      7.21               2, 4
3      63.6   2                 3.84, 3.70  4, OH  1
4      39.2   2                 2.85        3      1, 2, 3
OH            1                 1.60        3
""",
    "from pandas": """,label,13C,hydrogens,count,1H,COSY,HMBC
0,1,138.5,0.0,,,,
1,2,129.0,1.0,2.0,7.21,,"2, 4"
2,3,63.6,2.0,1.0,"3.84, 3.70","4, OH",1.0
3,4,39.2,2.0,1.0,2.85,3.0,"1, 2, 3"
4,OH,,1.0,1.0,1.6,3.0,
""",
}
NMREDATA = """any structure, or none
M  END
>  <NMREDATA_FORMULA>
C8H10O\\

>  <NMREDATA_ASSIGNMENT>
a, 138.5, 1\\
b, 129.0, 2\\
b', 129.0, 6\\
Hb, 7.21, H2\\
Hb', 7.21, H6\\
c, 63.6, 7\\
Hc1, 3.84, 12\\
<"Hc,2">, 3.70, 13\\
d, 39.2, 8;a comment\\
Hd, 2.85, 14, 15\\
H9, 1.60, H9\\

>  <NMREDATA_2D_13C_1J_1H>
Larmor=500.13\\
Spectrum_Location=file:one/two/\\
c/Hc1\\
c/<"Hc,2">\\
d/Hd, I=1.2\\

>  <NMREDATA_2D_1H_NJ_1H>
Hd/Hc1\\
Hc1/Hd\\
Hc1/<"Hc,2">\\
H9/Hc1\\
Hc1/H9\\

>  <NMREDATA_2D_13C_NJ_1H#2>
b'/Hb\\
d/Hb\\
a/Hc1\\
138.5/Hd\\
(b|b')/Hd\\
c/Hd\\

$$$$
"""

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def read(text, encoding="utf-8"):
    with open("peaks", "w", encoding=encoding) as file:
        file.write(text)
    return read_spectra("peaks")


def content(data):
    signals = [(s.shift, s.hydrogens, s.atoms, set(s.proton_shifts)) for s in data.signals]
    return signals, {peak[:3] for peak in data.peaks}


def test_the_plain_table():
    signals, peaks = content(read(PLAIN))
    assert signals[1:3] == [(129.0, {1}, 2, {7.21}), (63.6, {2}, 1, {3.84, 3.7})]
    assert signals[4] == (None, {1}, 1, {1.6})
    assert len(peaks) == 10 and ("HMBC", (3,), (0,)) in peaks and ("COSY", (2,), (4,)) in peaks


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.filterwarnings("error")
def test_other_spellings_say_the_same(spelling, encoding):
    assert content(read(SPELLINGS[spelling], encoding)) == content(read(PLAIN))


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["A sheet of notes"])
    sheet = book.create_sheet()
    for row in [
        ["Formula", "C8H10O"],
        [],
        ["atom", "δC", "nH", "HMBC"],
        [1, 138.5, 0],
        [2, 63.6, 2, 1],
    ]:
        sheet.append(row)
    book.save("peaks.xlsx")
    data = read_spectra("peaks.xlsx", needs_formula=True)
    assert data.formula == "C8H10O" and content(data)[1] == {("HMBC", (1,), (0,))}


def test_nmredata():
    data = read(NMREDATA)
    signals, peaks = content(data)
    wanted, wanted_peaks = content(read(PLAIN))
    wanted[1] = (129.0, {1, 2, 3}, 2, {7.21})  # the record does not count these hydrogens
    assert (signals, peaks, data.formula) == (wanted, wanted_peaks, "C8H10O")


def test_ambiguous_peaks():
    table = "label,13C,hydrogens,HMBC\na,30.10,2,\nb,30.15,2,\nc,14.0,3,{}\n"
    for cell in "a/b", "a or b", "(a b)", "30.12":
        assert [peak.targets for peak in read(table.format(cell)).peaks] == [(0, 1)]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("171.0\n60.4\n14\n", [(171, None, 1), (60.4, None, 1), (14, None, 1)]),
        ("171,0\n60,4\n", [(171, None, 1), (60.4, None, 1)]),
        ("171.0,0\n60.4,2\n", [(171, {0}, 1), (60.4, {2}, 1)]),
        ("# formula: C2H4O2\n171.0 s\n60.4 t\n", [(171, {0}, 1), (60.4, {2}, 1)]),
        ("13C NMR δ 171,1; 60,4; 21,0", [(171.1, None, 1), (60.4, None, 1), (21, None, 1)]),
        ("δC (100 MHz, (CD3)2CO) 171.1, 60.4 (2CH2)", [(171.1, None, 1), (60.4, {2}, 2)]),
        (
            "δ 129.4 (C(3)H), 28.1 (C(CH3)3), 22.5 (CH3)",
            [(129.4, None, 1), (28.1, None, 1), (22.5, {3}, 1)],
        ),
        (
            "124.2 (q, CF3), 26.5 (s), 128.6-128.2 (5C)",
            [(124.2, None, 1), (26.5, None, 1), (pytest.approx(128.4), None, 5)],
        ),
        (
            "1H NMR δ 4.1 (q, 2H), 1.2 (t, 3H); 13C{1H} NMR: δ = 60.9, 14.3; HRMS m/z 151.0754",
            [(60.9, None, 1), (14.3, None, 1)],
        ),
        ("Peak,ν(F1) [ppm],ν(F1) [Hz],Intensity [abs]\n1,60.4,6077.1,3\n", [(60.4, None, 1)]),
        ("ppm\tIntensity\tType\n77.2\t9\tSolvent\n60.4\t2\tCompound\n", [(60.4, None, 1)]),
        (
            "δC,DEPT-135,DEPT-90\n128.1,+,+\n60.4,-,\n14.2,+,\n",
            [(128.1, {1}, 1), (60.4, {2}, 1), (14.2, {3}, 1)],
        ),
        (
            "no.,δC,δH\n3a,60.4,4.12\n3b,60.4,4.15\n4,14.2,overlapped\n",
            [(60.4, {2}, 1), (14.2, {1, 2, 3}, 1)],
        ),
        ("13C\n171,0\n60,4\n", [(171, None, 1), (60.4, None, 1)]),
        (
            "ppm\tDEPT-135\n171.0\t\n60.4\t-\n14.2\t+\n",
            [(171, {0}, 1), (60.4, {2}, 1), (14.2, {1, 3}, 1)],
        ),
        (
            "13C NMR (101 MHz, CDCl3) δ 162.1 (d, J = 245.0 Hz), 128.5 (2C), 60.4 (CH2), 14.2 ppm.",
            [(162.1, None, 1), (128.5, None, 2), (60.4, {2}, 1), (14.2, None, 1)],
        ),
    ],
)
def test_lists_of_carbons(text, wanted):
    assert [(s.shift, s.hydrogens, s.atoms) for s in read(text).signals] == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace('"1, 2, 3"', "1, 2, 3"), "line 5: it has more cells than the header"),
        (PLAIN.replace('"1, 2, 3"', '"1, 2, 9"'), "line 5: no row has the label '9'"),
        (PLAIN.replace("2.85,3,", "2.85,1,"), "COSY names the protons of 1, which has none"),
        (PLAIN.replace("138.5,0,,,,", "138.5,0,,,,3"), "line 2: .* no hydrogen, but"),
        (PLAIN.replace("39.2,2", "39.2,CH5"), "cannot read 'CH5' as hydrogens"),
        (PLAIN.replace("39.2", "3920"), "cannot read '3920' as one 13C shift"),
        (PLAIN.replace("39.2", "392"), "392 is no 13C shift"),
        (PLAIN.replace("39.2", "39.2/39.1"), "as one 13C shift"),
        (PLAIN.replace("count", "δC"), "both '13C' and 'δC' could be"),
        ("1,171.0,0\n2,60.4,2\n3,14.2,3\n", "several columns"),
        ("1H NMR δ 4.12 (q, 2H), 1.2 (t, 3H)", "cannot read"),
        (
            "no.,δC,δH,HMBC\n1,171.1,,\n2,21.0,2.05,1\n3,60.4,4.12,1 5\n",
            "line 4: no row has the label '5'",
        ),
        ("no.,δC,type,δH\n1,171.1,C,\n2,,CH,7.3\n", "line 3: it is a carbon without a 13C shift"),
        ("", "is empty"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_column_that_is_not_used_is_named():
    with pytest.warns(UserWarning, match="the column 'NOESY' is not used"):
        assert not read("13C,hydrogens,NOESY\n20,3,2\n30,2,1\n").peaks
