"""Trend vectors of atom pairs: fitting, storing and ranking."""

from molgen.properties.trend import Randomisation, Trend, fit, load, rank

__all__ = ["Randomisation", "Trend", "fit", "load", "rank"]
