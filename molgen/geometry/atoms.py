"""A molecule with its hydrogens as atoms, and what its graph says of its shape."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from itertools import combinations

from rdkit import Chem, rdBase

from molgen.atoms.elements import outer_electrons
from molgen.configurations.marks import IMPLICIT_H, Mark
from molgen.geometry.table import Kind
from molgen.molecules.molecule import Molecule, parsed
from molgen.smiles.rdkit_bridge import to_rdkit
from molgen.utilities.errors import InputError

MAX_SKELETON = 300

_SYMBOLS = {1: "-", 2: "=", 3: "#"}


class Atoms:
    """They are those of `Molecule.atoms`, followed by the plain hydrogens of each in turn."""

    def __init__(self, molecule: Molecule) -> None:
        self.molecule, graph = molecule, parsed(molecule).graph
        self.skeleton = len(graph.atoms)
        if self.skeleton > MAX_SKELETON:
            raise InputError(
                f"it has {self.skeleton} atoms besides hydrogen, and the limit is {MAX_SKELETON}"
            )
        with rdBase.BlockLogs():
            self.mol = Chem.AddHs(to_rdkit(graph))
        self.elements = [atom.element for atom in graph.atoms]
        self.bonds: list[dict[int, str]] = [{} for _ in graph.atoms]
        """For each atom, the symbol of its bond to each neighbour."""
        # RDKit also calls some saturated rings aromatic, such as those of P4.
        unsaturated = any(order == 2 for _, _, order in graph.bonds)
        for index, (a, b, order) in enumerate(graph.bonds):
            aromatic = unsaturated and order < 3 and self.mol.GetBondWithIdx(index).GetIsAromatic()
            self.bonds[a][b] = self.bonds[b][a] = ":" if aromatic else _SYMBOLS[order]
        for v, count in enumerate(graph.hydrogens()):
            for _ in range(count):
                self.bonds[v][len(self.bonds)] = "-"
                self.bonds.append({v: "-"})
                self.elements.append("H")
        self.marks = list(map(self._with_hydrogens, parsed(molecule).marks))

    @cached_property
    def domains(self) -> list[int]:
        """Neighbours and lone pairs together, which is what sets an atom's shape."""
        found = []
        for atom, around in zip(self.molecule.atoms, self.bonds, strict=False):
            spare = max((outer_electrons(atom.element, atom.charge) or 0) - atom.valence, 0)
            # A donor gives both electrons of its bond to a metal.
            if spare % 2 and any(outer_electrons(self.elements[w], 0) is None for w in around):
                spare -= 1
            found.append(len(around) + spare // 2 + spare % 2 * (len(around) < 3))
        return found + [1] * (len(self.bonds) - self.skeleton)

    @cached_property
    def kinds(self) -> list[Kind]:
        centres = {mark.ports[0][0] for mark in self.marks if mark.shape == "centre"}
        found = []
        for v, (element, around) in enumerate(zip(self.elements, self.bonds, strict=True)):
            domains = self.domains[v]
            # A lone pair joins an aromatic ring, and that of a nitrogen any π system beside it.
            if domains == 4 and len(around) == 3 and v not in centres:
                beside = element == "N" and any(self.domains[w] in (2, 3) for w in around)
                is_bent = any(self.ring_size(a, v, b) in (3, 4) for a, b in combinations(around, 2))
                domains -= ":" in around.values() or (beside and not is_bent)
            found.append(Kind(element, {2: "sp", 3: "sp2", 4: "sp3"}.get(domains, ""), len(around)))
        return found

    def ring_size(self, a: int, apex: int, b: int) -> int:
        """Of the least cycle through the angle, if it has five atoms at most; or else 0."""
        return len(self.ring_through(a, apex, b))

    def ring_through(self, a: int, apex: int, b: int) -> list[int]:
        """That cycle, starting with these three atoms; or else nothing."""
        near, far = self.bonds[a].keys() - {apex}, self.bonds[b].keys() - {apex}
        if b in near:
            return [a, apex, b]
        if near & far:
            return [a, apex, b, min(near & far)]
        closing = ([a, apex, b, w, v] for v in sorted(near) for w in self.bonds[v] if w in far)
        return next(closing, [])

    def way_round(self, a: int, b: int) -> list[int]:
        """The shortest path from a to b that does not use their bond; empty if there is none."""
        before, reached = {a: a}, [a]
        for v in reached if self.mol.GetRingInfo().NumAtomRings(a) else ():
            for w in self.bonds[v]:
                if w == b and v != a:
                    path = [b, v]
                    while path[-1] != a:
                        path.append(before[path[-1]])
                    return path[::-1]
                if w not in before and w != b:
                    before[w] = v
                    reached.append(w)
        return []

    def _with_hydrogens(self, mark: Mark) -> Mark:
        used: defaultdict[int, int] = defaultdict(int)
        ports = []
        for v, w in mark.ports:
            if w == IMPLICIT_H:
                w = [h for h in self.bonds[v] if h >= self.skeleton][used[v]]
                used[v] += 1
            ports.append((v, w))
        return Mark(mark.shape, tuple(ports))
