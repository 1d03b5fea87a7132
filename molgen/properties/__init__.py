"""Numbers for structures: descriptors, atom pairs, and models that predict a property."""
