"""A compound's atoms and bonds as its symmetry sees them. It may be a salt or a complex.

One Lewis structure has less symmetry than the molecule, if a charge, an unpaired electron or a
proton could as well be drawn elsewhere. So some atoms count as *delocalised*:

- a hypervalent atom, or a cation beside an anion, with its N, O, S, Se and Te neighbours, as in a
  phosphate, a sulfinic acid or a nitro group;
- in an ion or a radical, every main-group atom that has a multiple bond, a lone pair or a vacancy;
- the same atoms of a chelate, if they join two of its donors, as in acetylacetonate.

Delocalised atoms that are bound to each other make a *system*. Symmetry sees neither the orders of
its bonds, nor where in it the charges and the protons of N, O, S, Se and Te lie. It sees only the
number of those protons less the charge, so that an acid and its anion are alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from molgen.atoms.elements import outer_electrons
from molgen.atoms.mobility import CONJUGATES, HYPERVALENT, RADICAL, TAKES_PROTONS, mobility_for
from molgen.atoms.stereo_geometry import Geometry, geometry_for
from molgen.graphs.graph import Bond, Graph
from molgen.graphs.nauty import Colour, ColouredGraph

if TYPE_CHECKING:
    from rdkit import Chem

AROMATIC_ORDER, DATIVE_ORDER, OTHER_ORDER = 4, 5, 6
"""In place of a bond's order. A dative bond has its donor first."""

_ORDERS = {
    "SINGLE": 1,
    "DOUBLE": 2,
    "TRIPLE": 3,
    "AROMATIC": AROMATIC_ORDER,
    "DATIVE": DATIVE_ORDER,
}
_METALLOID_OR_LESS = frozenset("H B C N O F Si P S Cl Ge As Se Br Sb Te I Xe *".split())


class Site(NamedTuple):
    """An atom with its plain hydrogens. Unlike `AtomType`, it has no limits."""

    element: str
    isotope: int
    charge: int
    valence: int
    hydrogens: int
    number: int = 0
    """The map number of a `*`."""

    @property
    def is_metal(self) -> bool:
        return self.element not in _METALLOID_OR_LESS

    @property
    def is_transition_metal(self) -> bool:
        return self.is_metal and outer_electrons(self.element, 0) is None


