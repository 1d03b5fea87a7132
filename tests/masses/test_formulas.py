"""`formulas`, against plain loops and RDKit's masses."""

import csv
import itertools
import pickle
import warnings

import molmass
import pytest
from commands import run
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from rdkit.Chem.Descriptors import ExactMolWt

import molgen
from molgen import InputError
from molgen.masses.isotopes import pattern_of

TABLE = Chem.GetPeriodicTable()
ATRAZINE = "CCNc1nc(Cl)nc(NC(C)C)n1"
# Its well-known fragments, as protonated ions.
ATRAZINE_IONS = "C5H9ClN5 C3H5ClN5 C4H7ClN3 C2H3ClN3 C4H6N3 CH4ClN2 C2H2N3".split()

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def mass_of(*smiles):
    return sum(ExactMolWt(Chem.MolFromSmiles(own)) for own in smiles)


def saved(text, name="spectrum.txt"):
    with open(name, "w") as file:
        file.write(text)
    return name


def names(*arguments, **options):
    return [match.formula for match in molgen.formulas(*arguments, **options)]


@given(st.floats(40, 260), st.sampled_from([0.003, 0.03, 0.5]), st.integers(0, 2))
def test_every_formula_within_the_tolerance_comes_once(mass, da, least_oxygen):
    expected = []
    for c, n, o, s, cl in itertools.product(
        range(1, 13), range(4), range(least_oxygen, 5), *[range(3)] * 2
    ):
        for h in range((n + cl) % 2, 2 * c + 3 + n - cl, 2):
            counts = {"C": c, "H": h, "Cl": cl, "N": n, "O": o, "S": s}
            if abs(12 * c + h + 14 * n + 16 * o + 32 * s + 35 * cl - mass) < 1:
                own = sum(TABLE.GetMostCommonIsotopeMass(e) * k for e, k in counts.items())
                formula = "".join(e + str(k) * (k > 1) for e, k in counts.items() if k)
                expected.append((abs(own - mass) - da, formula))
    with warnings.catch_warnings(action="ignore"):
        found = names(
            mass, adduct="M", da=da, top=0, elements=f"C1-12H0-40N0-3O{least_oxygen}-4S0-2Cl0-2"
        )
    assert len(found) == len(set(found))
    # The two tables of masses differ in their last digits.
    assert {f for excess, f in expected if excess < -1e-5} <= set(found)
    assert set(found) <= {f for excess, f in expected if excess < 1e-5}


CAFFEINE, PROTON = "Cn1cnc2c1c(=O)n(C)c(=O)n2C", mass_of("[NH4+]") - mass_of("N")


@pytest.mark.parametrize(
    ("adduct", "mz"),
    [
        ("M", mass_of(CAFFEINE)),
        ("[M]+", mass_of(CAFFEINE) - 0.000549),
        ("M+H", mass_of(CAFFEINE) + PROTON),
        ("[M−H]⁻", mass_of(CAFFEINE) - PROTON),
        ("[M+Na]+", mass_of(CAFFEINE, "[Na+]")),
        ("[M+NH4]+", mass_of(CAFFEINE, "[NH4+]")),
        ("[M+Cl]-", mass_of(CAFFEINE, "[Cl-]")),
        ("[M+FA-H]-", mass_of(CAFFEINE, "O=C[O-]")),
        ("[M+H-H2O]+", mass_of(CAFFEINE) + PROTON - mass_of("O")),
        ("[M+2H]2+", mass_of(CAFFEINE) / 2 + PROTON),
        ("[2M+K]+", mass_of(CAFFEINE, CAFFEINE, "[K+]")),
    ],
)
def test_adducts(adduct, mz):
    best = molgen.formulas(mz, adduct=adduct, ppm=1)[0]
    assert (best.formula, best.unsaturation) == ("C8H10N4O2", 6) and abs(best.ppm) < 0.1


