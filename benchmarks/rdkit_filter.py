"""The rival to --badlist: copies SMILES that match no pattern of a file, as RDKit finds it."""

import sys
from pathlib import Path

from rdkit import Chem

lines = Path(sys.argv[1]).read_text().splitlines()
patterns = [Chem.MolFromSmarts(line.split()[0]) for line in lines if not line.startswith("#")]
for smiles in sys.stdin:
    mol = Chem.MolFromSmiles(smiles)
    if not any(map(mol.HasSubstructMatch, patterns)):
        sys.stdout.write(smiles)
