"""One structure for the page: its card, its stereoisomers and its model."""

import shlex
from itertools import islice

import numpy as np
from rdkit import Chem

import molgen
from molgen.molecules.drawing import svg_of
from molgen.molecules.known_compounds import name_of
from molgen.molecules.molecule import parsed
from molgen.molecules.stereo_drawing import StereoDrawing
from molgen.smiles.stereo_reader import without_marks
from molgen.smiles.suffix import split_suffix
from molgen.stereo.complexes import arrangement_label
from molgen.stereo.listing import as_compound
from molgen.web import limits
from molgen.web.fields import Answer, Fields

# So many stereoisomers are looked through for a chiral one. Nearly all of a long list are chiral.
_LOOKED_THROUGH = 200


def card_of(molecule: molgen.Molecule) -> Answer:
    """Of a constitution, which is all that a name stands for."""
    smiles = molecule.smiles
    return {"smiles": smiles, "name": name_of(smiles), "svg": svg_of(parsed(molecule))}


def stereo_card_of(molecule: molgen.Molecule) -> Answer:
    drawing = StereoDrawing(parsed(molecule))
    labels = [*drawing.labels, *filter(None, [arrangement_label(molecule.smiles)])]
    return {"smiles": molecule.smiles, "labels": labels, "svg": drawing.svg()}


def chirality_of(stereoisomer: molgen.Molecule) -> str:
    """Chiral, meso or achiral. A meso compound has stereocentres, and a chiral stereoisomer."""
    if stereoisomer.is_chiral:
        return "chiral"
    has_stereocentres = any(mark.shape == "centre" for mark in parsed(stereoisomer).marks)
    if not has_stereocentres or pieces_of(stereoisomer) > 1:
        return "achiral"
    bare = without_marks(split_suffix(stereoisomer.smiles)[0])
    others = islice(molgen.stereoisomers(bare), _LOOKED_THROUGH)
    return "meso" if any(other.is_chiral for other in others) else "achiral"


def pieces_of(structure: molgen.Molecule) -> int:
    return len(Chem.GetMolFrags(structure.to_rdkit()))


def stereoisomers(fields: Fields) -> Answer:
    structure = as_compound(fields.text("smiles").strip())
    return card_of(structure) | stereoisomers_of(structure)


def stereoisomers_of(structure: molgen.Molecule) -> Answer:
    """Their number, the cards of the first ones, and the command that lists them."""
    shown = list(molgen.stereoisomers(structure, limit=limits.STEREOISOMERS))
    place_of = {isomer: place for place, isomer in enumerate(shown)}
    is_cut = len(shown) == limits.STEREOISOMERS
    return {
        "count": f"{molgen.count_stereoisomers(structure) if is_cut else len(shown):,}",
        "stereoisomers": [
            stereo_card_of(isomer)
            | {"chirality": chirality_of(isomer), "mirror": place_of.get(isomer.mirror_image())}
            for isomer in shown
        ],
        "command": shlex.join(["molgen", "stereo", structure.smiles, "--chirality"]),
    }


def model(fields: Fields) -> Answer:
    # As text, `embed` might take it for the name of a file.
    (built,) = molgen.embed(as_compound(fields.text("smiles").strip()), jobs=1)
    mol = built.to_rdkit()
    orders = {frozenset((a, b)): order for a, b, order in built.molecule.bonds}
    ends = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in mol.GetBonds()]
    # It is shown from its broadest side, by a rotation and never a reflection.
    axes = np.linalg.svd(built.coordinates)[2]
    axes[2] *= np.sign(np.linalg.det(axes))
    return {
        "elements": built.elements,
        "coordinates": (built.coordinates @ axes.T).round(3).tolist(),
        "bonds": [(a, b, orders.get(frozenset((a, b)), 1)) for a, b in ends],
    }
