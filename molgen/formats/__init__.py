"""How structures are spelled, and how they reach a file."""
