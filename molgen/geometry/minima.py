"""The local minima of one stereoisomer, found by realising its partial chirotopes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdMolAlign

from molgen.geometry.building import Minimum, ModelBuilder
from molgen.geometry.mmff import Points
from molgen.geometry.orbits import Orbits, symmetries_of
from molgen.geometry.signs import Quadruple
from molgen.graphs.nauty import ColouredGraph
from molgen.smiles.stereo_reader import renumbered
from molgen.utilities.seeds import seeded

_LEAST_VOLUME = 0.3  # small, since an anti chain has none
_NOISE = 12.0
# Fruitless starts for one chirotope, and twice as many after a find. A failure counts double.
_PATIENCE = 12
_STEP = 1e-4
_SOFTEST = -0.02  # the least curvature of a minimum, in kcal/mol per square ångström
_SAME_ENERGY, _SAME_PLACE = 0.02, 0.1


class Minima:
    """Its points are the atoms besides hydrogen, and the hydrogens that are not on carbon."""

    def __init__(self, model_builder: ModelBuilder) -> None:
        self._model_builder, atoms = model_builder, model_builder.atoms
        self._points = [
            v
            for v, around in enumerate(atoms.bonds)
            if v < atoms.skeleton or atoms.elements[min(around)] != "C"
        ]
        self.quadruples = tuple(self._chains())
        """For each bond that can turn, one chain of points through it."""
        self._automorphisms = self._find_automorphisms()
        self._reflections = self._symmetries(mirrored=True)
        self._is_achiral = bool(self._reflections)

    def find(self, merge_enantiomers: bool, seed: int, poll: Callable[[], object]) -> list[Minimum]:
        """Distinct up to symmetry, and lowest first."""
        model_builder, random = self._model_builder, seeded(seed)
        found: list[Minimum] = []
        tried: set[float] = set()
        # A mirror image need not be looked for.
        for signs in Orbits(
            self.quadruples, self._symmetries(), negation=self._is_achiral, free=True
        ):
            hands = [
                (four if sign == "+" else (four[1], four[0], *four[2:]), _LEAST_VOLUME)
                for four, sign in zip(self.quadruples, signs, strict=True)
            ]
            builder, idle = model_builder.blueprint.builder(hands), 0
            while (idle := idle + 1) <= _PATIENCE:
                poll()
                points, energy = builder.refine(
                    builder.search(random.getrandbits(64), _NOISE), 0.01
                )
                # The signs may be those of no real points, or of none with ordinary bonds.
                if not builder.faults(points).keeps_stereo or model_builder.fault(points):
                    idle += 1
                elif round(energy, 3) not in tried:
                    tried.add(round(energy, 3))
                    if shape := self._new_minimum(points, found):
                        found.append(shape)
                        idle = -_PATIENCE
        if self._is_achiral and not merge_enantiomers:
            images = ((shape, self._mirrored(shape)) for shape in found)
            found += [image for shape, image in list(images) if not self._coincide(shape, image)]
        return sorted(found, key=lambda shape: round(shape.energy, 3))

    def _new_minimum(self, points: Points, found: Sequence[Minimum]) -> Minimum | None:
        """The restraints are let go. If that ends on a saddle, the model is pushed off it."""
        mmff = self._model_builder.mmff
        for _ in range(4):
            relaxed = (
                mmff.minimise(points, 1e-6)
                if mmff
                else self._model_builder.builder.refine(points, 1e-4)
            )
            shape = Minimum(*relaxed, "MMFF94" if mmff else "table")
            twins = [shape, self._mirrored(shape)] if self._is_achiral else [shape]
            if self._model_builder.fault(shape.points, is_polished=True) or any(
                self._coincide(*p) for p in product(found, twins)
            ):
                return None
            curvatures, modes = np.linalg.eigh(self._hessian(shape.points))
            if curvatures[0] > _SOFTEST:
                return shape
            points = (np.array(shape.points) + 0.3 * modes[:, 0].reshape(-1, 3)).tolist()
        return None

    def _hessian(self, points: Points) -> np.ndarray:
        steps = _STEP * np.eye(3 * len(points))
        moved = np.ravel(points) + np.vstack([steps, -steps])
        if mmff := self._model_builder.mmff:
            gradients = np.array(mmff.gradients(points, moved.tolist()))
        else:
            each = moved.reshape(len(moved), -1, 3).tolist()
            gradients = np.array(list(map(self._model_builder.builder.gradient, each))).reshape(
                moved.shape
            )
        rates = (gradients[: len(steps)] - gradients[len(steps) :]) / (4 * _STEP)
        return np.asarray(rates + rates.T)

    def _mirrored(self, shape: Minimum) -> Minimum:
        """Renumbered, if that is needed for the marks to hold again."""
        points = -np.array(shape.points)
        return shape._replace(points=points[self._reflections[0]].tolist())

    def _coincide(self, one: Minimum, other: Minimum) -> bool:
        if abs(one.energy - other.energy) > _SAME_ENERGY:
            return False
        with rdBase.BlockLogs():
            return bool(rdMolAlign.GetBestRMS(self._as_mol(one), self._as_mol(other)) < _SAME_PLACE)

    def _as_mol(self, shape: Minimum) -> Chem.Mol:
        mol = Chem.RWMol(self._model_builder.atoms.mol)
        (conformer := Chem.Conformer(len(shape.points))).SetPositions(np.array(shape.points))
        mol.AddConformer(conformer)
        for v in sorted(set(range(len(shape.points))).difference(self._points), reverse=True):
            mol.RemoveAtom(v)
        return mol

    def _chains(self) -> Iterator[Quadruple]:
        atoms, points, seen = self._model_builder.atoms, set(self._points), set()
        for b, c in product(range(atoms.skeleton), repeat=2):
            if b > c or atoms.bonds[b].get(c) != "-" or 2 in (atoms.domains[b], atoms.domains[c]):
                continue
            if ring := atoms.way_round(b, c):
                a, d = ring[1], ring[-2]
            else:
                a, d = (
                    min(points & atoms.bonds[v].keys() - {w}, default=-1)
                    for v, w in ((b, c), (c, b))
                )
            if min(a, d) >= 0 and a != d and (four := frozenset((a, b, c, d))) not in seen:
                seen.add(four)
                yield a, b, c, d

    def _find_automorphisms(self) -> list[Sequence[int]]:
        """Of the skeleton's constitution. Each takes the hydrogens of an atom along, in order."""
        atoms = self._model_builder.atoms
        hydrogens = [
            [h for h in around if h >= atoms.skeleton] for around in atoms.bonds[: atoms.skeleton]
        ]
        graph = ColouredGraph()
        for atom, own in zip(atoms.molecule.atoms, hydrogens, strict=True):
            graph.add((str(atom), len(own)))
        for a, b, _ in atoms.molecule.bonds:
            graph.join(a, b, 1 + "-=#:".index(atoms.bonds[a][b]))
        return [
            [*image, *(h for v in image for h in hydrogens[v])]
            for image in symmetries_of(graph, atoms.skeleton)
        ]

    def _symmetries(self, mirrored: bool = False) -> list[Sequence[int]]:
        """Those that keep the configuration, or that turn it into its mirror image."""
        marks = self._model_builder.atoms.marks
        wanted = {mark.flipped(mirrored and mark.shape != "plane").normal() for mark in marks}
        return [
            image
            for image in self._automorphisms
            if {mark.normal() for mark in renumbered(marks, dict(enumerate(image)))} == wanted
        ]
