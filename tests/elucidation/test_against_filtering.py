"""What `elucidate` finds, against the molecule that gave the peaks and against a plain filter."""

import warnings
from collections import Counter
from functools import cache
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem
from simulated_spectra import simulated, skeleton
from strategies import examples

import molgen
from molgen.shifts.ranges import ISOCYANIDE, classes_of, span_of

pytestmark = pytest.mark.kernel

SMALL = "C4H8O C4H6O2 C5H8 C4H7N C3H7NO2 C3H5N3 C3H8O2S C4H5NO C3H9OP C4H4S".split()
SMALL += ["C3H4ClF", "C6H6", "C2H5NO3S"]
LARGER = "C8H12O2 C9H10O C7H9NO2 C8H9ClO C7H10N2 C6H10O3S C10H16 C6H7N3O".split()


@cache
def isomers_of(formula):
    found = molgen.isomers(formula, higher_valences=True, merge_kekule=True, jobs=1)
    return [(molecule, molecule.to_rdkit()) for molecule in found]


def spans_of(molecule):
    """By carbon."""
    mol = molecule.to_rdkit()

    def class_of(atom):
        degree, raises = atom.GetDegree(), atom.GetTotalValence() - atom.GetTotalDegree()
        place = 1 if degree == 1 and raises else 2 if degree == raises == 2 else 0
        return classes_of(molecule.atoms[atom.GetIdx()])[place]

    return {
        atom.GetIdx(): ISOCYANIDE
        if atom.GetFormalCharge()
        else span_of(atom.GetTotalNumHs(), list(map(class_of, atom.GetNeighbors())))
        for atom in mol.GetAtoms()
        if atom.GetAtomicNum() == 6
    }


def spectra_of(molecule, random, **options):
    """Each class of carbons has a shift from somewhere in its range."""
    mol = molecule.to_rdkit()
    ranks, by_rank = Chem.CanonicalRankAtoms(mol, breakTies=False), {}
    for atom, span in spans_of(molecule).items():
        end = span.gap[0] or span.high
        by_rank.setdefault(ranks[atom], round(random.uniform(max(span.low, -50) + 1, end - 1), 2))
    shifts = {atom: by_rank[ranks[atom]] for atom in spans_of(molecule)}
    return simulated(mol, shifts, random, **options)


def drop_a_carbon(spectra):
    """One without hydrogens, as if its signal were too weak."""
    lost = next((row for row in spectra.rows[1:] if not row.hydrogens), None)
    if lost:
        spectra.rows.remove(lost)
        for row in spectra.rows:
            row.hmbc = [label for label in row.hmbc if label != lost.label]


def elucidated(spectra, folder, dept=True, **options):
    (path := folder / "peaks.csv").write_text(spectra.csv(dept=dept))
    with warnings.catch_warnings(action="ignore"):
        return molgen.elucidate(
            path, formula=spectra.formula, predictor="increments", jobs=1, **options
        )


def fits(molecule, mol, spectra, dept, ranges, stretch):
    """Whether some assignment stretches at most so many correlations. It tries them all."""
    apart, spans = Chem.GetDistanceMatrix(mol), spans_of(molecule)
    hydrogens = [atom.GetTotalNumHs() for atom in mol.GetAtoms()]
    rows = [row for row in spectra.rows if row.shift is not None]
    protons = [
        row.label
        for row in spectra.rows
        if row.shift is None
        for _ in range(row.hydrogens * (len(row.atoms) if row.cosy or row.hmbc else 1))
    ]
    counts = {row.label: len(row.atoms) for row in rows if row.hydrogens and (row.cosy or row.hmbc)}
    extra = len(spans) - sum(counts.get(row.label, 1) for row in rows)
    bounds = {
        (most, frozenset((row.label, other)))
        for row in spectra.rows
        for most, others in ((1, row.cosy), (2, row.hmbc))
        for other in others
    }

    in_cosy = {label for row in spectra.rows for label in row.cosy}

    def labels_for(atom):
        for row in rows:
            has_protons = hydrogens[atom] or not (row.cosy or row.hmbc or row.label in in_cosy)
            if (hydrogens[atom] == row.hydrogens if dept else has_protons) and (
                not ranges or spans[atom].has(row.shift)
            ):
                yield row.label
        yield from [None] * bool(extra)

    bearers = [a for a in range(len(hydrogens)) if a not in spans and hydrogens[a]]
    for labels in product(*map(labels_for, spans)):
        if not all(
            labels.count(r.label) == counts[r.label] if r.label in counts else r.label in labels
            for r in rows
        ):
            continue
        for places in product(bearers, repeat=len(protons)):
            if any(places.count(a) > hydrogens[a] for a in places):
                continue
            given = [*zip(labels, spans, strict=True), *zip(protons, places, strict=True)]
            stretched = sum(
                not any(
                    {x, y} == ends and 0 < apart[a, b] <= most for x, a in given for y, b in given
                )
                for most, ends in bounds
            )
            if stretched <= stretch:
                return True
    return False


