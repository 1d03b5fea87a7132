"""Chirotopes of rank 4: generation, the Grassmann–Plücker test, and those of real points."""

from molgen.geometry.chirotopes import count, generate
from molgen.geometry.signs import Chirotope, orientation

__all__ = ["Chirotope", "count", "generate", "orientation"]
