"""`Molecule`, and its drawings."""
