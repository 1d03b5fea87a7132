"""Atom types, formulas and molecules. Nothing here imports the rest of the package."""
