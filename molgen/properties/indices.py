"""The topological indices of Gugisch et al. (2007), section 4.1.

All but Basak's are of the simple graph of the atoms other than hydrogen.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from rdkit import Chem

from molgen.utilities.errors import InputError

MAX_PATHS = 1_000_000


class Topology:
    def __init__(self, mol: Chem.Mol) -> None:
        self.mol = mol
        self._walks: list[int] = []
        self._walks_from: list[int] = []

    def wiener(self) -> float:
        return sum(self._distance_sums) / 2

    def zagreb_1(self) -> int:
        return sum(degree**2 for degree in self._degrees)

    def zagreb_2(self) -> int:
        return sum(self._degrees[a] * self._degrees[b] for a, b in self._edges)

    def randic(self, order: int) -> float:
        return self._connectivity(order, self._degrees)

    def kier_hall(self, order: int) -> float:
        table = Chem.GetPeriodicTable()
        degrees = []
        for atom in self._heavy:
            outer, hydrogens = table.GetNOuterElecs(atom.GetAtomicNum()), atom.GetTotalNumHs(True)
            degrees.append((outer - hydrogens) / max(atom.GetAtomicNum() - outer - 1, 1))
        return self._connectivity(order, degrees)

    def balaban(self) -> float:
        sums, bonds = self._distance_sums, len(self._edges)
        if sums and math.isnan(sums[0]):
            return math.nan
        total = math.fsum((sums[a] * sums[b]) ** -0.5 for a, b in self._edges)
        return bonds / (bonds - len(sums) + 2) * total

    def schultz(self) -> float:
        return sum(d * (d + s) for d, s in zip(self._degrees, self._distance_sums, strict=True))

    def walk_count(self, length: int) -> int:
        """Exact, however large."""
        while len(self._walks) <= length:
            before = self._walks_from
            self._walks_from = [
                sum(before[w] for w in some) if before else 1 for some in self._around
            ]
            self._walks.append(sum(self._walks_from))
        return self._walks[length]

    def total_walk_count(self) -> int:
        return sum(map(self.walk_count, range(1, len(self._heavy))))

    def principal_eigenvalue(self) -> float:
        return float(np.linalg.eigvalsh(self._adjacency)[-1]) if self._heavy else math.nan

    def information(self, order: int) -> float:
        """Basak's IC, with the minus sign that the paper lacks.

        Two atoms are alike if the paths of up to `order` bonds that start at them spell the same
        multiset of elements.
        """
        elements, around = self._with_hydrogens
        spelled: list[Counter[str]] = [Counter() for _ in elements]
        for path in _paths(around, order):
            spelled[path[0]]["".join([elements[v] for v in path])] += 1
        classes = Counter(frozenset(paths.items()) for paths in spelled).values()
        return math.fsum(n / len(elements) * math.log2(len(elements) / n) for n in classes)

    def complementary_information(self, order: int) -> float:
        return round(math.log2(len(self._with_hydrogens[0])) - self.information(order), 13) + 0.0

    def structural_information(self, order: int) -> float:
        return self.information(order) / (math.log2(len(self._with_hydrogens[0])) or math.nan)

    def _connectivity(self, order: int, degrees: Sequence[float]) -> float:
        """An atom of degree 0, as in methane, adds nothing."""
        weights = [degree**-0.5 if degree > 0 else 0 for degree in degrees]
        paths = (p for p in _paths(self._around, order) if len(p) > order and p[0] <= p[-1])
        return math.fsum(math.prod([weights[v] for v in path]) for path in paths)

    @cached_property
    def _heavy(self) -> list[Chem.Atom]:
        atoms = map(self.mol.GetAtomWithIdx, range(self.mol.GetNumAtoms()))
        return [atom for atom in atoms if atom.GetAtomicNum() != 1]

    def _among_heavy(self, matrix: NDArray[np.float64]) -> NDArray[np.float64]:
        if len(self._heavy) == len(matrix):
            return matrix
        indices = [atom.GetIdx() for atom in self._heavy]
        return matrix[indices][:, indices]

    @cached_property
    def _adjacency(self) -> NDArray[np.float64]:
        return self._among_heavy(Chem.GetAdjacencyMatrix(self.mol))

    @cached_property
    def _around(self) -> list[list[int]]:
        return _neighbours(self._adjacency)

    @cached_property
    def _degrees(self) -> list[int]:
        return list(map(len, self._around))

    @cached_property
    def _edges(self) -> list[tuple[int, int]]:
        return [(a, b) for a, some in enumerate(self._around) for b in some if a < b]

    @cached_property
    def _distance_sums(self) -> list[float]:
        """NaN if there are several pieces."""
        sums = self._among_heavy(Chem.GetDistanceMatrix(self.mol)).sum(axis=1).tolist()
        return [total if total < 1e8 else math.nan for total in sums]

    @cached_property
    def _with_hydrogens(self) -> tuple[list[str], list[list[int]]]:
        mol = Chem.AddHs(self.mol)
        elements = [mol.GetAtomWithIdx(i).GetSymbol() for i in range(mol.GetNumAtoms())]
        return elements, _neighbours(Chem.GetAdjacencyMatrix(mol, force=True))


def _neighbours(adjacency: NDArray[np.float64]) -> list[list[int]]:
    around: list[list[int]] = [[] for _ in range(len(adjacency))]
    for a, b in np.argwhere(adjacency).tolist():
        around[a].append(b)
    return around


def _paths(around: list[list[int]], most_bonds: int) -> Iterator[tuple[int, ...]]:
    """Each in both directions, and each single atom."""
    stack: list[tuple[int, ...]] = [(v,) for v in range(len(around))]
    for _ in range(MAX_PATHS):
        if not stack:
            return
        yield (path := stack.pop())
        if len(path) <= most_bonds:
            stack += [(*path, v) for v in around[path[-1]] if v not in path]
    raise InputError(f"there are more paths than the limit of {MAX_PATHS:,}; choose a lower order")
