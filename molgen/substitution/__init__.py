"""Permutational isomers: ligands distributed over the sites of a skeleton."""