class Constitution:
    def __init__(self, sites: Sequence[Site], bonds: Sequence[Bond]) -> None:
        self.sites, self.bonds = sites, bonds
        self.orders: list[dict[int, int]] = [{} for _ in sites]
        """For each atom, the order of its bond to each neighbour."""
        for a, b, order in bonds:
            self.orders[a][b] = self.orders[b][a] = order

    @classmethod
    def of_graph(cls, graph: Graph, bonds: Sequence[Bond] | None = None) -> Constitution:
        """`bonds` may be the graph's own with aromatic orders."""
        sites = [
            Site(atom.element, atom.isotope or 0, atom.charge, atom.valence, hydrogens)
            for atom, hydrogens in zip(graph.atoms, graph.hydrogens(), strict=True)
        ]
        return cls(sites, graph.bonds if bonds is None else bonds)

    @classmethod
    def of_rdkit(cls, mol: Chem.Mol, order: Sequence[int] | None = None) -> Constitution:
        """Atom i is atom order[i] of the molecule."""
        order = range(mol.GetNumAtoms()) if order is None else order
        numbers = {old: new for new, old in enumerate(order)}
        sites = [
            Site(
                atom.GetSymbol() if atom.GetAtomicNum() else "*",
                atom.GetIsotope(),
                atom.GetFormalCharge(),
                atom.GetTotalValence(),
                atom.GetTotalNumHs(),
                0 if atom.GetAtomicNum() else atom.GetAtomMapNum(),
            )
            for atom in map(mol.GetAtomWithIdx, order)
        ]
        bonds = [
            (
                numbers[bond.GetBeginAtomIdx()],
                numbers[bond.GetEndAtomIdx()],
                _ORDERS.get(bond.GetBondType().name, OTHER_ORDER),
            )
            for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds()))
        ]
        return cls(sites, bonds)

    def coordination(self, v: int) -> int:
        """Its neighbours, hydrogens included."""
        return len(self.orders[v]) + self.sites[v].hydrogens

    def ligands(self, v: int) -> list[int]:
        """The same one by one, with -1 for each hydrogen."""
        return self.neighbours[v] + [-1] * self.sites[v].hydrogens

    def is_aromatic(self, v: int) -> bool:
        return AROMATIC_ORDER in self.orders[v].values()

    def pieces(self) -> list[list[int]]:
        return self._connected_parts(set(range(len(self.sites))))

    @cached_property
    def neighbours(self) -> list[list[int]]:
        return list(map(list, self.orders))

    @cached_property
    def geometries(self) -> list[Geometry]:
        """For each atom, the stereo units that it is part of unless the input says otherwise."""
        found = [geometry_for(site.element, site.valence, site.charge) for site in self.sites]
        for donor, _, order in self.bonds:
            if order == DATIVE_ORDER and found[donor] & Geometry.PYRAMID:
                found[donor] |= Geometry.TETRAHEDRON
        for v in filter(self._is_amidinium_nitrogen, range(len(found))):
            found[v] &= ~Geometry.TRIGONAL
        return found

    @cached_property
    def delocalised(self) -> set[int]:
        sites = self.sites
        flags = [mobility_for(site.element, site.valence, site.charge) for site in sites]
        # A charge beside an opposite one, as in a nitro group, makes no ion.
        is_ion_or_radical = any(
            flags[v] & RADICAL
            or (site.charge and all(site.charge * sites[w].charge >= 0 for w in self.orders[v]))
            for v, site in enumerate(sites)
        )
        conjugating = {
            v
            for v, own in enumerate(flags)
            if own & CONJUGATES
            and (self.coordination(v) < 4 or own & (TAKES_PROTONS | HYPERVALENT))
        }
        found = conjugating if is_ion_or_radical else self._in_chelates(conjugating)
        for v, own in enumerate(flags):
            if not own & CONJUGATES:
                continue
            if own & HYPERVALENT or sites[v].charge > 0:
                ligands = [w for w in self.orders[v] if flags[w] & TAKES_PROTONS]
                if ligands and (own & HYPERVALENT or any(sites[w].charge < 0 for w in ligands)):
                    found.update(ligands, [v])
        return found

    def colours(self, *, mobile_protons: bool = True) -> list[Colour]:
        """Two atoms can be alike only if these are equal."""
        found: list[Colour] = [("atom", *site) for site in self.sites]
        for system in self._connected_parts(self.delocalised):
            sites = {v: self.sites[v] for v in system}
            mobile = {
                v: site.hydrogens
                for v, site in sites.items()
                if mobile_protons
                and mobility_for(site.element, site.valence, site.charge) & TAKES_PROTONS
            }
            total = sum(mobile.values()) - sum(site.charge for site in sites.values())
            for v, site in sites.items():
                fixed = site.hydrogens - mobile.get(v, 0)
                found[v] = "delocalised", site.element, site.isotope, fixed, total
        return found

    def coloured(
        self, *, mobile_protons: bool = True, more: Sequence[int] | None = None
    ) -> ColouredGraph:
        """A new graph with the molecule's symmetry. Its first vertices are the atoms.

        `more` has a further number for each atom to be told by.
        """
        graph, spread = ColouredGraph(), self.delocalised
        for v, colour in enumerate(self.colours(mobile_protons=mobile_protons)):
            graph.add((*colour, more[v]) if more else colour)
        for a, b, order in self.bonds:
            # The valences tell a donor, and which bond of a bridging one is dative is mere chance.
            is_plain = (a in spread and b in spread) or order == DATIVE_ORDER
            graph.join(a, b, 1 if is_plain else order)
        return graph

    def coloured_as_drawn(self) -> ColouredGraph:
        """The same with no delocalisation, beyond that of the bonds which are given as aromatic."""
        graph = ColouredGraph()
        for site in self.sites:
            graph.add(("atom", *site))
        for a, b, order in self.bonds:
            graph.join(a, b, order)
        return graph

    def _in_chelates(self, atoms: set[int]) -> set[int]:
        """Those of the systems that bind one metal by two atoms, one of them by a lone pair."""
        found = set[int]()
        for metal in (v for v, site in enumerate(self.sites) if site.is_metal):
            for donor, order in self.orders[metal].items():
                if donor in atoms - found and (
                    order == DATIVE_ORDER or self.sites[donor].charge > 0
                ):
                    system = next(part for part in self._connected_parts(atoms) if donor in part)
                    found.update(system if len(self.orders[metal].keys() & system) > 1 else ())
        return found

    def _is_amidinium_nitrogen(self, v: int) -> bool:
        """Its double bond is shared with an amino group, and turns at room temperature."""
        if self.sites[v].charge != 1 or self.sites[v].element != "N":
            return False
        return any(
            (self.sites[amino].element, self.sites[amino].charge) == ("N", 0)
            and self.sites[amino].valence == self.coordination(amino) == 3
            and not self.is_aromatic(amino)
            for carbon, order in self.orders[v].items()
            if order == 2
            for amino in self.orders[carbon]
        )

    def _connected_parts(self, atoms: set[int]) -> list[list[int]]:
        parts, left = [], set(atoms)
        while left:
            part = [left.pop()]
            for v in part:
                part += (onward := left.intersection(self.orders[v]))
                left -= onward
            parts.append(part)
        return parts
