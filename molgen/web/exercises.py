"""Exercises at three levels, generated from a seed.

They hold no answer: the jobs of learn.py judge a generated structure as they do a student's own.
"""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from rdkit import Chem

import molgen
from molgen.molecules.molecule import parsed
from molgen.molecules.stereo_drawing import StereoDrawing
from molgen.stereo.listing import as_compound
from molgen.web.fields import Answer, Fields
from molgen.web.structures import chirality_of

LEVELS, LARGEST_SEED = 3, 10**9

_HALOGENS = ("F", "Cl", "Br")
# What a first course does not draw: enols, enamines, peroxides, two heteroatoms on one carbon, and
# strained or cumulated multiple bonds.
_TEXTBOOK: molgen.Constraints = {
    "forbid": ["[!#6]~[!#6]", "C=C[O,N]", "[!#6]~[#6]~[!#6]", "C=N", "*=*=*", "*=[r3,r4]"],
    "bonds": "3=0",
    "rings": "0-1",
    "ring_sizes": "3-6",
}


class _Formulas(NamedTuple):
    """A family to draw from."""

    carbons: range
    others: tuple[str, ...]
    """Each is a choice of further atoms, with spaces between them."""
    unsaturation: range

    def draw(self, random: Random) -> str:
        carbons, others = random.choice(self.carbons), random.choice(self.others).split()
        hydrogens = 2 * (carbons + 1 - random.choice(self.unsaturation))
        hydrogens += others.count("N") - sum(atom in _HALOGENS for atom in others)
        return str(molgen.Formula(f"C{carbons}H{max(hydrogens, 0)}" + "".join(others)))


_ONE, _TWO = ("", "O", "N", "Cl", "Br"), ("Cl Cl", "Br Br", "O O", "Br Cl")
# For each level: the formulas, and how many isomers one may have.
_HUNTS = [
    (_Formulas(range(2, 7), (*_ONE, "Cl Cl"), range(1)), range(2, 6)),
    (_Formulas(range(3, 8), (*_ONE, "Cl Cl", "Br Cl"), range(3)), range(6, 13)),
    (_Formulas(range(2, 8), (*_ONE, "Cl Cl", "Br Cl"), range(2)), range(3, 14)),
]
_STRUCTURES = [
    _Formulas(range(4, 8), _ONE, range(2)),
    _Formulas(range(4, 8), (*_ONE, *_TWO), range(2)),
    _Formulas(range(5, 9), (*_ONE, *_TWO, *_TWO), range(1, 2)),
]


def exercise(fields: Fields) -> Answer:
    task = fields.choice("task", _TASKS)
    level, seed = fields.number("level", 1, LEVELS), fields.number("seed", 0, LARGEST_SEED)
    return _TASKS[task](level, Random(f"{task} {level} {seed}"))


def _hunt(level: int, random: Random) -> Answer:
    """The last level tells stereoisomers apart, and has some."""
    (formulas, sizes), stereo = _HUNTS[level - 1], level == LEVELS
    while True:
        formula = formulas.draw(random)
        if (constitutions := molgen.count(formula)) < sizes.stop:
            total = molgen.count(formula, stereo=stereo)
            if total in sizes and (total > constitutions or not stereo):
                return {"formula": formula, "stereo": stereo}


def _pair(level: int, random: Random) -> Answer:
    """Level 1 has no stereo, level 2 one stereo unit, and level 3 a ring or more units."""
    relations = ["identical", "constitutional isomers"]
    relations += ["not isomers"] if level == 1 else ["enantiomers", "diastereomers"]
    wanted = random.choice(relations)
    sizes = [range(1, 2), range(2, 3), range(3, 9)][level - 1]
    for family, others in _families(level, random, sizes):
        first = random.choice(family)
        if wanted == "not isomers":
            others = [next(_families(level, random, sizes))[0]]
        rivals = [*family, *(random.choice(other) for other in others)]
        if fitting := [own for own in rivals if molgen.relate(first, own) == wanted]:
            return {
                "structures": [_disguised(own, random) for own in (first, random.choice(fitting))]
            }
    raise AssertionError("the families never end")


def _single(level: int, random: Random) -> Answer:
    """Level 1 has at most one stereo unit, level 2 no ring, and level 3 a ring."""
    wanted = random.choice(["chiral", "achiral", "meso"][: 2 if level == 1 else 3])
    sizes = range(1, 3) if level == 1 else range(2 if wanted == "achiral" else 3, 5)
    more: molgen.Constraints = {"rings": int(level == LEVELS)}
    if level > 1:
        more["c13_signals"] = "1-5"  # symmetric ones, where the question is hard
    for family, _ in _families(level, random, sizes, more):
        # Textbooks differ on whether an achiral structure with chirality centres is always meso.
        if fitting := [
            own
            for own in family
            if chirality_of(own) == wanted
            and (wanted != "achiral" or not _has_chirality_centres(own))
        ]:
            return {"structures": [_disguised(random.choice(fitting), random)]}
    raise AssertionError("the families never end")


def _has_chirality_centres(stereoisomer: molgen.Molecule) -> bool:
    return not {"R", "S"}.isdisjoint(StereoDrawing(parsed(stereoisomer)).labels)


_Family = list[molgen.Molecule]
"""The stereoisomers of one constitution."""


def _families(
    level: int, random: Random, sizes: range, more: molgen.Constraints | None = None
) -> Iterator[tuple[_Family, list[_Family]]]:
    """Endlessly: one of such a size, and perhaps some others of the same formula."""
    while True:
        formula = _STRUCTURES[level - 1].draw(random)
        constitutions = list(molgen.isomers(formula, jobs=1, **_TEXTBOOK | (more or {})))
        some = random.sample(constitutions, min(len(constitutions), 6))
        families = [f for f in (list(molgen.stereoisomers(own)) for own in some) if len(f) in sizes]
        if families:
            yield families[0], families[1:]


def _disguised(molecule: molgen.Molecule, random: Random) -> Answer:
    """Spelled from another atom and turned round, so that no two drawings are simply alike."""
    mol = molecule.to_rdkit()
    (smiles,) = Chem.MolToRandomSmilesVect(mol, 1, randomSeed=random.randrange(1, 2**31))
    drawing = StereoDrawing(parsed(as_compound(smiles)))
    degrees = 60 * random.randrange(6)
    return {"smiles": smiles, "svg": drawing.svg(with_labels=False, degrees=degrees)}


_TASKS: dict[str, Callable[[int, Random], Answer]] = {
    "isomers": _hunt,
    "relate": _pair,
    "chirality": _single,
}
