"""Models of one molecule: a start by either method, its refinement, and whether it will do."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from random import Random
from typing import NamedTuple

from rdkit import Chem, rdBase

from molgen.geometry.atoms import Atoms
from molgen.geometry.blueprint import Blueprint
from molgen.geometry.mmff import Mmff, Points
from molgen.geometry.table import StandardTable
from molgen.molecules.molecule import Molecule, checked_molecule, trusted_molecule
from molgen.smiles.canonical import canonical_smiles
from molgen.utilities.errors import InputError
from molgen.utilities.seeds import seeded

METHODS = ("torsion", "distance")
ORDINARY, POSSIBLE = 15.0, 30.0
"""The default tolerances in degrees: for `buildable`, and for a model that is asked for."""

_ANGSTROMS_PER_DEGREE = 0.008
_SOFT = 2  # straight angles and double bonds give way more easily than other angles
_MMFF_LEEWAY = 15  # degrees, since its ideals are not those of the table
_LEAST_CONTACT = 0.55
_ROUGH_FORCE, _FINE_FORCE = 0.1, 1e-3
_SEARCHES, _COMPARED, _EMBEDDINGS = 20, 8, 5
_NOISE = 3.0
_SAME_ENERGY, _REPEATS = 0.1, 8
_STANDARD = StandardTable()
_PUCKERING = Chem.MolFromSmarts("*-@*")


class Unbuildable(InputError):
    """No model was found. The message says what was wrong with the best."""


class Minimum(NamedTuple):
    points: Points
    energy: float
    field: str


def checked_tolerance(tolerance: float | None, default: float = POSSIBLE) -> float:
    if tolerance is not None and not 1 <= tolerance <= 180:
        raise InputError(f"the tolerance must be from 1 to 180 degrees, not {tolerance}")
    return default if tolerance is None else tolerance


def check_within(tolerance: float | None) -> Callable[[str], bool]:
    """Whether a SMILES is buildable."""
    return partial(_is_buildable, checked_tolerance(tolerance, ORDINARY))


def _is_buildable(tolerance: float, smiles: str) -> bool:
    """The answer does not depend on how the structure is spelled."""
    try:
        molecule = checked_molecule(canonical_smiles(smiles))
    except InputError:  # it has a valence that only a formula can ask for
        molecule = trusted_molecule(smiles)
    model_builder = ModelBuilder(molecule, None, tolerance)
    energies = []
    for shape in model_builder.searched(Random(0)):
        if not model_builder.fault(shape.points):
            return True
        energies.append(shape.energy)
        # A rigid structure ends in the same minimum again and again, and there is no better.
        if sum(energy < min(energies) + _SAME_ENERGY for energy in energies) == _REPEATS:
            break
    return False


class ModelBuilder:
    def __init__(self, molecule: Molecule, table: StandardTable | None, tolerance: float) -> None:
        self.atoms = Atoms(molecule)
        self.blueprint = Blueprint(self.atoms, table or _STANDARD)
        self.builder = self.blueprint.builder()
        self._tolerance, self._keeps_to_table = tolerance, table is not None

    @cached_property
    def mmff(self) -> Mmff | None:
        """None if it has no parameters for the molecule, or would undo the user's table."""
        field = None if self._keeps_to_table else Mmff(self.atoms, self.blueprint)
        return field if field and field.applies else None

    def model(self, method: str, seed: int) -> tuple[Minimum, str]:
        """And the method that gave it. Each is the other's fallback."""
        random = seeded(seed)
        failed: list[Minimum] = []
        for name in sorted(METHODS, key=method.__ne__):
            wanted = _COMPARED if name == "torsion" and self._may_pucker() else 1
            sound: list[Minimum] = []
            for shape in self.searched(random) if name == "torsion" else self._embedded(random):
                (failed if self.fault(shape.points) else sound).append(shape)
                if len(sound) == wanted:
                    break
            if sound:
                return self.finished(min(sound, key=lambda shape: shape.energy).points), name
        best = min(failed, key=lambda shape: shape.energy)
        raise Unbuildable(f"no model was found: in the best, {self.fault(best.points)}")

    def searched(self, random: Random) -> Iterator[Minimum]:
        """The first follows the least strain, and the others stray further and further."""
        for attempt in range(_SEARCHES):
            start = self.builder.search(random.getrandbits(64), _NOISE * attempt / 2)
            yield Minimum(*self.builder.refine(start, _ROUGH_FORCE), "table")

    def finished(self, points: Points) -> Minimum:
        """At a minimum of MMFF94, unless that spoils it, and otherwise of the table's field."""
        if self.mmff:
            shape = Minimum(*self.mmff.minimise(points), "MMFF94")
            if not self.fault(shape.points, is_polished=True):
                return shape
        return Minimum(*self.builder.refine(points, _FINE_FORCE), "table")

    def fault(self, points: Points, *, is_polished: bool = False) -> str | None:
        """What keeps the model from being an ordinary one, if anything does."""
        faults, mend = self.builder.faults(points), "; a wider --tolerance may allow that"
        allowed = self._tolerance + _MMFF_LEEWAY * is_polished
        if (angle := math.degrees(faults.angle)) > allowed:
            return f"an angle is {angle:.0f}° from its standard{mend}"
        if (bend := math.degrees(faults.bend)) > _SOFT * allowed:
            return f"a straight angle is bent by {bend:.0f}°{mend}"
        if (twist := math.degrees(faults.twist)) > _SOFT * allowed:
            return f"a double bond is twisted or folded by {twist:.0f}°{mend}"
        if faults.length > allowed * _ANGSTROMS_PER_DEGREE:
            return f"a bond is {faults.length:.2f} Å from its standard{mend}"
        if not faults.keeps_stereo:
            return "a centre or a double bond does not keep its configuration"
        return "two atoms clash" if faults.contact < _LEAST_CONTACT else None

    def _may_pucker(self) -> bool:
        """Whether it has a ring that is not aromatic, whose first model may be a poor one."""
        return bool(self.atoms.mol.HasSubstructMatch(_PUCKERING))

    def _embedded(self, random: Random) -> Iterator[Minimum]:
        """By ETKDG. The refinement then sets any stereo that RDKit cannot hold."""
        from rdkit.Chem import rdDistGeom

        parameters = rdDistGeom.ETKDGv3()
        parameters.maxIterations = 10
        with rdBase.BlockLogs():
            mol = Chem.AddHs(self.atoms.molecule.to_rdkit())
        if mol.GetNumAtoms() != len(self.atoms.bonds) or "[H]" in self.atoms.molecule.smiles:
            mol = Chem.Mol(self.atoms.mol)  # RDKit would number its hydrogens otherwise
        for attempt in range(_EMBEDDINGS):
            parameters.randomSeed = random.getrandbits(31)
            parameters.useRandomCoords = attempt % 2 == 1
            try:
                with rdBase.BlockLogs():
                    if rdDistGeom.EmbedMolecule(mol, parameters) < 0:
                        continue
            except (RuntimeError, ValueError):  # RDKit finds the geometry impossible
                return
            points = mol.GetConformer().GetPositions()
            if not self.builder.faults(points.tolist()).keeps_stereo:
                points *= -1 if self.builder.faults((-points).tolist()).keeps_stereo else 1
            yield Minimum(*self.builder.refine(points.tolist(), _ROUGH_FORCE), "table")
