"""Measured spectra, and the files that they come in."""
