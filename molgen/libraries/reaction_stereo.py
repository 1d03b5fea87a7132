"""The stereo of a reaction: which reactants a template's marks admit, and what the product keeps.

RDKit sets the units that the template configures in full. It would lose or scramble some of the
others, so those are carried over here: a ligand that replaces another takes its place.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rdkit import Chem

from molgen.atoms.stereo_geometry import LEAST_RING_FOR_TRANS
from molgen.configurations.marks import Mark, Port
from molgen.configurations.significance import significant
from molgen.graphs.constitution import Constitution
from molgen.smiles.rdkit_bridge import isomeric_smiles, parts_of
from molgen.smiles.reader import read_line
from molgen.smiles.stereo_reader import StereoReader, renumbered
from molgen.smiles.writer import write_line
from molgen.utilities.errors import InputError

# RDKit's molInversionFlag on an atom of a product template.
_INVERTS, _RETAINS = 1, 2
_RING_DOUBLE_BOND = Chem.MolFromSmarts("*@*=;@*@*")


class Reactant(NamedTuple):
    mol: Chem.Mol
    marks: list[Mark]
    """On the indices of `mol`."""

    @classmethod
    def of(cls, mol: Chem.Mol) -> "Reactant":
        parts, order = parts_of(mol)
        return cls(mol, renumbered(parts.marks, dict(enumerate(order))))


class ReactionStereo:
    """Making one changes the reaction, so that it matches only what has its templates' stereo."""

    def __init__(self, reaction: Any) -> None:
        self.lost = 0
        """The number of products in which a unit has lost its configuration."""
        self._relative: set[int] = set()
        """Map numbers of marks on too few neighbours to name a configuration, as in [C@:1]Br."""
        self._named: set[int] = set()
        for template in reaction.GetReactants():
            for atom in filter(_has_tag, template.GetAtoms()):
                (self._named if atom.GetDegree() > 2 else self._relative).add(atom.GetAtomMapNum())
                if atom.GetDegree() < 3:
                    atom.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
        self._asks_for_planes = any(map(_configured_bonds, reaction.GetReactants()))
        reaction.GetSubstructParams().useChirality = True

        product = reaction.GetProductTemplate(0)
        self._set_bonds = _configured_bonds(product)
        self._set_atoms, self._inverted = set(self._named | self._relative), set[int]()
        for atom in filter(_has_tag, product.GetAtoms()):
            number = atom.GetAtomMapNum()
            self._set_atoms.add(number)
            flag = atom.GetPropsAsDict(includePrivate=True).get("molInversionFlag")
            if number in self._relative and flag in (_INVERTS, _RETAINS):
                self._set_atoms.remove(number)
                self._inverted.update([number] * (flag == _INVERTS))

    def admits(self, template: Chem.Mol, reactant: Reactant) -> bool:
        if self._named and any(mark.group for mark in reactant.marks):
            raise InputError(
                "a template that names a configuration cannot be run on a stereo group; "
                "expand the reactants with molgen stereo first"
            )
        if self._asks_for_planes:
            _make_small_rings_cis(reactant.mol)
        return bool(reactant.mol.HasSubstructMatch(template, useChirality=True))

    def smiles_of(self, product: Chem.Mol, reactants: Sequence[Reactant]) -> str:
        if not any(reactant.marks for reactant in reactants):
            return isomeric_smiles(product)
        parts, order = parts_of(product)
        atoms = [product.GetAtomWithIdx(v).GetPropsAsDict() for v in order]
        map_numbers = [atom.get("old_mapno", 0) for atom in atoms]
        is_new = ["react_atom_idx" not in atom for atom in atoms]

        def is_set_by_template(mark: Mark) -> bool:
            ends = {v for v, _ in mark.ports}
            if mark.shape == "plane" and any(is_new[v] for v in ends):
                return bool(self._set_bonds)
            if mark.shape == "plane":
                return frozenset(map_numbers[v] for v in ends) in self._set_bonds
            return all(is_new[v] or map_numbers[v] in self._set_atoms - {0} for v in ends)

        marks = [
            m for m in parts.marks if is_set_by_template(m) or m.shape not in ("centre", "plane")
        ]
        reader, unsure = StereoReader(read_line(Chem.MolToSmiles(product, canonical=False))), []
        for i, reactant in enumerate(reactants):
            places = {
                atom["react_atom_idx"]: v
                for v, atom in enumerate(atoms)
                if not is_new[v] and atom.get("react_idx", i) == i
            }
            for old in reactant.marks:
                for unit in _same_unit(old, places, reader):
                    if is_set_by_template(unit):
                        continue
                    if ports := _carried_ports(old, unit, places):
                        group = old.group and f"{old.group}.{i}"
                        inverts = (
                            old.shape == "centre" and map_numbers[ports[0][0]] in self._inverted
                        )
                        marks.append(Mark(old.shape, ports, group).flipped(inverts))
                    else:
                        unsure.append(unit)
        if unsure:
            real = significant(Constitution.of_rdkit(product, order), marks + unsure)
            self.lost += any(unit in real for unit in unsure)
        return write_line(parts._replace(marks=marks))


def _has_tag(atom: Chem.Atom) -> bool:
    return bool(atom.GetChiralTag() != Chem.ChiralType.CHI_UNSPECIFIED)


def _configured_bonds(template: Chem.Mol) -> set[frozenset[int]]:
    """Each as the map numbers of its ends."""
    return {
        frozenset((bond.GetBeginAtom().GetAtomMapNum(), bond.GetEndAtom().GetAtomMapNum()))
        for bond in template.GetBonds()
        if bond.GetStereo() != Chem.BondStereo.STEREONONE
    }


def _make_small_rings_cis(mol: Chem.Mol) -> None:
    """RDKit leaves them unspecified, so that a cis template would not match cyclohexene."""
    rings = [set(r) for r in mol.GetRingInfo().AtomRings() if len(r) < LEAST_RING_FOR_TRANS]
    for a, b, c, d in mol.GetSubstructMatches(_RING_DOUBLE_BOND, uniquify=False):
        bond = mol.GetBondBetweenAtoms(b, c)
        if bond.GetBeginAtomIdx() == b and any(ring >= {a, b, c, d} for ring in rings):
            bond.SetStereoAtoms(a, d)
            bond.SetStereo(Chem.BondStereo.STEREOCIS)


def _same_unit(old: Mark, places: dict[int, int], reader: StereoReader) -> Iterator[Mark]:
    """The product's unit on the same atoms, in either configuration, if it still has one."""
    ends = {places.get(v, -1) for v, _ in old.ports}
    if old.shape == "centre" and -1 not in ends:
        yield from (mark for mark in reader.at_atom(min(ends), "@") if mark.shape == "centre")
    elif old.shape == "plane":
        planes = (reader.plane_along(p) for p in reader.plane_paths() if set(p) == ends)
        yield from (plane for plane in planes if len(plane.ports) == 4)


def _carried_ports(old: Mark, unit: Mark, places: dict[int, int]) -> tuple[Port, ...] | None:
    """The unit's ports in the order of the old mark. None if an atom has changed two ligands."""
    ports = [(places[v], w if w < 0 else places.get(w)) for v, w in old.ports]
    carried = []
    for port in ports:
        fresh = [new for new in unit.ports if new[0] == port[0] and new not in ports]
        if port not in unit.ports and len(fresh) != 1:
            return None
        carried.append(unit.ports[unit.ports.index(port)] if port in unit.ports else fresh[0])
    return tuple(carried)
