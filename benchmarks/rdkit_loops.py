"""Plain RDKit in place of `molgen canon FILE` or `molgen similar SMILES FILE`."""

import sys

from rdkit import Chem, DataStructs
from rdkit.Chem import rdFingerprintGenerator

command, *probe, path = sys.argv[1:]
with open(path) as file:
    lines = file.read().split()
if command == "canon":
    print("\n".join(dict.fromkeys(Chem.MolToSmiles(Chem.MolFromSmiles(line)) for line in lines)))
else:
    pairs = rdFingerprintGenerator.GetAtomPairGenerator().GetSparseCountFingerprint
    own = pairs(Chem.MolFromSmiles(probe[0]))
    scores = [DataStructs.DiceSimilarity(own, pairs(Chem.MolFromSmiles(line))) for line in lines]
    print("\n".join(f"{line}\t{score}" for score, line in sorted(zip(scores, lines, strict=True))))
