"""Three dimensions: models of a structure, whether it has any, and chirotopes."""
