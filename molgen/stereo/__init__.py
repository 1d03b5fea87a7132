"""Stereoisomers of given structures. The kernel does the work, as it does for whole formulas."""
