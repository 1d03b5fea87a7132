"""RDKit's MMFF94, for the last step of a model."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdForceFieldHelpers, rdMolTransforms

from molgen.geometry.atoms import Atoms
from molgen.geometry.blueprint import Blueprint

Points = list[list[float]]

_HOLD = 1.0  # kcal/mol per square degree, on the ends of a cumulene


class Mmff:
    def __init__(self, atoms: Atoms, blueprint: Blueprint) -> None:
        self._mol = Chem.Mol(atoms.mol)  # typing changes its aromaticity
        self._mol.AddConformer(Chem.Conformer(self._mol.GetNumAtoms()))
        with rdBase.BlockLogs():
            try:
                self._types = rdForceFieldHelpers.MMFFGetMoleculeProperties(self._mol)
            except (ValueError, RuntimeError):
                self._types = None
        # MMFF94 has no term that keeps the two ends of a cumulene from turning.
        self._held = {
            four[1:3]: (four, twofold < 0)
            for four, twofold, _, rigid, _ in blueprint.torsions
            if rigid and four[2] not in atoms.bonds[four[1]]
        }
        is_odd = any(atom.radical for atom in atoms.molecule.atoms) or max(atoms.domains) > 4
        self.applies = self._types is not None and not is_odd

    def minimise(self, start: Points, force: float = 1e-4) -> tuple[Points, float]:
        field = self._field(start)
        for _ in range(5):
            if not field.Minimize(maxIts=2000, forceTol=force):
                break
        points: Points = self._mol.GetConformer().GetPositions().tolist()
        return points, field.CalcEnergy([c for point in points for c in point])

    def gradients(self, near: Points, each: list[list[float]]) -> list[list[float]]:
        """At each of some flat lists of coordinates."""
        field = self._field(near)
        # The energy comes first, since it clears the distances that RDKit has kept.
        return [(field.CalcEnergy(flat), list(field.CalcGrad(flat)))[1] for flat in each]

    def _field(self, points: Points) -> Any:
        (conformer := self._mol.GetConformer()).SetPositions(np.array(points))
        field = rdForceFieldHelpers.MMFFGetMoleculeForceField(self._mol, self._types)
        for four, is_crosswise in self._held.values():
            now = rdMolTransforms.GetDihedralDeg(conformer, *four)
            ideal = math.copysign(90 if is_crosswise else 180 * (abs(now) > 90), now)
            field.MMFFAddTorsionConstraint(
                *four, False, max(ideal - 1, -180), min(ideal + 1, 180), _HOLD
            )
        field.Initialize()
        return field
