"""Molecular formulas: how they are typed, and the exact compositions that they stand for."""
