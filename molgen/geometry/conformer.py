"""Models in three dimensions, and the files that they are written to."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from rdkit import Chem, rdBase

from molgen._pickles import pickled_as
from molgen.configurations.marks import LONE_PAIR
from molgen.geometry.atoms import Atoms
from molgen.geometry.building import Minimum
from molgen.molecules.molecule import Molecule, parsed
from molgen.molecules.wedges import add_stereo_groups, tag_centre
from molgen.reading.molfiles import NOTE_OF_LOSS
from molgen.smiles.rdkit_bridge import kekule_mol, to_rdkit
from molgen.utilities.errors import InputError
from molgen.writing.destination import Destination, extension_of, opened
from molgen.writing.sdf import data_fields, may_be_misread, molfile_of

_KCAL_PER_MOL_IN_AN_EV = 23.060548
_SPINS = ("", "DOUBLET", "TRIPLET", "QUARTET", "QUINTET", "SEXTET", "SEPTET", "OCTET", "NONET")


@pickled_as("Conformer")
@dataclass(frozen=True, eq=False)
class Conformer:
    """A model. Its atoms are those of `molecule.atoms`, and then the hydrogens of each in turn."""

    molecule: Molecule
    name: str
    elements: tuple[str, ...] = field(repr=False)
    coordinates: NDArray[np.float64] = field(repr=False)
    """In ångströms, with a row for each atom."""
    energy: float
    """In kcal/mol."""
    force_field: str
    """MMFF94, or "table" for molgen's own."""
    _more: dict[str, str] = field(repr=False)

    @classmethod
    def _of(cls, atoms: Atoms, shape: Minimum, name: str, **more: str) -> Conformer:
        points = np.array(shape.points)
        points = (points - points.mean(axis=0)).round(4) + 0.0
        points.flags.writeable = False
        energy = round(shape.energy, 4) + 0.0
        return cls(atoms.molecule, name, tuple(atoms.elements), points, energy, shape.field, more)

    def to_rdkit(self) -> Chem.Mol:
        """The same model for RDKit.

        Returns
        -------
        rdkit.Chem.Mol
            A new molecule with hydrogens, these coordinates, and the stereo that they show.
        """
        return self._placed(to_rdkit(parsed(self.molecule).graph))

    def _placed(self, bare: Chem.Mol) -> Chem.Mol:
        with rdBase.BlockLogs():
            mol = Chem.RWMol(Chem.AddHs(bare))
            (conformer := Chem.Conformer(len(self.elements))).SetPositions(self.coordinates.copy())
            mol.AddConformer(conformer)
            Chem.GetSymmSSSR(mol)
            Chem.AssignStereochemistryFrom3D(mol)
        # RDKit does not measure most centres that have a lone pair.
        for mark in parsed(self.molecule).marks:
            if mark.shape == "centre" and any(w == LONE_PAIR for _, w in mark.ports):
                tag_centre(mol, mark)
        add_stereo_groups(mol, parsed(self.molecule).marks)
        mol.SetProp("_Name", self._title())
        return mol.GetMol()

    def _title(self) -> str:
        """A leading space keeps a name from ending a record, or from being a comment."""
        title = " ".join(self.name.split()) or self.molecule.smiles
        return " " * title.startswith(("$", "*", ">", "M END")) + title

    def _atom_lines(self, form: str) -> str:
        rows = zip(self.elements, self.coordinates, strict=True)
        return "".join(form.format(element, *point) for element, point in rows)


@pickled_as("Conformers")
class Conformers(list[Conformer]):
    """A list of models, which can be written to one file."""

    def write(self, output: Destination = None, *, format: str | None = None) -> int:
        """Writes the models to a file or standard output.

        Parameters
        ----------
        output
            A path, or None for standard output.
        format
            "sdf", "xyz" or "mopac", by default that of the path's extension.

        Returns
        -------
        int
            The number of models written.
        """
        return save_conformers(self, output, spelling_for(output, format))


def spelling_for(output: Destination, format: str | None) -> Callable[[Conformer], str]:
    extension = extension_of(output)
    match extension if format is None else format.lower():
        case "" | "sdf" | "sd" | "mol":
            return _as_sdf
        case "xyz":
            return _as_xyz
        case "mop" | "mopac":
            return _as_mopac
    raise InputError(f"a model is written as sdf, xyz or mop, not {format or extension!r}")


def save_conformers(
    conformers: Iterable[Conformer],
    output: Destination,
    spell: Callable[[Conformer], str],
    progress: Callable[[int], object] | None = None,
) -> int:
    done = 0
    with opened(output) as write:
        for done, conformer in enumerate(conformers, start=1):
            write(b"\n" * (done > 1 and spell is _as_mopac) + spell(conformer).encode())
            if progress:
                progress(done)
    return done


def _as_sdf(model: Conformer) -> str:
    mol = model._placed(kekule_mol(parsed(model.molecule).graph))
    block = molfile_of(mol, parsed(model.molecule), model._title())
    energy = {"energy": f"{model.energy:.4f}", "force_field": model.force_field}
    fields = {"SMILES": model.molecule.smiles, **energy, **model._more}
    if parsed(model.molecule).marks and may_be_misread(parsed(model.molecule), block):
        fields["note"] = f"a reader may mistake some stereo of this model; it is all {NOTE_OF_LOSS}"
    return block + data_fields(fields)


def _as_xyz(model: Conformer) -> str:
    """The comment is that of extended XYZ, whose readers take `energy` to be in eV."""
    title = " ".join(model._title().split()).replace("\\", "\\\\").replace('"', '\\"')
    electronvolts = model.energy / _KCAL_PER_MOL_IN_AN_EV
    comment = f'name="{title}" energy={electronvolts:.6f} energy_kcal_mol={model.energy:.4f}'
    return f"{len(model.elements)}\n{comment}\n" + model._atom_lines(
        "{:<2} {:10.4f} {:10.4f} {:10.4f}\n"
    )


def _as_mopac(model: Conformer) -> str:
    """One job, which optimises every coordinate."""
    atoms = model.molecule.atoms
    keywords = f"PM7 CHARGE={sum(atom.charge for atom in atoms)}"
    if unpaired := sum(atom.radical for atom in atoms):
        keywords += f" UHF {_SPINS[unpaired] if unpaired < len(_SPINS) else f'MS={unpaired / 2}'}"
    lines = model._atom_lines("{:<2} {:10.4f} 1 {:10.4f} 1 {:10.4f} 1\n")
    return f"{keywords}\n{model._title()[:200]}\n{model.molecule.smiles[:200]}\n{lines}"