@examples(60)
@given(
    formula=st.sampled_from(SMALL),
    random=st.randoms(use_true_random=True),
    seen=st.sampled_from([0, 0.3, 0.7]),
    stretch=st.integers(0, 2),
    flags=st.tuples(*[st.booleans()] * 4),
)
def test_the_whole_set_is_a_filter_of_enumerate(
    tmp_path_factory, formula, random, seen, stretch, flags
):
    dept, ranges, exchangeable, is_missing = flags
    molecule, _ = random.choice(isomers_of(formula))
    spectra = spectra_of(
        molecule, random, seen=seen, stretched=stretch * bool(seen), exchangeable=exchangeable
    )
    if is_missing:
        drop_a_carbon(spectra)
    found = elucidated(
        spectra, tmp_path_factory.mktemp("set"), dept, top=0, stretch=stretch, shift_ranges=ranges
    )
    wanted = [
        mol for own, mol in isomers_of(formula) if fits(own, mol, spectra, dept, ranges, stretch)
    ]
    assert found.is_complete
    assert Counter(skeleton(m.to_rdkit()) for m, _ in found) == Counter(map(skeleton, wanted))
    assert skeleton(molecule.to_rdkit()) in map(skeleton, wanted)


@examples(25)
@given(
    formula=st.sampled_from(LARGER),
    random=st.randoms(use_true_random=True),
    stretched=st.integers(0, 2),
)
def test_the_molecule_is_found_though_peaks_are_dropped_and_stretched(
    tmp_path_factory, formula, random, stretched
):
    (molecule,) = molgen.sample(formula, 1, seed=random.getrandbits(30))
    spectra = spectra_of(
        molecule, random, seen=random.uniform(0.7, 1), stretched=stretched, exchangeable=True
    )
    found = elucidated(spectra, tmp_path_factory.mktemp("one"), top=0, stretch=stretched)
    assert skeleton(molecule.to_rdkit()) in {skeleton(m.to_rdkit()) for m, _ in found}
    assert len({m for m, _ in found}) == len(found)


@pytest.mark.parametrize(
    "constraints",
    [
        {"require": "C=O"},
        {"forbid": "[OH]", "rings": 0},
        {"matches": (1, "[NX3]"), "plausible": True},
        {"hydrogens": "NH2=1"},
        {"predicate": lambda molecule: len(molecule.bonds) > 5},
        {"fragment": ["CO", "CN"]},
    ],
)
@pytest.mark.parametrize("table", ["13C\n170\n50\n40\n20\n", "13C,HMBC\n170,\n50,1\n40,\n20,\n"])
@pytest.mark.large
def test_constraints_apply(tmp_path, constraints, table):
    (path := tmp_path / "peaks.csv").write_text(table)
    options = {
        "formula": "C4H7NO",
        "top": 0,
        "stretch": 0,
        "shift_ranges": False,
        "predictor": "increments",
    }
    with warnings.catch_warnings(action="ignore"):
        free, bound = (
            molgen.elucidate(path, **options),
            molgen.elucidate(path, **options, **constraints),
        )
    allowed = molgen.isomers("C4H7NO", higher_valences=True, merge_kekule=True, **constraints)
    wanted = {skeleton(m.to_rdkit()) for m in allowed} & {skeleton(m.to_rdkit()) for m, _ in free}
    assert 0 < len(bound) < len(free)
    assert sorted(skeleton(m.to_rdkit()) for m, _ in bound) == sorted(wanted)


def test_bond_shift_isomers_are_both_listed(tmp_path):
    """1,2-Dimethylcyclobutadiene has two, which no swap round 4n + 2 atoms connects."""
    (path := tmp_path / "peaks.csv").write_text("13C,hydrogens,count\n145,0,2\n135,1,2\n15,3,2\n")
    found = molgen.elucidate(
        path, formula="C6H8", top=0, require="[CH3]C1~C([CH3])~C~C~1", predictor="increments"
    )
    assert {m for m, _ in found} == {molgen.Molecule("CC1=C(C)C=C1"), molgen.Molecule("CC1=CC=C1C")}
