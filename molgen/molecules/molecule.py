"""`Molecule`: one structure, immutable, and compared by its canonical form.

The rest of the package keeps to the public members and to the four functions at the end: `parsed`
to look inside a molecule, and three ways to make one. RDKit is imported only when it is needed, so
that listing molecules does without it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

from molgen import _pickles
from molgen.atoms.compositions import spell
from molgen.atoms.types import AtomType
from molgen.graphs.graph import Bond, Graph
from molgen.utilities.lazy import LazyModule

if TYPE_CHECKING:
    import networkx as nx
    from rdkit import Chem

    from molgen.molecules.parsed import ParsedSmiles
else:
    nx, Chem, ParsedSmiles = LazyModule("networkx"), LazyModule("rdkit.Chem"), object

_PlainGraph = tuple[tuple[AtomType, ...], tuple[Bond, ...]]


class Molecule:
    """A connected structure with bond orders 1 to 3, made from SMILES.

    Two molecules are equal if their graphs are isomorphic, with atom types, bond orders and stereo
    marks kept. So two Kekulé forms of one aromatic compound may differ, and a structure without
    marks differs from its stereoisomers. A racemate, written with a CXSMILES stereo group, differs
    from either enantiomer. A dative bond is read as a single one.

    `Molecule(smiles)` takes any SMILES, with its CXSMILES stereo groups. Aromatic rings get one
    Kekulé form.

    Examples
    --------
    >>> Molecule("OCC") == Molecule("CCO")
    True
    >>> Molecule("c1ccccc1O").formula
    'C6H6O'
    """

    # A generated molecule starts as nothing but its SMILES. The rest is filled in on demand.
    __slots__ = ("_parsed", "smiles")

    smiles: str
    """Not canonical: compare the molecules, not their SMILES."""
    _parsed: ParsedSmiles

    def __new__(cls, smiles: str) -> Molecule:
        from molgen.smiles.rdkit_bridge import write_smiles
        from molgen.smiles.stereo_reader import has_marks

        typed = parsed(checked_molecule(smiles))
        # RDKit could not write every mark again.
        text = typed.smiles if has_marks(typed.smiles) else write_smiles(typed.graph)
        return _made(cls, text, typed.graph)

    @classmethod
    def from_rdkit(cls, mol: Chem.Mol) -> Molecule:
        """The molecule of one of RDKit's.

        Aromatic rings get the Kekulé form that `to_rdkit` began with, or else RDKit's. Where there
        are stereo marks, it is always RDKit's, and the atoms may change their order.

        Parameters
        ----------
        mol
            An RDKit molecule in one piece.

        Returns
        -------
        Molecule
            The same structure.
        """
        from molgen.smiles.rdkit_bridge import from_rdkit, isomeric_smiles, write_smiles
        from molgen.smiles.stereo_reader import has_marks

        graph = from_rdkit(mol)
        if has_marks(smiles := isomeric_smiles(mol)):
            return cls(smiles)
        return _made(cls, write_smiles(graph), graph)

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> Molecule:
        """The molecule of a NetworkX graph.

        Parameters
        ----------
        graph
            A connected graph with the attributes that `to_networkx` sets. Only `element` is
            required: `order` defaults to 1, and the valence follows from `hydrogens` or is the
            usual one.

        Returns
        -------
        Molecule
            The same structure, without stereo.
        """
        from molgen.graphs.networkx_bridge import from_networkx
        from molgen.smiles.rdkit_bridge import write_smiles

        found = from_networkx(graph)
        return _made(cls, write_smiles(found), found)

    @property
    def atoms(self) -> tuple[AtomType, ...]:
        """All but the plain hydrogens, which fill whatever valence the bonds leave."""
        return parsed(self).graph.atoms

    @property
    def bonds(self) -> tuple[Bond, ...]:
        """Each as two indices into `atoms`, and the order."""
        return parsed(self).graph.bonds

    @property
    def formula(self) -> str:
        """In Hill order and with atom types, so that the molecule is among its isomers."""
        return spell(parsed(self).graph.composition())

    @property
    def is_chiral(self) -> bool:
        """Whether its marks make it differ from its mirror image. Aromatic bonds count as alike."""
        return parsed(self).is_chiral()

    def mirror_image(self) -> Molecule:
        """The mirror image.

        Returns
        -------
        Molecule
            The enantiomer, or for an achiral molecule the molecule itself.
        """
        from molgen.smiles.stereo_reader import mirrored

        if not self.is_chiral:
            return self
        return _made(type(self), mirrored(self.smiles), parsed(self).known_graph)

    def to_rdkit(self) -> Chem.Mol:
        """The same structure for RDKit.

        Returns
        -------
        rdkit.Chem.Mol
            A new molecule, with aromaticity perceived and unusual valences left alone. It has the
            stereo that RDKit can hold, which leaves out allenes and some others.
        """
        return parsed(self).to_rdkit()

    def to_networkx(self) -> nx.Graph:
        """The same structure for NetworkX, without stereo.

        Returns
        -------
        networkx.Graph
            A new graph on the indices of `atoms`. Nodes have `element`, `valence`, `charge`,
            `radical`, `isotope` and `hydrogens`. Edges have `order`.
        """
        from molgen.graphs.networkx_bridge import to_networkx

        return to_networkx(parsed(self).graph)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Molecule):
            return NotImplemented
        return self.smiles == other.smiles or parsed(self).form == parsed(other).form

    def __hash__(self) -> int:
        return hash(parsed(self).form)

    def __repr__(self) -> str:
        return f"Molecule({self.smiles!r})"

    def _repr_svg_(self) -> str:
        from molgen.molecules.drawing import svg_of

        return svg_of(parsed(self))

    def __str__(self) -> str:
        return self.smiles

    def __reduce__(self) -> tuple[object, ...]:
        """The graph goes along, since it may have the atoms in another order than the SMILES."""
        graph = self._parsed.known_graph if hasattr(self, "_parsed") else None
        state = self.smiles, graph and tuple(graph)
        if type(self) is not Molecule:
            return type(self)._unpickled, state
        return _pickles.call, (_pickles.VERSION, "Molecule._unpickled", *state)

    @classmethod
    def _unpickled(cls, smiles: str, graph: _PlainGraph | None) -> Molecule:
        """Stored pickles call it by this name."""
        return _made(cls, smiles, Graph(*graph) if graph else None)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Molecule cannot be changed")


def _made(cls: type[Molecule], smiles: str, graph: Graph | None) -> Molecule:
    molecule = object.__new__(cls)
    object.__setattr__(molecule, "smiles", smiles)
    if graph is not None:
        parsed(molecule).known_graph = graph
    return molecule


def parsed(molecule: Molecule) -> ParsedSmiles:
    """Its graph, its stereo marks and its canonical form, which are found once and kept."""
    if not hasattr(molecule, "_parsed"):
        from molgen.molecules.parsed import ParsedSmiles

        object.__setattr__(molecule, "_parsed", ParsedSmiles(molecule.smiles))
    return molecule._parsed


def trusted_molecule(smiles: str, graph: Graph | None = None) -> Molecule:
    """For a SMILES that needs no check, as one that molgen has written. It may be a salt."""
    return _made(Molecule, smiles, graph)


def checked_molecule(smiles: str) -> Molecule:
    """For a user's SMILES, whose spelling and order of atoms are kept. Any name is left out."""
    from molgen.smiles.lone_pairs import as_meant
    from molgen.smiles.rdkit_bridge import read_smiles
    from molgen.smiles.suffix import read_suffix, split_suffix

    if not isinstance(smiles, str):
        raise TypeError(f"expected a SMILES string, not {type(smiles).__name__}")
    graph = read_smiles(smiles)
    text, suffix = split_suffix(smiles)
    return _made(Molecule, as_meant(text) + str(read_suffix(text, suffix)), graph)


def molecule_of_graph(graph: Graph) -> Molecule:
    from molgen.smiles.rdkit_bridge import write_smiles

    return _made(Molecule, write_smiles(graph), graph)
