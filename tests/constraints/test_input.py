"""How constraints are given, refused and explained."""

import gzip
import subprocess
import sys
import warnings

import pytest
from paths import ROOT
from rdkit import Chem
from rdkit.Chem import Descriptors

import molgen
from molgen.constraints import readers
from molgen.constraints.options import OPTIONS


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "molgen", *arguments], capture_output=True, text=True
    )


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--require a --require O --forbid OO", {"require": ["a", "O"], "forbid": "OO"}),
        ("--fragment C=O --fragment CO", {"fragment": ("C=O", "CO")}),
        ("--matches 2- [CH] --rings 1-2", {"matches": {"[CH]": (2, None)}, "rings": range(1, 3)}),
        ("--cycles 3=0 --cycles 5=1", {"cycles": {3: 0, 5: 1}}),
        ("--ring-sizes 4- --bonds 3=0", {"ring_sizes": "4-", "bonds": ["3=0"]}),
        ("--hydrogens CH=2-,OH=1", {"hydrogens": {"CH": "2-", "OH": 1}}),
        ("--hybridization Csp2=4 --c13-signals 3", {"hybridization": "Csp2 = 4", "c13_signals": 3}),
        ("--avoid allenes,B9 --planar", {"avoid": [5, "touching-small-rings"], "planar": True}),
        ("--plausible --merge-kekule", {"plausible": True, "merge_kekule": True}),
        ("--max-coordination 3", {"max_coordination": 3}),
    ],
)
def test_flags_and_keywords_agree(flags, options):
    expected = list(molgen.isomers("C6H6O2", **options).smiles())
    assert 0 < len(expected) < molgen.count("C6H6O2")
    assert command("enumerate", "C6H6O2", *flags.split()).stdout.split() == expected
    assert command("count", "C6H6O2", *flags.split()).stdout == f"{len(expected)}\n"


def test_predicate_sees_no_more_than_it_must(tmp_path):
    seen = []

    def is_branched(molecule):
        seen.append(molecule)
        return "(" in molecule.smiles

    expected = [line for line in molgen.isomers("C8H18").smiles() if "(" in line]
    assert list(molgen.isomers("C8H18", predicate=is_branched, limit=2).smiles()) == expected[:2]
    assert seen[-1].smiles == expected[1]
    assert molgen.count("C8H18", predicate=is_branched) == len(expected) == 17
    molgen.isomers("C8H18", predicate=is_branched).write(tmp_path / "a.sdf")
    read = map(Chem.MolToSmiles, Chem.SDMolSupplier(tmp_path / "a.sdf"))
    assert list(read) == list(map(Chem.CanonSmiles, expected))


def test_predicates_error_reaches_the_caller_and_leaves_no_file(tmp_path):
    with pytest.raises(ZeroDivisionError):
        molgen.isomers("C27H46O", predicate=lambda _: 1 / 0).write(tmp_path / "a.smi")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("charge", "mass", "ppm"), [("", 60.0211, 5), ("", 60.04, 600), ("+", 61.0284, 5)]
)
def test_mass_against_rdkit(charge, mass, ppm):
    formula = f"C1-4H0-10N0-2O0-3{charge}"
    expected = {}
    for exact, count in molgen.count(formula, by_formula=True).items():
        first = next(molgen.isomers(exact, jobs=1)).to_rdkit()
        if abs(Descriptors.ExactMolWt(first) - mass) <= mass * ppm / 1e6:
            expected[exact] = count
    assert molgen.count(formula, mass=mass, ppm=ppm, by_formula=True) == expected != {}
    assert len(list(molgen.isomers(formula, mass=mass, ppm=ppm))) == sum(expected.values())


def test_mass_lifts_the_limit_on_the_ranges_top():
    assert len(list(molgen.isomers("C1-60H0-120O0-30", mass=78.04695))) == 217


def test_every_mix_of_valences_once():
    mixes = ["S2", "SS[val=4]", "SS[val=6]", "S[val=4]2", "S[val=4]S[val=6]", "S[val=6]2"]
    expected = {molecule for mix in mixes for molecule in molgen.isomers(f"CH4{mix}")}
    found = list(molgen.isomers("CH4S2", valences="S=2,4,6"))
    assert set(found) == expected
    assert len(found) == len(expected) == molgen.count("CH4S2", valences={"S": [6, 2, 4]})


