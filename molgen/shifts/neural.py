"""13C shifts from the neural network of the package csp5, which works on a 3D model."""

import contextlib
import io
import warnings
from collections.abc import Sequence

from rdkit import Chem, rdBase
from rdkit.Chem import rdDistGeom

from molgen.utilities.errors import RunError

# In ppm. Its error on one conformer of one stereoisomer is about twice its published one.
SPREAD = 1.6


def predict_by_csp5(smiles: Sequence[str]) -> list[dict[int, float]]:
    """By the number of each carbon in its SMILES. Empty where csp5 finds no 3D model."""
    try:
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            import csp5

            with rdBase.BlockLogs():
                wanted = list(filter(_is_easy_to_embed, smiles))
                rows = (
                    csp5.predict_smiles(
                        wanted, nucleus="13C", max_embed_tries=2
                    ).predictions.itertuples()
                    if wanted
                    else ()
                )
    except Exception as error:  # whatever a broken installation of PyTorch raises
        raise RunError(f"csp5 has failed ({error}); see --predictor to do without it") from None
    found: dict[str, dict[int, float]] = {own: {} for own in smiles}
    for row in rows:
        found[row.smiles][int(row.atom_index)] = float(row.shift_ppm)
    return [found[own] for own in smiles]


def _is_easy_to_embed(smiles: str) -> bool:
    """csp5 takes ten seconds or more to give up on a structure that has no 3D model."""
    if not (mol := Chem.MolFromSmiles(smiles)):
        return False
    settings = {"maxAttempts": 10, "useExpTorsionAnglePrefs": False, "randomSeed": 1}
    return bool(rdDistGeom.EmbedMolecule(Chem.AddHs(mol), **settings) == 0)
