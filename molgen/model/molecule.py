"""`Molecule`: one structure, immutable, and compared by its canonical form."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, NoReturn

from molgen.model.atoms import AtomType
from molgen.model.counts import spell
from molgen.model.errors import InputError
from molgen.model.graph import Bond, Graph

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem

    from molgen.model.constitution import Constitution
    from molgen.model.shapes import Mark

_PICKLE_VERSION = 2


class Molecule:
    """A connected structure with bond orders 1 to 3, made from SMILES.

    Two molecules are equal if their graphs are isomorphic, with atom types, bond orders and stereo
    marks kept. So two Kekulé forms of one aromatic compound may differ, and a structure without
    marks differs from its stereoisomers. A racemate, written with a CXSMILES stereo group, differs
    from either enantiomer. A dative bond is read as a single one.

    >>> Molecule("OCC") == Molecule("CCO")
    True
    >>> Molecule("c1ccccc1O").formula
    'C6H6O'
    """

    # A generated molecule starts as nothing but its SMILES. The rest is filled in on demand.
    __slots__ = ("_cached_form", "_cached_graph", "_cached_marks", "smiles")

    smiles: str
    """Not canonical: compare the molecules, not their SMILES."""
    _cached_graph: Graph
    _cached_form: Hashable
    _cached_marks: list[Mark]

    def __new__(cls, smiles: str) -> Molecule:
        from molgen.model.marks import has_marks

        typed = cls._as_typed(smiles)
        # RDKit could not write every mark again.
        return typed if has_marks(typed.smiles) else cls._from_graph(typed._graph)

    @classmethod
    def from_rdkit(cls, mol: Chem.Mol) -> Molecule:
        """Aromatic rings get the Kekulé form that `to_rdkit` began with, or else RDKit's.

        Where there are stereo marks, it is always RDKit's, and the atoms may change their order.
        """
        from molgen.model.marks import has_marks
        from molgen.model.rdkit_bridge import from_rdkit, isomeric_smiles

        graph = from_rdkit(mol)
        return cls(smiles) if has_marks(smiles := isomeric_smiles(mol)) else cls._from_graph(graph)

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

    @property
    def is_chiral(self) -> bool:
        """Whether its marks make it differ from its mirror image. Aromatic bonds count as alike."""
        return self.mirror_image() is not self

    def mirror_image(self) -> Molecule:
        """The enantiomer, or for an achiral molecule the molecule itself."""
        from molgen.model.marks import mirrored
        from molgen.model.significance import stereo_form

        if "@" not in self.smiles:
            return self
        constitution = self._constitution()
        own, other = self._marks, [mark.mirrored() for mark in self._marks]
        if stereo_form(constitution, own) == stereo_form(constitution, other):
            return self
        return _made(mirrored(self.smiles), type(self), getattr(self, "_cached_graph", None))

    def to_rdkit(self) -> Chem.Mol:
        """A new RDKit molecule, with aromaticity perceived and unusual valences left alone.

        It has the stereo that RDKit can hold, which leaves out allenes and some others.
        """
        from molgen.model.rdkit_bridge import isomeric_to_rdkit, to_rdkit

        return (
            isomeric_to_rdkit(self.smiles)
            if self._is_foreign or self._marks
            else to_rdkit(self._graph)
        )

    def to_networkx(self) -> nx.Graph:
        """A new graph on the indices of `atoms`, without stereo.

        Nodes have `element`, `valence`, `charge`, `radical`, `isotope` and `hydrogens`. Edges
        have `order`.
        """
        from molgen.model.networkx_bridge import to_networkx

        return to_networkx(self._graph)

    @classmethod
    def _from_graph(cls, graph: Graph) -> Molecule:
        from molgen.model.rdkit_bridge import write_smiles

        return _made(write_smiles(graph), cls, graph)

    @classmethod
    def _as_typed(cls, smiles: str) -> Molecule:
        """Checked, and without any name that follows it."""
        from molgen.model.lone_pairs import as_meant
        from molgen.model.rdkit_bridge import read_smiles
        from molgen.model.suffix import read_suffix, split_suffix

        if not isinstance(smiles, str):
            raise TypeError(f"expected a SMILES string, not {type(smiles).__name__}")
        graph = read_smiles(smiles)
        text, suffix = split_suffix(smiles)
        return _made(as_meant(text) + str(read_suffix(text, suffix)), cls, graph)

    @classmethod
    def _without_marks(cls, smiles: str, graph: Graph) -> Molecule:
        """The SMILES is only written anew if it has any."""
        from molgen.model.marks import has_marks

        return cls._from_graph(graph) if has_marks(smiles) else _made(smiles, cls, graph)

    @classmethod
    def _of_line(cls, smiles: str) -> Molecule:
        """For a SMILES that molgen has written, and that needs no check."""
        return _made(smiles, cls, None)

    @property
    def _is_foreign(self) -> bool:
        """Whether it is a salt, a complex or the like, which no graph shows as it is written."""
        return any(sign in self.smiles for sign in "*<>$~") or not self._has_graph

    @property
    def _has_graph(self) -> bool:
        try:
            return bool(self._graph)
        except InputError:
            return False

    def _constitution(self, *, aromatic: bool = True) -> Constitution:
        """Its atoms are numbered as in `_marks`. That of a salt always has aromatic bonds."""
        from molgen.model.constitution import Constitution
        from molgen.model.rdkit_bridge import read_constitution, with_aromatic_bonds

        if not self._has_graph:
            return Constitution.of_rdkit(read_constitution(self.smiles))
        graph = self._graph
        return Constitution.of_graph(graph, with_aromatic_bonds(graph).bonds if aromatic else None)

    @property
    def _graph(self) -> Graph:
        if not hasattr(self, "_cached_graph"):
            from molgen.model.rdkit_bridge import read_smiles

            object.__setattr__(self, "_cached_graph", read_smiles(self.smiles))
        return self._cached_graph

    @property
    def _form(self) -> Hashable:
        if not hasattr(self, "_cached_form"):
            object.__setattr__(self, "_cached_form", self._find_form())
        return self._cached_form

    def _stereo_form(self) -> Hashable:
        """Equal for the Kekulé forms and the resonance forms of one stereoisomer."""
        from molgen.model.significance import stereo_form

        return stereo_form(self._constitution(), self._marks)

    def _find_form(self) -> Hashable:
        """Resonance forms differ, but within one, the marks are read with all its symmetry."""
        if not self._marks and self._has_graph:
            return self._graph.coloured().certificate()
        from molgen.model.shapes import with_units
        from molgen.model.significance import significant

        constitution = self._constitution(aromatic=False)
        drawn = self._graph.coloured() if self._has_graph else constitution.coloured_as_drawn()
        if not (marks := significant(constitution, self._marks)):
            return drawn.certificate()
        stereo = with_units(constitution.coloured(), marks).certificate()
        return (drawn.certificate() if constitution.delocalised else None), stereo

    @property
    def _marks(self) -> list[Mark]:
        if not hasattr(self, "_cached_marks"):
            from molgen.model.marks import has_marks, read_marks

            marks = read_marks(self.smiles) if has_marks(self.smiles) else []
            object.__setattr__(self, "_cached_marks", marks)
        return self._cached_marks

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Molecule):
            return NotImplemented
        return self.smiles == other.smiles or self._form == other._form

    def __hash__(self) -> int:
        return hash(self._form)

    def __repr__(self) -> str:
        return f"Molecule({self.smiles!r})"

    def _repr_svg_(self) -> str:
        from molgen.model.drawing import svg_of

        return svg_of(self)

    def __str__(self) -> str:
        return self.smiles

    def __reduce__(self) -> tuple[object, ...]:
        graph = getattr(self, "_cached_graph", None)
        return _restore, (self.smiles, type(self), graph, _PICKLE_VERSION)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")


def _restore(smiles: str, cls: type[Molecule], graph: Graph | None, version: int = 1) -> Molecule:
    """What pickles call, by this name. In version 1, a SMILES meant what it means to RDKit."""
    if version > _PICKLE_VERSION:
        raise InputError(f"this Molecule was pickled in version {version}, by a later molgen")
    if version == 1 and "@" in smiles:
        from molgen.model.lone_pairs import to_or_from_rdkit

        text, space, suffix = smiles.partition(" ")
        smiles = to_or_from_rdkit(text, by_this_rdkit=False) + space + suffix
    return _made(smiles, cls, graph)


def _made(smiles: str, cls: type[Molecule], graph: Graph | None) -> Molecule:
    molecule = object.__new__(cls)
    object.__setattr__(molecule, "smiles", smiles)
    if graph is not None:
        object.__setattr__(molecule, "_cached_graph", graph)
    return molecule