@pytest.mark.parametrize(
    ("formula", "options"),
    [
        ("CH4S0-2S[val=4]0-1", {"valences": "S=2,4"}),
        ("CH5S+", {"valences": "S=2,4,6"}),
        ("CH6N0-1N[chg=+1]0-1+", {}),
    ],
)
def test_overlapping_ways_to_one_formula_give_it_once(formula, options):
    found = list(molgen.isomers(formula, **options))
    assert len(found) == len(set(found)) == molgen.count(formula, **options) > 0


def drawing(smiles, name=""):
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    mol.SetProp("_Name", name)
    mol.UpdatePropertyCache()
    return Chem.MolToMolBlock(mol, kekulize=False)


@pytest.mark.parametrize(
    "data",
    [
        b"# two patterns\n\nc1ccccc1 benzene ring\n[OX2H]  # hydroxy",
        "SMARTS\tname\r\nc1ccccc1\tbenzène\r\n[OH]\r\n".encode("utf-16"),
        gzip.compress(b"c1ccccc1\nO[CX4,c]\n[!H0;O]\n", mtime=0),
        (drawing("C1=CC=CC=C1", "benzene") + "$$$$\n" + drawing("O[H]") + "$$$$\n").encode(),
    ],
    ids=["text", "utf16", "gzip", "sdf"],
)
def test_lists_as_people_save_them(data, tmp_path):
    (tmp_path / "list").write_bytes(data)
    patterns = ["c1ccccc1", "[OH]"]
    assert molgen.count("C7H8O", goodlist=tmp_path / "list") == molgen.count(
        "C7H8O", require=patterns
    )
    if not data.startswith(b"\x1f"):
        assert molgen.count("C7H8O", badlist=[tmp_path / "list"]) == molgen.count(
            "C7H8O", forbid=patterns
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("C\n\nC(C name\n", r"line 3: cannot read this SMARTS: unclosed bracket\n  C\(C\n   \^"),
        ("# nothing\n", "has no patterns"),
        (drawing("C") + "$$$$\nbroken\nM  END\n", "line 8: cannot read the drawing"),
    ],
)
def test_bad_lists(text, cause, tmp_path):
    (tmp_path / "list").write_text(text)
    with pytest.raises(molgen.InputError, match=cause):
        molgen.isomers("C6H6", badlist=tmp_path / "list")


@pytest.mark.parametrize(
    ("formula", "typed", "meant"),
    [
        ("C8H10", "C1=CC=CC=C1", "c1ccccc1"),
        ("C8H10", "[CH3]C1=CC=CC=[CH]1", "[CH3]c1cccc[cH]1"),
        ("C8H10", "[#6]1=[#6]-[#6]=[#6]-[#6]=[#6]-1", "c1ccccc1"),
        ("C6H7NO", "O=C1C=CC=CN1", "O=c1ccccn1"),
        ("C5H5ClS", "ClC1=CC=CS1", "Clc1cccs1"),
    ],
)
def test_kekule_rings_are_read_as_meant(formula, typed, meant):
    with pytest.warns(UserWarning, match="Kekulé form, and is read as"):
        assert molgen.count(formula, require=typed) == molgen.count(formula, require=meant) > 0


@pytest.mark.parametrize(
    "pattern", ["C1=CCC=C1", "O=C1C=CC(=O)C=C1", "*1=*-*=*-*=*-1", "c1ccccc1C=C"]
)
def test_other_rings_are_left_alone(pattern):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        molgen.count("C8H8O2", forbid=pattern, rings=0)


def test_hydrogen_atom_draws_a_warning_with_the_mend():
    with pytest.warns(UserWarning, match=r"write C\[O&!H0\]"):
        assert molgen.count("C2H6O", forbid="CO[H]") == 2


