"""Elements and atom types: their valences, their spellings, and what they can be part of."""
