"""Problems in LSD's language. What each command means was checked against LSD 3.5.3."""

import warnings

import pytest
from rdkit import Chem

import molgen
from molgen import InputError

pytestmark = [pytest.mark.kernel, pytest.mark.usefixtures("in_empty_folder")]

# A chain of six between two fluorines, which has 180 orders. Atom 1 is its C and atom 2 its N.
CHAIN = (
    "MULT 1 C 3 2|MULT 2 N 3 1|MULT 3 P 3 1|MULT 4 O 3 0|MULT 5 S 3 0|MULT 6 O 3 0|MULT 7 F 3 "
    "0|MULT 8 F 3 0|HSQC 1 1|HSQC 2 2|HMQC 3 3|"
)
AMINE = "SSTR S1 C 3 2|SSTR S2 N (2 3) (0 1)|LINK S1 S2|"


def solved(text, **options):
    with open("problem.lsd", "w") as file:
        file.write(text.replace("|", "\n"))
    return [
        m.smiles
        for m, _ in molgen.elucidate("problem.lsd", top=0, predictor="increments", **options)
    ]


@pytest.mark.parametrize(
    ("commands", "structures", "distances"),
    [
        ("", 180, "12345"),
        ("BOND 1 2 ; HMBC 1 3|EXIT|BOND 1 3", 60, "1"),
        ("HMBC 1 2", 108, "12"),
        ("HMBC 1 2 3", 48, "2"),
        ("HMBC 1 2 2 4", 108, "12"),
        ("ELIM 1 4|HMBC 1 2|HMBC 2 1", 144, "123"),
        ("ELIM 1 5|HMBC 1 2 3 0", 108, "234"),
        ("ELIM 1 5|HMBC 1 2 4", 36, "3"),
        ("ELIM 1 0|HMBC 1 2", 180, "12345"),
        ("ELIM 1 4|HMBC 1 2|HMBC 2 1 2 3", 108, "12"),
        ("ELIM 1 4|HMBC 1 2 2 4|HMBC 1 3", 114, "123"),
        ("ELIM 1 4|HMBC (2 3) 1|HMBC 2 1", 144, "123"),
        ("ELIM 1 0|COSY 1 2", 60, "1"),
        ("COSY 1 2 3 5", 108, "12"),
        ("ELIM 1 4|COSY 1 2 3 5", 144, "123"),
        ("ELIM 1 4|COSY 1 2 3 4|HMBC 1 3", 87, "12"),
        ("COSY (2 3) 1", 108, "12345"),
        ("LIST L1 2 3|PROP 1 0 L1", 12, "1"),
        ("ELEM L1 N|PROP 1 0 L1 -", 120, "2345"),
        ("HETE L1|GREQ L2 3|DIFF L1 L2 L1|CH2 L3|PROP L3 1 L1 +", 60, "1"),
        (AMINE, 60, "1"),
        (AMINE + "SUBS -1", 120, "2345"),
        (AMINE + "SUBS 0", 180, "12345"),
        (AMINE + 'FEXP "NOT F0 AND (F0 OR NOT F0)"', 120, "2345"),
        ("SSTR S1 A 3 (1 2)|SSTR S2 A 3 (1 2)|LINK S1 S2|ASGN S1 1|ASGN S2 2", 60, "1"),
        ('FORM "C 1 H 4 F 2 N 1 O 2 P 1 S 1"|PIEC 1|DUPL 1|COSY 1 2', 60, "1"),
    ],
)
def test_commands(commands, structures, distances):
    with warnings.catch_warnings(action="ignore"):
        found = solved(CHAIN + commands)
    apart = set()
    for mol in map(Chem.MolFromSmiles, found):
        index = {atom.GetSymbol(): atom.GetIdx() for atom in mol.GetAtoms()}
        apart.add(str(int(Chem.GetDistanceMatrix(mol)[index["C"], index["N"]])))
    assert (len(found), len(set(found)), "".join(sorted(apart))) == (
        structures,
        structures,
        distances,
    )


def test_filters_in_other_files(tmp_path):
    (tmp_path / "Filters/own").mkdir(parents=True)
    (tmp_path / "Filters/own/toc").write_text("OTHER\nAMINE\n")
    (tmp_path / "Filters/own/file2").write_text(AMINE.replace("|", "\n"))
    assert len(solved(CHAIN + 'DEFF F1 "Filters/own/file2"|FEXP "NOT F1"')) == 120
    assert len(solved(CHAIN + 'SKEL F2 "AMINE"|FEXP "F2 AND `AMINE`"')) == 60


def test_valences_charges_and_open_states():
    assert solved("MULT 1 C 3 3|MULT 2 C 3 3|MULT 3 S6 1 0|MULT 4 O 2 0|MULT 5 O 2 0") == [
        "CS(C)(=O)=O"
    ]
    assert solved("MULT 1 C 3 3|MULT 2 N 2 0 1|MULT 3 O 3 0 -1|MULT 4 O 2 0") == ["C[N+](=O)[O-]"]
    found = solved('FORM "C 2 H 4 O 1"|MULT 1 C (2 3) (1 2 3)|MULT 2 C (2 3) (1 2)')
    assert sorted(found) == ["C1CO1", "C=CO", "CC=O"]


def test_an_empty_answer_names_the_correlation():
    with pytest.warns(UserWarning, match="no structure of .* fits.*stretches COSY 2–1"):
        assert solved(CHAIN + "BOND 1 4|BOND 4 2|COSY 1 2") == []


@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ("VALE X 3 10", "line 12: VALE: molgen lacks this command"),
        ("DEMU N N (2 3) 0", "DEMU: molgen lacks this command"),
        ("hmbc 1 2", "hmbc: molgen lacks this command"),
        ("PART 1", "molgen has only PART 0"),
        ("MULT 9 X 3 0", "lacks the atom symbol 'X'"),
        ("MULT 1 C 3 3", "atom 1 is defined twice"),
        ("HMBC 1 4", "no HSQC or HMQC defines hydrogen 4"),
        ("HMBC 9 1", "no MULT defines atom 9"),
        ("HMBC 1 2 4", "needs ELIM"),
        ("BOND 1", "it takes 2 parameters, not 1"),
        ("PROP 1 0 L1|CARB L1", "L1 is not defined above"),
        ('DEFF F1 "ring3"|FEXP "F1"', "cannot find 'ring3'"),
        ('FEXP "F0 F0"', "expected AND or OR"),
        ('FORM "C 2 H 4"', "does not fit C2H4"),
    ],
)
def test_refusals(commands, message):
    with pytest.raises(InputError, match=message):
        solved(CHAIN + commands)
