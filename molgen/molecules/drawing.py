"""Structural formulas in two dimensions, by RDKit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from molgen.molecules.parsed import ParsedSmiles

WIDTH, HEIGHT = 200, 150

_SMALL_WIDTH, _SMALL_HEIGHT = 140, 100
_BOND, _CLEAR = 1.5, 0.6  # a bond's length, and the room that an atom needs beside one
_TRIES, _MOST_UNTANGLED = 8, 40


def laid_out(molecule: ParsedSmiles, core: str = "") -> Chem.Mol:
    """With coordinates, and in its own Kekulé form, which RDKit would otherwise choose anew.

    `core` is the SMILES of a part that is to look the same in every drawing.
    """
    mol = molecule.to_rdkit()
    with rdBase.BlockLogs():
        if molecule.is_foreign or molecule.marks:
            Chem.KekulizeIfPossible(mol, clearAromaticFlags=True)
        else:
            for a, b, order in molecule.graph.bonds:
                bond = mol.GetBondBetweenAtoms(a, b)
                bond.SetBondType(Chem.BondType.values[order])
                bond.SetIsAromatic(False)
            for atom in mol.GetAtoms():
                atom.SetIsAromatic(False)
        template = _template(core) if core and not molecule.marks else None
        if template and (match := mol.GetSubstructMatch(template)):
            rdDepictor.GenerateDepictionMatching2DStructure(mol, template, list(enumerate(match)))
            if not _is_crowded(mol):
                return mol
        rdDepictor.Compute2DCoords(mol)
    may_move = not (molecule.marks or "." in molecule.smiles)
    if may_move and mol.GetNumAtoms() <= _MOST_UNTANGLED and _is_crowded(mol):
        _untangle(mol)
    return mol


@lru_cache(1)
def _template(core: str) -> Chem.Mol | None:
    """It lacks the * atoms, lies level, and matches bonds of any order."""
    if (whole := Chem.MolFromSmiles(core)) is None:
        return None
    rdDepictor.Compute2DCoords(whole)
    rdDepictor.StraightenDepiction(whole, minimizeRotation=True)
    loose = Chem.AdjustQueryParameters.NoAdjustments()
    loose.makeBondsGeneric = True
    return Chem.AdjustQueryProperties(
        Chem.DeleteSubstructs(whole, Chem.MolFromSmarts("[#0]")), loose
    )


def _is_crowded(mol: Chem.Mol) -> bool:
    """RDKit may put one atom of a small cage on another, or on a bond, which hides the isomer."""
    return _clearance(mol, mol.GetConformer().GetPositions()[:, :2]) < _CLEAR


def _clearance(mol: Chem.Mol, points: Any) -> float:
    """The least distance from an atom to a bond of other atoms."""
    import numpy as np

    if mol.GetNumAtoms() < 3 or not mol.GetNumBonds():
        return _CLEAR
    a, b = np.array([(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds()]).T
    along, offset = points[b] - points[a], points[:, None] - points[a]
    share = np.clip((offset * along).sum(2) / ((along**2).sum(1) + 1e-9), 0, 1)
    distance = np.linalg.norm(offset - share[..., None] * along, axis=2)
    distance[a, range(len(a))] = distance[b, range(len(b))] = np.inf
    return float(distance.min())


def _untangle(mol: Chem.Mol) -> None:
    """Takes the clearest of RDKit's layout and a few that fit distances to path lengths."""
    import numpy as np

    conformer = mol.GetConformer()
    best = conformer.GetPositions()[:, :2]
    wanted = _BOND * Chem.GetDistanceMatrix(mol)
    weights = 1 / (wanted**2 + np.eye(len(best))) - np.eye(len(best))
    random = np.random.RandomState(1)
    totals, pulls = weights.sum(1)[:, None], weights * wanted
    for _ in range(_TRIES):
        points = best + random.normal(size=best.shape)
        for _ in range(40):  # stress majorisation
            apart = points[:, None] - points
            shares = pulls / (np.hypot(apart[..., 0], apart[..., 1]) + 1e-9)
            pulled = (weights - shares) @ points + shares.sum(1)[:, None] * points
            points = (points + pulled / totals) / 2
        best = max(best, points, key=lambda layout: _clearance(mol, layout))
        if _clearance(mol, best) >= _CLEAR:
            break
    for atom, (x, y) in enumerate(best):
        conformer.SetAtomPosition(atom, (x, y, 0))


