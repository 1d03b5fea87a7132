"""The rival to --stereo: writes the stereoisomers of each SMILES, as RDKit enumerates them."""

import sys

from rdkit import Chem
from rdkit.Chem.rdEnumerateStereoisomers import StereoEnumerationOptions, StereoisomerEnumerator

options = StereoEnumerationOptions()
options.unique = True
options.maxIsomers = 0
for smiles in sys.stdin:
    enumerator = StereoisomerEnumerator(Chem.MolFromSmiles(smiles), options)
    while (isomer := enumerator.next()) is not None:
        sys.stdout.write(Chem.MolToSmiles(isomer) + "\n")
