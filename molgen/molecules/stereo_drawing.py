"""A structural formula with its wedges, and with R, S, E and Z by the CIP rules."""

from __future__ import annotations

import warnings

from rdkit import Chem, rdBase
from rdkit.Chem import rdCIPLabeler
from rdkit.Chem.Draw import rdMolDraw2D

from molgen.configurations.marks import COORDINATION_SHAPES, Mark
from molgen.molecules.drawing import HEIGHT, WIDTH, laid_out, lean_svg
from molgen.molecules.parsed import ParsedSmiles
from molgen.molecules.wedges import fully_wedged

_CIP_STEPS = 1_250_000  # about a second; a large, symmetric cage may need far more
_LABEL_COLOUR = 0.05, 0.35, 0.7


class StereoDrawing:
    def __init__(self, molecule: ParsedSmiles) -> None:
        is_wedged = molecule.marks and all(
            mark.shape not in COORDINATION_SHAPES for mark in molecule.marks
        )
        self._mol = fully_wedged(molecule) if is_wedged else laid_out(molecule)
        self._labelled = _with_cip_labels(self._mol) if molecule.marks else {}
        if any(self._is_cumulated(mark) for mark in molecule.marks):
            warnings.warn(
                "allenes and cumulenes get no label; their drawings tell them apart", stacklevel=1
            )
        self.labels = list(self._labelled.values())
        """Of the centres in the order of the SMILES, and then of the double bonds."""

    def _is_cumulated(self, mark: Mark) -> bool:
        ends = mark.ports[0][0], mark.ports[-1][0]
        return mark.shape in ("plane", "axis") and not self._mol.GetBondBetweenAtoms(*ends)

    def svg(self, *, with_labels: bool = True, degrees: float = 0) -> str:
        drawer, mol = rdMolDraw2D.MolDraw2DSVG(WIDTH, HEIGHT), Chem.Mol(self._mol)
        for (note, index), label in self._labelled.items() if with_labels else ():
            unit = mol.GetAtomWithIdx(index) if note == "atomNote" else mol.GetBondWithIdx(index)
            unit.SetProp(note, label)
        options = drawer.drawOptions()
        options.prepareMolsBeforeDrawing, options.rotate = False, degrees
        options.fixedBondLength, options.bondLineWidth, options.padding = 28, 1.5, 0.08
        options.minFontSize, options.annotationFontScale = 9, 0.8
        options.setAtomNoteColour(_LABEL_COLOUR)
        options.setBondNoteColour(_LABEL_COLOUR)
        with rdBase.BlockLogs():
            drawer.DrawMolecule(mol)
        drawer.FinishDrawing()
        return lean_svg(drawer.GetDrawingText(), WIDTH, HEIGHT)


def _with_cip_labels(drawn: Chem.Mol) -> dict[tuple[str, int], str]:
    """By the name of RDKit's note for an atom or a bond, and its index."""
    mol = Chem.Mol(drawn)
    try:
        with rdBase.BlockLogs():
            rdCIPLabeler.AssignCIPLabels(mol, maxRecursiveIterations=_CIP_STEPS)
    except RuntimeError:
        warnings.warn("the CIP rules take too long here, so R and S are left out", stacklevel=1)
        return {}
    return {
        (note, unit.GetIdx()): unit.GetProp("_CIPCode")
        for note, units in (("atomNote", mol.GetAtoms()), ("bondNote", mol.GetBonds()))
        for unit in units
        if unit.HasProp("_CIPCode")
    }
