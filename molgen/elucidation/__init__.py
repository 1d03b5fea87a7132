"""`elucidate`: from a formula and spectra to ranked structures."""
