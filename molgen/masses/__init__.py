"""Mass spectrometry: from masses to formulas, and from structures to EI spectra."""