@pytest.mark.parametrize(
    ("formula", "options", "reason"),
    [
        ("C40H82", {"require": "N"}, "`require` N needs an atom that the formula cannot supply"),
        (
            "C40H82",
            {"require": "c1ccccc1"},
            "needs 4 double-bond equivalents, and the formula has 0",
        ),
        ("C27H46O", {"fragment": ["O", "CO"]}, "needs 2 of O, and the formula has 1"),
        ("C27H46O", {"require": ["[OH]", "C=O"]}, "mix of constraints needs 2 of O"),
        ("C27H46O", {"hydrogens": "CH3=16"}, "needs 48 of H"),
        ("C27H46O", {"require": "a", "rings": 0}, "needs 1 or more rings, and allows 0"),
        ("C27H46O", {"bonds": "3=3"}, "needs 6 double-bond equivalents"),
        ("C27H46O", {"c13_signals": 28}, "needs 28 of C"),
        ("C20-27H46O", {"rings": 9}, "in C27H46O, say"),
        ("C1-9H0-20", {"mass": 500}, "no formula with a structure has that mass"),
    ],
)
def test_plain_misfits_are_named_without_a_search(formula, options, reason):
    with pytest.warns(UserWarning, match=reason):
        assert molgen.count(formula, **options) == 0
    with pytest.warns(UserWarning, match=reason):
        assert not list(molgen.isomers(formula, **options))


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--require N", "cannot supply"),
        ("--require C#C --forbid C#C", "none meets all the constraints"),
    ],
)
def test_command_explains_every_zero(flags, reason):
    result = command("count", "C6H6", *flags.split())
    assert (result.returncode, result.stdout, result.stderr.count(reason)) == (0, "0\n", 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"require": "C1CC"}, r"unclosed ring\n  C1CC\n   \^"),
        ({"require": "CC)C"}, r"closes nothing\n  CC\)C\n    \^"),
        ({"require": "C[C;;H]"}, r"unexpected character\n  C\[C;;H\]\n      \^"),
        ({"forbid": "C O"}, "cannot have ' '"),
        ({"forbid": ""}, "empty"),
        ({"forbid": "C" * 6000}, "5,000 characters"),
        ({"forbid": "[$(" * 50 + "C" + ")]" * 50}, "40 deep"),
        ({"badlist": "missing.txt"}, "No such file"),
        ({"rings": "two"}, "a range such as"),
        ({"rings": -1}, "a range such as"),
        ({"cycles": "2=0"}, "from 3 to 64"),
        ({"cycles": "3"}, "pairs such as 3=0"),
        ({"ring_sizes": 0}, "write `rings=0`"),
        ({"bonds": "4=0"}, "1, 2 or 3"),
        ({"hydrogens": "Me=1"}, "like CH3"),
        ({"hybridization": "Csp4=1"}, "like Csp"),
        ({"avoid": "strain"}, "choose from small-ring-alkynes"),
        ({"max_coordination": 0}, "from 1"),
        ({"ppm": 5}, "goes with `mass`"),
        ({"mass": float("nan")}, "must be positive"),
        ({"valences": "2,4"}, "such as S=2,4,6"),
        ({"valences": "S=8"}, "from 0 to 6"),
    ],
)
def test_bad_constraints_raise_at_once(options, cause):
    with pytest.raises(molgen.InputError, match=cause):
        molgen.isomers("C6H6", **options)


@pytest.mark.parametrize(
    "options", [{"requires": "C"}, {"require": 6}, {"predicate": "C"}, {"matches": "C"}]
)
def test_wrong_types(options):
    with pytest.raises(TypeError):
        molgen.isomers("C6H6", **options)


def test_limits_of_constraints():
    with pytest.raises(molgen.InputError, match="with its D and T"):
        molgen.isomers("C30D62", hydrogens="C=1-")
    with pytest.raises(molgen.InputError, match="only be counted by walking"):
        molgen.count("C6H6", planar=True, method="formula")


def test_every_constraint_is_typed_implemented_and_in_the_manual():
    keywords = {option.keyword for option in OPTIONS}
    assert keywords == molgen.Constraints.__annotations__.keys()
    implemented = {name[5:] for name in vars(readers) if name.startswith("read_")}
    assert keywords == implemented - {"constraints", "range"}
    page = (ROOT / "docs/constraints.md").read_text()
    assert all(f"`{option.flag}" in page for option in OPTIONS if option.value is not None)