def svg_of(molecule: ParsedSmiles, core: str = "") -> str:
    from rdkit.Chem.Draw import rdMolDraw2D

    return lean_svg(_drawn(molecule, core, rdMolDraw2D.MolDraw2DSVG(WIDTH, HEIGHT)), WIDTH, HEIGHT)


def annotated_svg(
    molecule: ParsedSmiles,
    notes: Mapping[int, str],
    colours: Mapping[int, tuple[float, float, float]],
) -> str:
    """Twice the size, with a note beside some atoms and a colour behind some."""
    from rdkit.Chem.Draw import rdMolDraw2D

    width, height = (2 * WIDTH + 20, 2 * HEIGHT)
    mol, drawer = laid_out(molecule), rdMolDraw2D.MolDraw2DSVG(width, height)
    for atom, note in notes.items():
        # RDKit draws a note as outlines, but takes <sub> and its like for markup.
        mol.GetAtomWithIdx(atom).SetProp("atomNote", re.sub(r"[^ -;=?-~]", "?", note)[:8])
    options = drawer.drawOptions()
    options.prepareMolsBeforeDrawing = False
    options.fixedBondLength, options.bondLineWidth, options.annotationFontScale = 30, 1.5, 0.7
    options.setAtomNoteColour((0.1, 0.3, 0.65))
    with rdBase.BlockLogs():
        drawer.DrawMolecule(
            mol, highlightAtoms=list(colours), highlightBonds=[], highlightAtomColors=dict(colours)
        )
    drawer.FinishDrawing()
    return lean_svg(drawer.GetDrawingText(), width, height)


def fragment_svgs(molecule: ParsedSmiles, pieces: Sequence[Sequence[int]]) -> list[str]:
    """For each piece a small drawing, with its atoms marked."""
    from rdkit.Chem.Draw import rdMolDraw2D

    mol, drawings = laid_out(molecule), []
    for atoms in pieces:
        drawer = rdMolDraw2D.MolDraw2DSVG(_SMALL_WIDTH, _SMALL_HEIGHT)
        options = drawer.drawOptions()
        options.prepareMolsBeforeDrawing, options.fixedBondLength, options.bondLineWidth = (
            False,
            18,
            1,
        )
        options.setHighlightColour((0.7, 0.83, 0.98))
        with rdBase.BlockLogs():
            drawer.DrawMolecule(mol, highlightAtoms=list(atoms))
        drawer.FinishDrawing()
        drawings.append(lean_svg(drawer.GetDrawingText(), _SMALL_WIDTH, _SMALL_HEIGHT))
    return drawings


def lean_svg(text: str, width: int, height: int) -> str:
    """One element, without the classes and defaults that would triple its size."""
    body = text[text.index("<!-- END OF HEADER -->") :].partition("\n")[2]
    body = re.sub(r" class='[^']*'|;stroke-(linecap|linejoin|opacity):\w+|\n", " ", body)
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}'


def png_of(molecule: ParsedSmiles, core: str, scale: int) -> bytes:
    from rdkit.Chem.Draw import rdMolDraw2D

    drawer = rdMolDraw2D.MolDraw2DCairo(scale * WIDTH, scale * HEIGHT)
    return bytes(_drawn(molecule, core, drawer, scale))


def _drawn(molecule: ParsedSmiles, core: str, drawer: Any, scale: int = 1) -> Any:
    mol, options = laid_out(molecule, core), drawer.drawOptions()
    options.prepareMolsBeforeDrawing = False
    options.fixedBondLength = (15 if core else 24) * scale  # a series should fit at one size
    options.bondLineWidth = 1.5 * scale
    options.minFontSize = 9 * scale
    options.padding = 0.08
    with rdBase.BlockLogs():
        if mol.GetNumAtoms() > 1:
            Chem.WedgeMolBonds(mol, mol.GetConformer())
        drawer.DrawMolecule(mol)
    drawer.FinishDrawing()
    return drawer.GetDrawingText()
