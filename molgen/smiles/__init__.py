"""Reading and writing SMILES, with every kind of stereo, and the way to and from RDKit."""
