"""What a SMILES says, worked out when first asked for. This is all that is inside a `Molecule`."""

from collections.abc import Hashable
from functools import cached_property

from rdkit import Chem

from molgen.configurations.marks import Mark, with_units
from molgen.configurations.significance import significant, stereo_form
from molgen.graphs.constitution import Constitution
from molgen.graphs.graph import Graph
from molgen.smiles import rdkit_bridge
from molgen.smiles.stereo_reader import has_marks, read_marks
from molgen.utilities.errors import InputError


class ParsedSmiles:
    """Of a SMILES that is known to be well formed. Give its `graph` too, if that is at hand."""

    def __init__(self, smiles: str, graph: Graph | None = None) -> None:
        self.smiles, self.known_graph = smiles, graph

    @property
    def graph(self) -> Graph:
        """In one Kekulé form. A salt or a structure with `*` has none, and raises `InputError`."""
        if self.known_graph is None:
            self.known_graph = rdkit_bridge.read_smiles(self.smiles)
        return self.known_graph

    @cached_property
    def marks(self) -> list[Mark]:
        """On the atoms of `graph`, or of `constitution`."""
        return read_marks(self.smiles) if has_marks(self.smiles) else []

    @property
    def is_foreign(self) -> bool:
        """Whether it is a salt, a complex or the like, which no graph shows as it is written."""
        return any(sign in self.smiles for sign in "*<>$~") or not self._has_graph

    @cached_property
    def form(self) -> Hashable:
        """Equal exactly for equal molecules.

        Resonance forms differ, but within one, the marks are read with all its symmetry.
        """
        if not self.marks and self._has_graph:
            return self.graph.coloured().certificate()
        constitution = self.constitution(aromatic=False)
        drawn = self.graph.coloured() if self._has_graph else constitution.coloured_as_drawn()
        if not (marks := significant(constitution, self.marks)):
            return drawn.certificate()
        stereo = with_units(constitution.coloured(), marks).certificate()
        return (drawn.certificate() if constitution.delocalised else None), stereo

    def stereo_form(self) -> Hashable:
        """Equal for the Kekulé forms and the resonance forms of one stereoisomer."""
        return stereo_form(self.constitution(), self.marks)

    def is_chiral(self) -> bool:
        if "@" not in self.smiles:
            return False
        constitution, image = self.constitution(), [mark.mirrored() for mark in self.marks]
        return stereo_form(constitution, self.marks) != stereo_form(constitution, image)

    def constitution(self, *, aromatic: bool = True) -> Constitution:
        """That of a salt always has aromatic bonds."""
        if not self._has_graph:
            return Constitution.of_rdkit(rdkit_bridge.read_constitution(self.smiles))
        bonds = rdkit_bridge.with_aromatic_bonds(self.graph).bonds if aromatic else None
        return Constitution.of_graph(self.graph, bonds)

    def to_rdkit(self) -> Chem.Mol:
        if self.is_foreign or self.marks:
            return rdkit_bridge.isomeric_to_rdkit(self.smiles)
        return rdkit_bridge.to_rdkit(self.graph)

    @cached_property
    def _has_graph(self) -> bool:
        try:
            return bool(self.graph)
        except InputError:
            return False
