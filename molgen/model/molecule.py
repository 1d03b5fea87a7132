"""`Molecule`: one structure, immutable, and compared by its canonical form."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, NoReturn

from molgen.model.atoms import AtomType
from molgen.model.counts import spell
from molgen.model.graph import Bond, Graph

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem


class Molecule:
    """A connected structure with bond orders 1 to 3, made from SMILES.

    Two molecules are equal if their graphs are isomorphic, with atom types and bond orders kept.
    So two Kekulé forms of one aromatic compound may differ. Stereo marks are not read.

    >>> Molecule("OCC") == Molecule("CCO")
    True
    >>> Molecule("c1ccccc1O").formula
    'C6H6O'
    """

    # A generated molecule starts as nothing but its SMILES. The rest is filled in on demand.
    __slots__ = ("_cached_form", "_cached_graph", "smiles")

    smiles: str
    """Not canonical: compare the molecules, not their SMILES."""
    _cached_graph: Graph
    _cached_form: Hashable

    def __new__(cls, smiles: str) -> Molecule:
        from molgen.model.rdkit_bridge import read_smiles

        if not isinstance(smiles, str):
            raise TypeError(f"expected a SMILES string, not {type(smiles).__name__}")
        return cls._from_graph(read_smiles(smiles))

    @classmethod
    def from_rdkit(cls, mol: Chem.Mol) -> Molecule:
        """Aromatic rings get the Kekulé form that `to_rdkit` began with, or else RDKit's."""
        from molgen.model.rdkit_bridge import from_rdkit

        return cls._from_graph(from_rdkit(mol))

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> Molecule:
        """Takes the attributes that `to_networkx` writes. Only `element` is required."""
        from molgen.model.networkx_bridge import from_networkx

        return cls._from_graph(from_networkx(graph))

    @property
    def atoms(self) -> tuple[AtomType, ...]:
        """All but the plain hydrogens, which fill whatever valence the bonds leave."""
        return self._graph.atoms

    @property
    def bonds(self) -> tuple[Bond, ...]:
        """Each as two indices into `atoms`, and the order."""
        return self._graph.bonds

    @property
    def formula(self) -> str:
        """In Hill order and with atom types, so that the molecule is among its isomers."""
        return spell(self._graph.composition())

    def to_rdkit(self) -> Chem.Mol:
        """A new RDKit molecule, with aromaticity perceived and unusual valences left alone."""
        from molgen.model.rdkit_bridge import to_rdkit

        return to_rdkit(self._graph)

    def to_networkx(self) -> nx.Graph:
        """A new graph on the indices of `atoms`.

        Nodes have `element`, `valence`, `charge`, `radical`, `isotope` and `hydrogens`. Edges
        have `order`.
        """
        from molgen.model.networkx_bridge import to_networkx

        return to_networkx(self._graph)

    @classmethod
    def _from_graph(cls, graph: Graph) -> Molecule:
        from molgen.model.rdkit_bridge import write_smiles

        return _restore(write_smiles(graph), cls, graph)

    @classmethod
    def _of_line(cls, smiles: str) -> Molecule:
        """For a SMILES that molgen has written, and that needs no check."""
        return _restore(smiles, cls, None)

    @property
    def _graph(self) -> Graph:
        if not hasattr(self, "_cached_graph"):
            from molgen.model.rdkit_bridge import read_smiles

            object.__setattr__(self, "_cached_graph", read_smiles(self.smiles))
        return self._cached_graph

    @property
    def _form(self) -> Hashable:
        if not hasattr(self, "_cached_form"):
            object.__setattr__(self, "_cached_form", self._graph.canonical_form())
        return self._cached_form

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Molecule):
            return NotImplemented
        return self.smiles == other.smiles or self._form == other._form

    def __hash__(self) -> int:
        return hash(self._form)

    def __repr__(self) -> str:
        return f"Molecule({self.smiles!r})"

    def __str__(self) -> str:
        return self.smiles

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.smiles, type(self), getattr(self, "_cached_graph", None))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")


def _restore(smiles: str, cls: type[Molecule], graph: Graph | None) -> Molecule:
    molecule = object.__new__(cls)
    object.__setattr__(molecule, "smiles", smiles)
    if graph is not None:
        object.__setattr__(molecule, "_cached_graph", graph)
    return molecule
