"""Writing lists of structures: the formats, and where they go."""
