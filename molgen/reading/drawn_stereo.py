"""The stereo of a molfile: from wedges, from 3D coordinates, or with no coordinates from parities.

RDKit interprets the wedges of a centre. All else is read here, since RDKit drops many units.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from rdkit import Chem

from molgen.atoms.stereo_geometry import Geometry
from molgen.configurations.marks import IMPLICIT_H, LONE_PAIR, Mark, Port
from molgen.configurations.significance import centre_ports, significant
from molgen.graphs.constitution import Constitution
from molgen.reading import coordinates
from molgen.reading.coordinates import Vector
from molgen.smiles.rdkit_bridge import stereo_groups
from molgen.smiles.stereo_reader import StereoReader

_UP, _DOWN, _WAVY, _CROSSED = "up", "down", "wavy", "crossed"
_V2000_STYLES = {1: _UP, 6: _DOWN, 4: _WAVY, 3: _CROSSED}
_V3000_STYLES = {1: _UP, 3: _DOWN, 2: _WAVY}
_TAGS = {"CHI_TETRAHEDRAL_CCW": False, "CHI_TETRAHEDRAL_CW": True}
_ATROPISOMERS = ("STEREOATROPCW", "STEREOATROPCCW")
_FLAT = 1e-3


class _Doubt(NamedTuple):
    """A unit that the file seems to configure, though not in a way that can be read."""

    trial: Mark
    cause: str


class DrawnStereo:
    """`mol` is the molfile as RDKit parsed it. Atom i of `reader`'s line is its atom sources[i]."""

    def __init__(self, mol: Chem.Mol, reader: StereoReader, sources: Sequence[int]) -> None:
        self._mol, self._reader, self._sources = mol, reader, sources
        self._numbers = {source: v for v, source in enumerate(sources)}
        conformer = mol.GetConformer()
        self._points = conformer.GetPositions().tolist()
        heights = [z for _, _, z in self._points]
        self._is_3d = conformer.Is3D() and max(heights) - min(heights) > _FLAT
        self._has_no_coordinates = all(point == self._points[0] for point in self._points)
        self._styles: dict[tuple[int, int], str] = {}
        """For each bond that has one, by its narrow end and its wide end in the file."""
        for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds())):
            if bond.HasProp("_MolFileBondStereo"):
                style = _V2000_STYLES.get(bond.GetIntProp("_MolFileBondStereo"))
            elif bond.HasProp("_MolFileBondCfg"):
                style = _V3000_STYLES.get(bond.GetUnsignedProp("_MolFileBondCfg"))
            else:
                continue
            if style:
                self._styles[bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()] = style

    def may_have_marks(self) -> bool:
        """A quick test, which most flat drawings fail."""
        if self._is_3d or any(self._reader.plane_paths()) or self._styles:
            return True
        return bool(self._parities)

    def read(
        self, constitution: Constitution, *, keeps_idle: bool = False
    ) -> tuple[list[Mark], list[str]]:
        """The marks that say something, and a message for each unit that cannot be read.

        In a Markush structure an idle mark is kept, since it may say something of a member.
        """
        found = [*self._chains(constitution), *self._centres(constitution)]
        marks = [self._grouped(m) for m in found if isinstance(m, Mark)]
        marks = marks if keeps_idle else significant(constitution, marks)
        doubts = [doubt for doubt in found if isinstance(doubt, _Doubt)]
        doubts += self._wedges_from_the_wrong_end(constitution, found, marks)
        real = (
            significant(constitution, marks + [doubt.trial for doubt in doubts]) if doubts else []
        )
        messages = [self._message(doubt) for doubt in doubts if doubt.trial in real]
        if self._styles and any(self._is_atropisomer(b, marks) for b in self._mol.GetBonds()):
            messages.append("the wedges of an atropisomer are not read")
        return marks, messages

    def _is_atropisomer(self, bond: Chem.Bond, marks: list[Mark]) -> bool:
        """RDKit also takes the wedge of an aniline's nitrogen for one."""
        if bond.GetStereo().name not in _ATROPISOMERS:
            return False
        ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        return not any(self._sources[v] in ends for mark in marks for v, _ in mark.ports)

    def _message(self, doubt: _Doubt) -> str:
        ends = sorted({self._sources[v] + 1 for v, _ in doubt.trial.ports})
        place = f"at atom {ends[0]}" if len(ends) == 1 else f"between atoms {ends[0]} and {ends[1]}"
        return f"the configuration {place} cannot be read, and is left open: {doubt.cause}"

    def _chains(self, constitution: Constitution) -> Iterator[Mark | _Doubt]:
        """Double bonds, cumulenes and allenes."""
        reader = self._reader
        units = [(path, reader.plane_along(path)) for path in reader.plane_paths()]
        for v, orders in enumerate(constitution.orders):
            if len(orders) == 2 and (path := reader.axis_path(v)):
                units += ((path, mark) for mark in reader.at_atom(v, "@"))
        for path, trial in units:
            if len(set(trial.ports)) != 4 or constitution.orders[path[0]][path[1]] != 2:
                continue
            atoms = [self._sources[v] for v in path]
            styles = {
                style
                for (a, b), style in self._styles.items()
                if (a in atoms and b in atoms) or a in (atoms[0], atoms[-1])
            }
            if styles & {_WAVY, _CROSSED} or not self._is_meant(trial, constitution):
                continue
            if trial.shape == "axis" and not (self._is_3d or styles):
                continue
            first, second, *_ = (self._points[a] for a in atoms)
            *_, last_but_one, last = (self._points[a] for a in atoms)
            along = coordinates.direction(first, second), coordinates.direction(last_but_one, last)
            directions = self._lifted_direction if trial.shape == "axis" else self._direction
            if self._has_no_coordinates:
                yield _Doubt(trial, "the file has no coordinates")
            else:
                mark = coordinates.measure_chain(trial, along, directions)
                yield mark or _Doubt(trial, "its substituents lie on no clear side")

    def _is_meant(self, trial: Mark, constitution: Constitution) -> bool:
        """Coordinates put the hydrogen of an imine somewhere, though it does not stay there."""
        for v in {v for v, _ in trial.ports}:
            if (v, LONE_PAIR) not in trial.ports:
                if self._is_3d and not constitution.geometries[v] & Geometry.TRIGONAL:
                    return False
            elif (v, IMPLICIT_H) in trial.ports:
                hydrogens = sum(site.hydrogens for site in constitution.sites)
                are_all_drawn = len(self._points) == len(self._sources) + hydrogens
                if self._is_3d or are_all_drawn or self._hydrogen_of(v) is None:
                    return False
        return True

    def _centres(self, constitution: Constitution) -> Iterator[Mark | _Doubt]:
        wedged: dict[int, set[str]] = {}
        for (narrow, _), style in self._styles.items():
            if narrow in self._numbers and style != _CROSSED:
                wedged.setdefault(self._numbers[narrow], set()).add(style)
        candidates = (
            range(len(self._sources)) if self._is_3d else sorted({*wedged, *self._parities})
        )
        for v in candidates:
            ligands = constitution.coordination(v)
            if ligands < 3 or _WAVY in wedged.get(v, ()) or constitution.is_aromatic(v):
                continue
            if ligands > 4 or (ligands == 4 and constitution.sites[v].is_transition_metal):
                yield from self._coordination(v, constitution)
            elif self._is_3d:
                if ports := centre_ports(constitution, v):
                    yield self._measured(Mark("centre", tuple((v, w) for w in ports)))
            elif trial := self._trial_centre(v, constitution):
                yield self._drawn(trial, is_wedged=v in wedged)

    def _trial_centre(self, v: int, constitution: Constitution) -> Mark | None:
        """In a drawing, a wedge may also make a centre of an amine."""
        site = constitution.sites[v]
        ports = constitution.ligands(v)
        if constitution.geometries[v] & (Geometry.PYRAMID | Geometry.INVERTING_PYRAMID):
            ports += [LONE_PAIR] * (len(ports) == 3)
        if len(ports) != 4 or site.hydrogens > 1:
            return None
        return Mark("centre", tuple((v, w) for w in ports))

    def _measured(self, trial: Mark) -> Mark | _Doubt:
        mark = coordinates.measure_centre(trial, self._direction)
        return mark or _Doubt(trial, "it is flat, or its hydrogen is not in the file")

    def _drawn(self, trial: Mark, *, is_wedged: bool) -> Mark | _Doubt:
        v = trial.ports[0][0]
        atom = self._mol.GetAtomWithIdx(self._sources[v])
        by_parity = None
        if v in self._parities:
            # With the last neighbour behind, parity 1 has the others clockwise by their numbers.
            *front, last = sorted(trial.ports, key=self._place_for_parity)
            by_parity = Mark("centre", (last, *front)).flipped(self._parities[v] == 2)
        if self._has_no_coordinates and by_parity:
            return by_parity
        if not is_wedged:
            return _Doubt(trial, "it has a parity but no wedge")
        if (is_clockwise := _TAGS.get(atom.GetChiralTag().name)) is None:
            return _Doubt(trial, "its wedges are ambiguous")
        # RDKit's tag goes by the order of the bonds, and then any hydrogen and lone pair.
        others = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
        ports = [(v, self._numbers.get(other, IMPLICIT_H)) for other in others]
        ports += [port for port in trial.ports if port not in ports]
        mark = Mark("centre", tuple(ports)).flipped(is_clockwise)
        if by_parity and by_parity.normal() != mark.normal():
            return _Doubt(trial, "its wedges and its parity disagree")
        return mark

    def _place_for_parity(self, port: Port) -> tuple[int, int]:
        w = port[1]
        return (-w, 0) if w < 0 else (0, self._sources[w])

    def _coordination(self, v: int, constitution: Constitution) -> Iterator[Mark | _Doubt]:
        """A metal, or an atom with more than four ligands."""
        hydrogens = constitution.sites[v].hydrogens
        ports = tuple((v, w) for w in constitution.ligands(v))
        if len(ports) > 6:
            return
        trial = Mark({4: "centre", 5: "TB", 6: "OH"}[len(ports)], ports)
        if not self._is_3d:
            drawn = (
                self._drawn(trial, is_wedged=True) if len(ports) == 4 and hydrogens < 2 else None
            )
            if isinstance(drawn, Mark):
                yield drawn
            else:
                trial = Mark("SP", ports) if len(ports) == 4 else trial
                yield _Doubt(trial, "the wedges of a complex are not read; give 3D coordinates")
        elif len(ports) == 4 and not coordinates.has_opposite_ligands(ports, self._direction):
            yield from [self._measured(trial)] if hydrogens < 2 else []
        elif hydrogens < 2 and (mark := coordinates.measure_coordination(ports, self._direction)):
            yield mark
        else:
            yield _Doubt(trial, "SMILES has no mark for its shape")

    def _wedges_from_the_wrong_end(
        self, constitution: Constitution, found: list[Mark | _Doubt], marks: list[Mark]
    ) -> list[_Doubt]:
        """A wedge configures only the atom at its narrow end."""
        if self._is_3d:
            return []
        served = {self._sources[v] for mark in marks for v, _ in mark.ports}
        seen = {(m if isinstance(m, Mark) else m.trial).ports[0][0] for m in found}
        wide_ends = {
            self._numbers[wide]
            for (narrow, wide), style in self._styles.items()
            if style in (_UP, _DOWN) and narrow not in served and wide in self._numbers
        }
        return [
            _Doubt(Mark("centre", tuple((v, w) for w in ports)), "it is at the wide end of a wedge")
            for v in sorted(wide_ends - seen)
            if (ports := centre_ports(constitution, v))
        ]

    @cached_property
    def _parities(self) -> dict[int, int]:
        atoms = enumerate(map(self._mol.GetAtomWithIdx, self._sources))
        given = {v: atom.GetIntProp("molParity") for v, atom in atoms if atom.HasProp("molParity")}
        return {v: parity for v, parity in given.items() if parity in (1, 2)}

    @cached_property
    def _groups(self) -> dict[int, str]:
        groups = stereo_groups(self._mol).items()
        return {self._numbers[atom]: group for atom, group in groups if atom in self._numbers}

    def _grouped(self, mark: Mark) -> Mark:
        """An allene may be listed by its middle atom, or by an end."""
        if mark.shape == "plane" or not self._groups:
            return mark
        atoms = {v for v, _ in mark.ports}
        atoms.update(
            v for v in self._groups if atoms.issuperset(self._reader.axis_path(v)[:1] or [-1])
        )
        return mark._replace(group=next((self._groups[v] for v in atoms if v in self._groups), ""))

    def _hydrogen_of(self, v: int) -> int | None:
        others = self._mol.GetAtomWithIdx(self._sources[v]).GetNeighbors()
        return next((a.GetIdx() for a in others if a.GetIdx() not in self._numbers), None)

    def _in_file(self, port: Port) -> tuple[int, int | None]:
        v, w = port
        other = self._sources[w] if w >= 0 else self._hydrogen_of(v) if w == IMPLICIT_H else None
        return self._sources[v], other

    def _direction(self, port: Port) -> Vector | None:
        a, b = self._in_file(port)
        return None if b is None else coordinates.direction(self._points[a], self._points[b])

    def _lifted_direction(self, port: Port) -> Vector | None:
        """In a drawing, a wedge points straight out of the page."""
        a, b = self._in_file(port)
        if not self._is_3d and b is not None and (style := self._styles.get((a, b))):
            return 0.0, 0.0, 1.0 if style == _UP else -1.0
        return self._direction(port)
