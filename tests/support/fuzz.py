"""Coverage-guided fuzzing with atheris, outside CI. Further arguments go to libFuzzer.

python tests/support/fuzz.py formula -max_total_time=300
python tests/support/fuzz.py pattern -max_total_time=300
"""

import gc
import sys
import tempfile
import warnings
from functools import cache
from itertools import islice
from pathlib import Path
from types import FunctionType

import atheris
from rdkit import Chem, rdBase

import molgen
from molgen.constraints.pattern import read_pattern
from molgen.formula.formula import compositions, most_heavy_atoms

FORMULA_SEEDS = (
    "C6H6 (CH3)3COH c[1-2]h[3-8] C7H7+ [SO4]2- C₂H₃O₂⁻ ¹³CH4 [13C]D2T2 CH2O2S[val=6] "
    "N[chg=+1,iso=15]H4 C[rad=1]H3 C_{2}H_{6} CH3-CH=CH2 Fe[val=2]Cl2^{3+} NxSyPx C0-3N0-1H0-9"
)
PATTERN_SEEDS = (
    "c1ccoc1 C1=CNC=C1 C(=O)[OX2H] [$(C=O),$([#7]~*);!R] [D{2-3}]@[x2] *1~*~*1.[N,O;H1] "
    "[C^2]=,:[v4+0] [z1][Z0;d2] [H]N [k4]#[!#6] C/C=C\\C [13C@H:1] [h{1-}R1]-,=[A] C%10CC%10 "
    "N->O [r3,r5]!@;-*"
)
FORMULAS = ("C4H4O", "C3H3N", "C2H2ClNO", "C3H3D", "CH3NO2S[val=4]")


def formula(text):
    """It is refused, or has a stable spelling; and if it is small, listing agrees with counting."""
    try:
        parsed = molgen.Formula(text)
    except molgen.InputError as error:
        assert str(error)
        return
    assert molgen.Formula(str(parsed)) == parsed
    try:
        if most_heavy_atoms(parsed) > 4 or len(list(islice(compositions(parsed), 20))) == 20:
            return
        lines = list(molgen.isomers(parsed, jobs=1).smiles())
    except molgen.InputError:
        return
    assert len(lines) == len(set(lines)) == molgen.count(parsed, method="formula")


@cache
def molecules(formula):
    return [Chem.MolFromSmiles(line) for line in molgen.isomers(formula).smiles()]


def pattern(text):
    """It is refused, or the kernel finds it where RDKit does."""
    try:
        query = read_pattern(text).query()
    except molgen.InputError as error:
        assert str(error)
        return
    chosen = FORMULAS[len(text) % len(FORMULAS)]
    expected = sum(mol.HasSubstructMatch(query) for mol in molecules(chosen))
    assert molgen.count(chosen, require=text, jobs=1) == expected, chosen
    assert molgen.count(chosen, forbid=text, jobs=1) == len(molecules(chosen)) - expected, chosen


def main():
    name, *flags = sys.argv[1:]
    check, seeds = {"formula": (formula, FORMULA_SEEDS), "pattern": (pattern, PATTERN_SEEDS)}[name]
    warnings.simplefilter("ignore")
    rdBase.DisableLog("rdApp.*")
    corpus = Path(tempfile.gettempdir(), f"molgen-fuzz-{name}")
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(seeds.split()):
        (corpus / str(number)).write_text(seed)
        check(seed)  # which imports all that is to be instrumented
    for function in gc.get_objects():
        if isinstance(function, FunctionType) and (function.__module__ or "").startswith("molgen"):
            atheris.instrument_func(function)
    limits = ["-max_len=60", "-timeout=10", f"-artifact_prefix={corpus}-"]
    atheris.Setup(
        [name, str(corpus), *limits, *flags], lambda data: check(data.decode(errors="ignore"))
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main()
