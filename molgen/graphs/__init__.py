"""Molecular graphs, their canonical forms and their symmetry."""
