"""Sizes and membership from the grammar, against the list of members and against formulas."""

from math import comb
from pathlib import Path

import pytest
from commands import run
from hypothesis import assume, given
from hypothesis import strategies as st

import molgen
from molgen.libraries.blocks import OutOfReach
from molgen.libraries.building import Library
from molgen.libraries.counting import count_members
from molgen.smiles.canonical import canonical_smiles
from molgen.smiles.stereo_reader import mirrored

pytestmark = pytest.mark.usefixtures("in_empty_folder")


# They overlap on purpose, so that many compounds are made in several ways.
SCAFFOLDS = """[R1]C[R2] [R1][R2] [R1][L][R2] [R1]c1ccc([R2])cc1 [R1]c1cc[X]c([R2])[X]1
    [R1]C1CC([R2])[L]C1 [R1][C@H]1CC[C@@H]([R2])CC1 N[C@@H]([R1])C(=O)N[C@@H]([R2])C(=O)O
    [R1]/C=C/[R2] [R1]C(=[Y])[R2] [R1]c1ccccc1-c1ccccc1[R2] C[C@]([R1])([R2])O [R1]n1cccc1[R2]
    [R1]C=[C@]=C[R2] [R1][C@H](O)[C@H](O)[C@H](O)[R1] O=c1[nH]c([R1])cc[X]1""".split()
SUBSTITUENTS = r"""H D C CC C(C)C O Cl c1ccccc1 C1=CC=CC=C1 c1ccc([R3])cc1 C[R3] C([R3])[R3] [R3]
    N(=O)=O [N+](=O)[O-] [C@H](C)CC [C@@H](C)CC C(C)CC [C@H](C)[R3] /C=C/C /C=C\C C=C[R3] [L]C
    C(=[Y])C [n+]1ccccc1""".split()
CHOICES = {
    "R1": SUBSTITUENTS,
    "R2": SUBSTITUENTS,
    "L": ["", "C", "CC", "OC", "C([R3])", "c1ccc(cc1)", "C(=O)N", "/C=C/"],
    "X": ["c", "n", "c([R3])"],
    "Y": ["O", "C", "N[R3]"],
    "R3": ["H", "C", "CC", "O", "c1ccccc1"],
}


@st.composite
def specs(draw):
    def some(options, most):
        return draw(st.lists(st.sampled_from(options), min_size=1, max_size=most, unique=True))

    text, groups = " ".join(scaffolds := some(SCAFFOLDS, 2)), {}
    for name, options in CHOICES.items():
        if f"[{name}]" in text:
            is_copy = name == "R2" and "R1" in groups and draw(st.booleans())
            groups[name] = groups["R1"] if is_copy else some(options, 3)
            text += "".join(groups[name])
    return {"scaffold": scaffolds, "groups": groups}


@given(specs(), specs())
def test_it_agrees_with_listing(spec, other):
    library, other = Library(spec), Library(other)
    assume(library.combinations <= 150)
    listed = list(library.members())
    flat = {canonical_smiles(own, stereo=False) for own in listed}
    near = [*listed[:: len(listed) // 6 + 1], next(other.members())]
    for smiles in near:
        bare = canonical_smiles(smiles, stereo=False)
        assert library._membership(bare, False) == (bare in flat)
        for own in {smiles, bare, canonical_smiles(mirrored(smiles))}:
            assert library._membership(own, True) == (own in listed)
    try:
        assert count_members(library._grammar) == len(listed)
    except OutOfReach:
        assert len(flat) < len(listed)


ALKYLS = {"alkyl": "1-8"}  # there are 161


def test_a_symmetric_scaffold_has_polyas_number():
    spec = {"scaffold": "[R]c1c([R])c([R])c([R])c([R])c1[R]", "groups": {"R": ["H", ALKYLS]}}
    n = 162
    assert molgen.count_library(spec) == (n**6 + 3 * n**4 + 4 * n**3 + 2 * n**2 + 2 * n) // 12


def test_a_scaffold_with_no_sure_root():
    ring = "c([R])c([R])c([R])c([R])c1[R]"
    spec = {"scaffold": f"c1({ring})-c1{ring}", "groups": {"R": ["H", "F", {"alkyl": "1-5"}]}}
    phenyls = (18**5 + 18**3) // 2
    assert molgen.count_library(spec) == comb(phenyls + 1, 2)
    spec["groups"]["R"] = ["H", "Cl"]
    assert molgen.count_library(spec) == 210  # biphenyl and the PCBs


def test_peptides():
    chains = "H C C(C)C CC(C)C [C@@H](C)CC CO [C@@H](C)O CS CC(=O)O CC(N)=O CCCCN Cc1ccccc1".split()
    spec = {"scaffold": "N[C@@H]([R])C(=O)" * 12 + "O", "groups": {"R": chains}}
    assert molgen.count_library(spec) == 12**12
    natural, unnatural = ("NCC(=O)" * 6 + f"N[C{mark}H](C)C(=O)" * 6 + "O" for mark in ("@@", "@"))
    assert Library(spec).has(canonical_smiles(natural), True)
    assert not Library(spec).has(canonical_smiles(unnatural), True)
    assert Library(spec).has(canonical_smiles(unnatural, stereo=False), False)


def test_a_claim_of_trillions_from_the_command_line():
    Path("claim.toml").write_text(
        'version = 1\nscaffold = "n1c([R])c([R])c([R])c2c([R])c([R])c([R])cc12"\n'
        'groups.R = ["H", "Cl", { alkyl = "1-7" }]\n'
    )
    Path("a.smi").write_text("Clc1ccnc2ccccc12 in\nClc1cccc2cccnc12 out\nc1ccccc1 benzene\n")
    assert run("library", "claim.toml", "--count").stdout == f"{74**6}\n"
    for files in ("a.smi", "claim.toml"), ("claim.toml", "a.smi"):
        assert run("overlap", *files, "--names").stdout.split()[1:] == ["in"]
    assert run("overlap", "a.smi", "claim.toml", "--difference", "--count").stdout == "2\n"
    assert len(run("library", "claim.toml", "--limit", "5").stdout.split()) == 5
    done = run("library", "claim.toml")
    assert done.returncode == 2 and "10,000,000" in done.stderr


def test_what_must_be_listed_is_listed_or_refused():
    spec = {"scaffold": "[R]C(=O)N([R])CC(=O)[O-].[Na+]", "groups": {"R": {"alkyl": "1-6"}}}
    assert molgen.count_library(spec) == 33**2
    spec["scaffold"] = "[R]C(=O)N([R])C([R])([R])C([R])C(=O)[O-].[Na+]"
    with pytest.raises(molgen.InputError, match="several pieces"):
        molgen.count_library(spec)