def test_the_error_is_measured_less_calculated():
    mz = (mass_of(CAFFEINE) + PROTON) * (1 + 3e-6)
    assert molgen.formulas(mz)[0].ppm == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize("formula", ["C8H15ClN5", "C12H6Br4O", "C10H30O3Si4", "C6H4S3"])
def test_isotope_patterns_are_those_of_molmass(formula):
    own = molmass.Formula(formula)
    pattern = pattern_of({element: item.count for element, item in own.composition().items()})
    spectrum, first = own.spectrum(), own.isotope.massnumber
    for steps in range(7):
        assert pattern.get(steps, 0) == pytest.approx(
            spectrum[first + steps].fraction / spectrum[first].fraction, rel=0.01, abs=0.002
        )


def test_an_isotope_pattern_brings_the_formula_to_the_top():
    peaks = [
        (e.mz - 0.000549, e.intensity)
        for e in molmass.Formula("C14H10Br2ClN2O4S").spectrum(min_intensity=0.5).values()
    ]
    name = saved("".join(f"{mz:.4f} {intensity:.2f}\n" for mz, intensity in peaks))
    mz = round(peaks[0][0], 4)
    assert names(mz)[0] != "C14H9Br2ClN2O4S" == names(mz, spectrum=name)[0]


def atrazine_record(title="atrazine"):
    peaks = "".join(
        f"{molmass.Formula(ion + '+').monoisotopic_mass:.4f} 100\n" for ion in ATRAZINE_IONS
    )
    mz = (mass_of(ATRAZINE) + PROTON) * (1 + 4e-6)
    return f"BEGIN IONS\nTITLE={title}\nPEPMASS={mz:.5f}\nMSLEVEL=2\n{peaks}END IONS\n"


def test_fragments_bring_the_formula_to_the_top():
    assert names((mass_of(ATRAZINE) + PROTON) * (1 + 4e-6))[0] != "C8H14ClN5"
    best = molgen.formulas(spectrum=saved(atrazine_record()))[0]
    assert (best.formula, best.explained) == ("C8H14ClN5", len(ATRAZINE_IONS))


def test_each_of_several_spectra_gets_an_answer():
    bare = "BEGIN IONS\n50.001 1\nEND IONS\n"
    done = run(
        "formulas",
        "--spectrum",
        saved(atrazine_record("=A") + bare + atrazine_record("B")),
        "--top",
        "1",
        "-o",
        "a.csv",
    )
    assert done.returncode == 0 and "line 13: the spectrum names no precursor" in done.stderr
    with open("a.csv") as file:
        rows = list(csv.DictReader(file))
    assert [(row["formula"], row["spectrum"]) for row in rows] == [
        ("C8H14ClN5", "'=A (line 1)"),
        ("C8H14ClN5", "B (line 16)"),
    ]


def test_counts_come_on_request():
    found = molgen.formulas(78.04695, adduct="M", count=True)
    assert [(match.formula, match.isomers) for match in found] == [("C6H6", 217)]
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    ("mz", "says"),
    [("195", "nominal mass"), ("195.09", "too few decimals"), ("19.7001", "no formula")],
)
def test_warnings(mz, says):
    done = run("formulas", mz)
    assert done.returncode == 0 and says in done.stderr


@pytest.mark.parametrize(
    ("mz", "options", "says"),
    [
        (None, {}, "give an m/z"),
        ("nan", {}, "positive number"),
        (1e9, {}, "at most 3,000"),
        (100.1234, {"adduct": "[M+Qq]+"}, "cannot read the adduct"),
        (100.1234, {"ppm": 1, "da": 0.1}, "not both"),
        (100.1234, {"ppm": float("nan")}, "tolerance"),
        (100.1234, {"elements": "CHXx"}, "cannot take Xx"),
        (2900.1234, {"elements": "CHNOPSFClBrISiB"}, "more combinations"),
    ],
)
def test_bad_input(mz, options, says):
    with pytest.raises(InputError, match=says):
        molgen.formulas(mz, **options)
